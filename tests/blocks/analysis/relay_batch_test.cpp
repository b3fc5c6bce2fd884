/// The relay tuner on the batch of processes. docs/relay-tuner.md gives the method and the figures.

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/blocks/analysis/relay_loop.hpp"
#include "tests/support/tuning/report.hpp"

namespace takt::relay_batch_test {
namespace {

/// Where the process's phase first reaches -180 degrees.
double ultimate_period(const batch::Process& process) {
    double frequency = 1e-3;
    while (process.at(frequency).imag() < 0) {
        frequency *= 1.01;
    }
    return 2 * std::numbers::pi / frequency;
}

struct Trial {
    int speed;
    bool with_derivative;
    /// 0 for 40 runs in the ultimate period.
    Time interval{};
};

batch::Outcome tune(const Trial& trial, const batch::Process& process, std::uint32_t seed) {
    // With this response to the default step, two standard deviations are the least hysteresis that the tuner uses.
    // So that floor gives it no more signal than the noise would.
    constexpr double step = 0.1;
    constexpr double response = 0.25;
    const double gain = response / process.response(4 * process.residence_time()) / step;
    const Time interval =
        trial.interval > 0s ? trial.interval : std::chrono::round<Time>(1s * ultimate_period(process) / 40);

    RelayLoop loop(process, {.interval = interval, .gain = gain, .noise = batch::noise_share * response, .seed = seed},
                   {{"SPEED", trial.speed}, {"TD", trial.with_derivative ? 1ms : 0ms}});
    loop.start();
    if (const int result = loop.finish(); result != 0) {
        return {.refusal = "result " + std::to_string(result)};
    }
    const Rig& tuner = loop.tuner;
    return {batch::Controller{tuner["AT_GAIN"] * gain, tuner["AT_TI"], tuner["AT_TD"], 0, to_seconds(interval)}};
}

class RelayBatch : public testing::TestWithParam<Trial> {};

std::string name_of(const testing::TestParamInfo<Trial>& test) {
    constexpr std::array speeds{"fast", "medium", "slow", "very_slow"};
    const Trial& trial = test.param;
    return std::string(trial.with_derivative ? "PID_" : "PI_") + speeds.at(trial.speed) +
           (trial.interval > 0s ? "_at_" + std::to_string(trial.interval / 1ms) + "ms" : "");
}

TEST_P(RelayBatch, AcceptsNineInTenAndAllAreRobust) {
    const batch::Report report = batch::run_batch(
        "RELAY_TUNE, " + name_of({GetParam(), 0}),
        [](const batch::Process& process, std::uint32_t seed) { return tune(GetParam(), process, seed); });
    EXPECT_GE(report.accepted * 133, report.tried * 120);
    EXPECT_EQ(report.unstable, 0);
    EXPECT_LE(report.worst_ms, GetParam().speed == 0 ? 2.5 : 2.0);
}

INSTANTIATE_TEST_SUITE_P(Tuning, RelayBatch,
                         testing::Values(Trial{0, false}, Trial{1, false}, Trial{2, false}, Trial{3, false},
                                         Trial{0, true}, Trial{1, true}, Trial{2, true}, Trial{3, true},
                                         Trial{1, false, 200ms}, Trial{1, true, 200ms}),
                         name_of);

}  // namespace
}  // namespace takt::relay_batch_test
