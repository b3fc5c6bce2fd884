/// AUTOTUNE on the batch of processes. docs/autotune.md has the figures.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/blocks/analysis/autotune_loop.hpp"
#include "tests/support/tuning/report.hpp"

namespace takt::autotune_batch_test {
namespace {

/// The rule that the manual gives: twice the time to 95 % of a step response, or ten times the delay of a ramp.
double tmax_for(const batch::Process& process) {
    if (process.integrating()) {
        return 10 * process.residence_time();
    }
    const double interval = process.residence_time() / 20;
    batch::SampledProcess plant(process, interval);
    int samples = 1;
    while (plant.step(1) < 0.95 * process.gain()) {
        ++samples;
    }
    return 2 * samples * interval;
}

struct Trial {
    std::string name;
    std::string controller = "PIDFF";
    double tmax_factor = 1;
    int runs_per_step = 1000;
    double perf = 0.5;
    double noise = batch::noise_share;
    /// The time constant of the noise, as a share of tmax.
    double noise_lag = 0;
    /// A second test starts from the noisy output of a fast loop.
    int tests = 1;
    double most_ms = 2;
};

Plant with_noise(Plant plant, const Trial& trial, double deviation, std::uint32_t seed) {
    const double kept = trial.noise_lag > 0 ? std::exp(-1 / (trial.noise_lag * trial.runs_per_step)) : 0;
    return [=, plant = std::move(plant), white = batch::Noise(deviation, seed), noise = 0.0](double input) mutable {
        noise = kept * noise + std::sqrt(1 - kept * kept) * white();
        return plant(input) + noise;
    };
}

batch::Outcome tune(const Trial& trial, const batch::Process& process, std::uint32_t seed) {
    const double tmax = std::max(4.0, trial.tmax_factor * tmax_for(process));
    const Time period =
        std::chrono::ceil<std::chrono::microseconds>(std::chrono::duration<double>(tmax / trial.runs_per_step));
    // The default step of 10 % moves PV by 10 % of its scale. The loop starts in automatic, and far too slow.
    const double gain = process.response(tmax);
    AutotuneLoop loop({.period = period,
                       .tmax = period * trial.runs_per_step,
                       .controller = trial.controller,
                       .settings = fmt::format("pv_sup: {:f}, kp: {:f}, ti: {:f}s", 100 * gain, 0.2 / gain, 5 * tmax)},
                      with_noise(plant_of(process, period, 0, 0, 50 * gain), trial, trial.noise * 10 * gain, seed),
                      50 * gain);
    loop.set("p.at.PARA.perf", trial.perf);
    for (int test = 0; test < trial.tests; ++test) {
        loop.set("START", 0).run(period * trial.runs_per_step / 2).tune();
    }
    if (loop.status() == 1U << 10U) {
        return {loop.controller()};
    }
    return {std::nullopt, fmt::format("diag {:#x}", loop.diag())};
}

class AutotuneBatch : public testing::TestWithParam<Trial> {};

TEST_P(AutotuneBatch, AcceptsMostAndKeepsThemRobust) {
    const Trial& trial = GetParam();
    const batch::Report report = batch::run_batch(
        "AUTOTUNE " + trial.name, [&](const batch::Process& process, auto seed) { return tune(trial, process, seed); });
    EXPECT_EQ(report.unstable, 0);
    EXPECT_GE(report.accepted, report.tried * 120 / 133);
    EXPECT_LE(report.worst_ms, trial.most_ms);
}

INSTANTIATE_TEST_SUITE_P(
    Trials, AutotuneBatch,
    testing::Values(Trial{.name = "PIDFF"}, Trial{.name = "PI_B", .controller = "PI_B"},
                    Trial{.name = "half_tmax", .tmax_factor = 0.5}, Trial{.name = "double_tmax", .tmax_factor = 2},
                    Trial{.name = "few_runs", .runs_per_step = 100}, Trial{.name = "no_noise", .noise = 0},
                    Trial{.name = "much_noise", .noise = 0.05}, Trial{.name = "slow_noise", .noise_lag = 0.02},
                    Trial{.name = "second_test", .tests = 2}, Trial{.name = "perf_0", .perf = 0, .most_ms = 1.4},
                    Trial{.name = "perf_1", .perf = 1, .most_ms = 2.5}),
    [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace takt::autotune_batch_test
