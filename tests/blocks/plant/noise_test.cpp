#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/blocks/rig.hpp"

namespace takt::noise_test {
namespace {

std::vector<double> record(Rig noise, Time dt = 10ms) {
    std::vector<double> samples(20'000);
    std::ranges::generate(samples, [&] { return noise.run(dt)["OUT"]; });
    return samples;
}

double mean(const std::vector<double>& x) { return std::reduce(x.begin(), x.end()) / static_cast<double>(x.size()); }

/// The mean product of samples that lie `distance` apart: at 0, the variance of a signal whose mean is 0.
double covariance(const std::vector<double>& x, int distance) {
    return std::inner_product(x.begin() + distance, x.end(), x.begin(), 0.0) / static_cast<double>(x.size());
}

TEST(Noise, IsUniformWithinAmplitudeOfIn) {
    const auto x = record(Rig("NOISE", {{"IN", 50}, {"AMPLITUDE", 2}}));
    EXPECT_NEAR(mean(x), 50, 0.04);
    EXPECT_NEAR(std::ranges::min(x), 48.005, 0.005);
    EXPECT_NEAR(std::ranges::max(x), 51.995, 0.005);
}

TEST(Noise, IsWhiteAndNormalWithAmplitudeAsItsStandardDeviation) {
    const auto x = record(Rig("NOISE", {{"GAUSSIAN", true}, {"AMPLITUDE", 2}}));
    EXPECT_NEAR(mean(x), 0, 0.06);
    EXPECT_NEAR(covariance(x, 0), 4, 0.16);
    EXPECT_NEAR(covariance(x, 1), 0, 0.12);
    const auto within_one = std::ranges::count_if(x, [](double sample) { return std::abs(sample) < 2; });
    EXPECT_NEAR(static_cast<double>(within_one) / static_cast<double>(x.size()), 0.6827, 0.013);
}

TEST(Noise, FilteredKeepsItsVarianceAndForgetsWithLagAtAnyScanTime) {
    for (const int runs_per_lag : {1, 5}) {
        const auto x = record(Rig("NOISE", {{"LAG", 1s}}), 1000ms / runs_per_lag);
        EXPECT_NEAR(covariance(x, 0), 1.0 / 3, 0.03);
        EXPECT_NEAR(covariance(x, runs_per_lag), std::exp(-1) / 3, 0.03);
    }
}

TEST(Noise, RepeatsWithItsSeedAndOnlyWithThat) {
    const auto third = [](int seed) { return Rig("NOISE", {{"SEED", seed}}).run_for(30ms)["OUT"]; };
    EXPECT_EQ(third(7), third(7));
    EXPECT_NE(third(7), third(8));
}

TEST(Noise, PassesInUnfilteredAndWarnsOfANegativeAmplitude) {
    Rig noise("NOISE", {{"AMPLITUDE", -1}, {"LAG", 1h}});
    EXPECT_EQ(noise.run().set("IN", 12.5).run()["OUT"], 12.5);
    EXPECT_EQ(noise.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::noise_test
