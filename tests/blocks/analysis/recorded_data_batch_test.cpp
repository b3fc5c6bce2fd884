/// The benchmark of `takt tune`: the same calls as the command makes, on tests of each process.

#include <gtest/gtest.h>

#include <map>

#include "blocks/analysis/design/settings_search.hpp"
#include "blocks/analysis/identification/identify.hpp"
#include "tests/blocks/analysis/recordings.hpp"

namespace takt::tuning::recorded_data_batch_test {
namespace {

void expect_well_tuned(const std::string& title, const Experiment& test) {
    std::map<std::uint32_t, Identification> by_seed;
    for (const Terms terms : {Terms::pi, Terms::pid}) {
        const auto tune = [&](const batch::Process& process, std::uint32_t seed) -> batch::Outcome {
            if (!by_seed.contains(seed)) {
                by_seed.emplace(seed, identify(recorded(process, test, seed)));
            }
            const Identification& found = by_seed.at(seed);
            if (found.refusal) {
                return {.refusal = "Refusal " + std::to_string(static_cast<int>(*found.refusal))};
            }
            const Pid pid = settings_for(found.plausible, default_ms, terms);
            return {batch::Controller{.kp = pid.kp, .ti = pid.ti, .td = pid.td, .interval = found.interval}};
        };
        const batch::Report report =
            batch::run_batch("takt tune, " + title + (terms == Terms::pi ? ", PI" : ", PID"), tune);
        EXPECT_EQ(report.accepted, report.tried);
        EXPECT_EQ(report.unstable, 0);
        EXPECT_LE(report.worst_ms, 2.0);
        EXPECT_LE(report.median_iae_ratio, 1.0);
    }
}

TEST(RecordedDataBatch, OneStep) { expect_well_tuned("one step", {one_step, 6, 600}); }
TEST(RecordedDataBatch, Doublet) { expect_well_tuned("doublet", {doublet, 6, 300}); }
TEST(RecordedDataBatch, SeveralSteps) { expect_well_tuned("several steps", {several_steps, 20, 1500, 0.01, 1}); }

}  // namespace
}  // namespace takt::tuning::recorded_data_batch_test
