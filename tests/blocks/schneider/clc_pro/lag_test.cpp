#include <gtest/gtest.h>

#include <cmath>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::lag_test {
namespace {

TEST(Lag, FollowsItsEquationInEveryMode) {
    Rig lag("LAG", {{"X", 10}, {"GAIN", -2.5}, {"LAG", 700ms}});
    EXPECT_EQ(lag.run(1h)["Y"], 0);
    RandomInputs random(1);
    double x_old = 10;
    double y = 0;
    for (int scan = 0; scan < 2000; ++scan) {
        const Time dt = random.dt();
        const double x = random.between(-20, 40);
        const double yman = random.between(0, 100);
        const bool man = random.chance(0.1);
        const bool halt = random.chance(0.2);
        if (man) {
            y = yman;
        } else if (!halt) {
            y += to_seconds(dt) / (0.7 + to_seconds(dt)) * (-2.5 * (x + x_old) / 2 - y);
        }
        x_old = x;
        ASSERT_NEAR(lag.set({{"X", x}, {"YMAN", yman}, {"MAN", man}, {"HALT", halt}}).run(dt)["Y"], y, 1e-5) << scan;
    }
}

TEST(Lag, StepResponseIsTheExponential) {
    Rig lag("LAG", {{"X", 1}, {"GAIN", 2}, {"LAG", 1s}});
    lag.run();
    for (int second = 1; second <= 5; ++second) {
        EXPECT_NEAR(lag.run_for(1s, 1ms)["Y"], 2 * (1 - std::exp(-second)), 1e-3);
    }
}

TEST(Lag, SmallIncrementsAddUp) {
    Rig lag("LAG", {{"X", 50.1}, {"LAG", 1h}, {"MAN", true}, {"YMAN", 50}});
    EXPECT_NEAR(lag.run().set("MAN", false).run_for(1h, 10ms)["Y"], 50.1 - 0.1 * std::exp(-1), 1e-5);
}

TEST(Lag, TakesANegativeLagAsNoneAndReportsIt) {
    for (const Time time : {0ms, -10ms}) {
        Rig lag("LAG", {{"X", 4}, {"GAIN", 2}, {"LAG", time}});
        EXPECT_EQ(lag.run()["Y"], 2 * 4);
        EXPECT_EQ(lag.set("X", 6).run()["Y"], 2 * (4 + 6) / 2);
        EXPECT_EQ(lag.status(), time < 0s ? bits(Status::clipped) : 0);
    }
}

}  // namespace
}  // namespace takt::lag_test
