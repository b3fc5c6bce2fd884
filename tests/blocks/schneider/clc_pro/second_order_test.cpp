#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::second_order_test {
namespace {

/// Runs at uneven times, and compares Y with a function of the seconds since the first run.
void expect_response(Rig& block, Time duration, auto expected) {
    block.run();
    RandomInputs random(1);
    for (Time now{}; now < duration;) {
        const Time dt = random.dt();
        const double t = to_seconds(now += dt);
        ASSERT_NEAR(block.run(dt)["Y"], expected(t), 1e-5) << t;
    }
}

TEST(Lag2, StepResponseIsThatOfItsTwoPoles) {
    constexpr double w = 2 * std::numbers::pi * 0.25;
    for (const double dmp : {0.125, 0.75, 1.0, 1.5, 40.0}) {
        const auto root = std::sqrt(std::complex(dmp * dmp - 1));
        const auto p = w * (root - dmp);
        const auto q = w * (-root - dmp);
        Rig lag("LAG2", {{"X", 1}, {"PARA.gain", 3}, {"PARA.dmp", dmp}, {"PARA.freq", 0.25}});
        expect_response(lag, 20s, [&](double t) {
            return 3 * (1 - (dmp == 1 ? (1 + w * t) * std::exp(-w * t)
                                      : std::real((q * std::exp(p * t) - p * std::exp(q * t)) / (q - p))));
        });
    }
}

TEST(Lag2, SettlesInOneRunThatIsFarLongerThanItsPeriod) {
    for (const double dmp : {0.1, 1.0, 5.0}) {
        EXPECT_EQ(Rig("LAG2", {{"X", 4}, {"PARA.dmp", dmp}}).run().run(1h)["Y"], 4);
    }
}

TEST(Lag2, GoesOnFromRestAfterHalt) {
    Rig lag("LAG2", {{"X", 10}, {"PARA.dmp", 0.1}});
    lag.run_for(250ms).set({{"MODE.halt", true}, {"Y", 10}}).run().set("MODE.halt", false);
    EXPECT_EQ(lag.run_for(250ms)["Y"], 10);
}

TEST(Lag2, ReportsADampingOrFrequencyThatIsNotPositive) {
    EXPECT_EQ(Rig("LAG2", {{"PARA.dmp", 0}}).run().status(), bits(Status::clipped));
    Rig lag("LAG2", {{"X", 10}, {"Y", 3}, {"PARA.freq", -1}});
    EXPECT_EQ(lag.run_for(1s)["Y"], 3);
    EXPECT_EQ(lag.status(), bits(Status::clipped));
}

TEST(Alim, SpeedsUpCruisesAndBrakesToRest) {
    for (const int sense : {1, -1}) {
        // 2 s to reach 4/s, 3 s at that speed, and 2 s to stop.
        Rig limiter("ALIM", {{"X", sense * 20}, {"PARA.max_v", 4}, {"PARA.max_a", 2}});
        expect_response(limiter, 9s, [&](double t) {
            const double left = std::max(7 - t, 0.0);
            const double rising = t < 2 ? t * t : 4 * (t - 1);
            return sense * (t < 5 ? rising : 20 - left * left);
        });
        EXPECT_EQ(limiter["Y"], sense * 20);
    }
}

TEST(Alim, BrakesHalfwayThroughAShortMove) {
    for (const int max_v : {0, 50}) {
        Rig limiter("ALIM", {{"X", 8}, {"PARA.max_v", max_v}, {"PARA.max_a", 2}});
        expect_response(limiter, 5s, [](double t) { return t < 2 ? t * t : 8 - std::pow(std::max(4 - t, 0.0), 2); });
    }
}

TEST(Alim, TakesALimitOfZeroAsNone) {
    EXPECT_EQ(Rig("ALIM", {{"X", 8}}).run()["Y"], 8);
    Rig limiter("ALIM", {{"X", 8}, {"PARA.max_v", 2}});
    expect_response(limiter, 5s, [](double t) { return std::min(2 * t, 8.0); });
}

TEST(Alim, OvershootsATargetThatItCannotStopForAndComesBack) {
    Rig limiter("ALIM", {{"X", 100}, {"PARA.max_v", 4}, {"PARA.max_a", 2}});
    ASSERT_NEAR(limiter.run().run(2s)["Y"], 4, 1e-6);
    EXPECT_NEAR(limiter.set("X", 4).run(2s)["Y"], 4 + 4.0 * 4 / (2 * 2), 1e-6);
    EXPECT_EQ(limiter.run(3s)["Y"], 4);
}

TEST(Alim, KeepsBothLimitsWhateverTheInputDoes) {
    Rig limiter("ALIM", {{"PARA.max_v", 4}, {"PARA.max_a", 2}});
    RandomInputs random(1);
    double speed = 0;
    for (int scan = 0; scan < 3000; ++scan) {
        if (random.chance(0.05)) {
            limiter.set("X", random.between(-10, 10));
        }
        const double y_old = limiter["Y"];
        const double speed_old = std::exchange(speed, (limiter.run(100ms)["Y"] - y_old) / 0.1);
        ASSERT_LE(std::abs(speed), 4.001);
        ASSERT_LE(std::abs(speed - speed_old) / 0.1, 2.001);
    }
}

TEST(Alim, GoesOnFromRestAfterHalt) {
    Rig limiter("ALIM", {{"X", 100}, {"PARA.max_a", 2}});
    limiter.run().run(2s).set("MODE.halt", true).run(1s).set("MODE.halt", false);
    EXPECT_NEAR(limiter.run(1s)["Y"], 4 + 1, 1e-6);
}

}  // namespace
}  // namespace takt::second_order_test
