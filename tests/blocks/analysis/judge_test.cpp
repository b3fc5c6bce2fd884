#include "tests/support/tuning/judge.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace takt::batch::judge_test {
namespace {

TEST(Batch, Has133Processes) { EXPECT_EQ(all_processes().size(), 133U); }

TEST(Batch, SimulatesADelayThatIsNoWholeNumberOfIntervals) {
    SampledProcess plant({"", {1, -0.5}, lags({1, 1, 1}), 0.75}, 0.4);
    for (int i = 1; i < 30; ++i) {
        const double t = std::max(0.0, 0.4 * i - 0.75);
        EXPECT_NEAR(plant.step(1), 1 - std::exp(-t) * (1 + t + 1.5 * t * t / 2), 1e-10);
    }
}

TEST(Judge, AgreesWithATableComputedElsewhere) {
    struct Row {
        Process process;
        Controller controller;
        double ms, iae;
    };
    for (const auto& [process, controller, ms, iae] : std::vector<Row>{
             {{"", {1}, lags({1}), 1}, {0.5, 1}, 1.59, 2.03},
             {{"", {1}, lags({4}), 1}, {2, 4}, 1.59, 2.00},
             {{"", {1}, {0, 1}, 1}, {0.5, 8}, 1.70, 16},
             {{"", {1}, lags({1, 1, 1, 1})}, {0.3, 1.5}, 1.46, 5.4},
             {{"", {1}, lags({1, 1}), 1}, {0.5, 1.5}, 1.61, 3.14},
             {{"", {1}, lags({10}), 1}, {2.824, 6.077}, 1.32, 2.15},
         }) {
        const Verdict verdict = judge(process, controller);
        EXPECT_TRUE(verdict.stable);
        EXPECT_NEAR(verdict.ms, ms, 0.006);
        EXPECT_NEAR(verdict.iae, iae, 0.01 * iae);
    }
}

TEST(Judge, FindsTheLimitOfStability) {
    const Process three_lags{"", {1}, lags({1, 1, 1})};
    EXPECT_TRUE(judge(three_lags, {7.9}).stable);
    EXPECT_FALSE(judge(three_lags, {8.1}).stable);
    EXPECT_FALSE(judge(three_lags, {-0.1, 10}).stable);

    const Process integrator{"", {1}, {0, 1}, 1};
    EXPECT_TRUE(judge(integrator, {0.99 * std::numbers::pi / 2}).stable);
    EXPECT_FALSE(judge(integrator, {1.01 * std::numbers::pi / 2}).stable);
    EXPECT_FALSE(judge(integrator, {0.1, 0.9}).stable);
}

TEST(Judge, ReadsAmigosModelFromTheStepResponse) {
    const Controller pi = amigo_pi({"", {1}, lags({10}), 1});
    EXPECT_NEAR(pi.kp, 2.824, 0.002);
    EXPECT_NEAR(pi.ti, 6.077, 0.002);
}

}  // namespace
}  // namespace takt::batch::judge_test
