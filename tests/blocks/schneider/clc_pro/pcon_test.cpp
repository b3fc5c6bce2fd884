#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/blocks/rig.hpp"

namespace takt::pcon_test {
namespace {

double two_point(const Rig& rig) { return rig["Y"]; }
double three_point(const Rig& rig) { return rig["Y_POS"] - rig["Y_NEG"]; }

/// The step response of a lag.
double risen(double t, double lag) { return lag > 0 ? 1 - std::exp(-t / lag) : 0; }

/// A plant of two lags, 20 s and 5 s.
struct Oven {
    double element = 0, pv = 0;

    /// Closes the loop for 10 minutes, and returns the lowest and highest PV of the last two.
    std::pair<double, double> settle(Rig& controller, auto heat) {
        std::pair range{1e9, -1e9};
        for (int scan = 0; scan < 12'000; ++scan) {
            element += 0.05 / 5 * (heat(controller.set("PV", pv).run(50ms)) - element);
            pv += 0.05 / 20 * (element - pv);
            if (scan >= 9'600) {
                range = {std::min(range.first, pv), std::max(range.second, pv)};
            }
        }
        return range;
    }
};

TEST(Pcon2, SwitchesAtHalfTheHysteresisOnEitherSide) {
    for (const double hys : {2, -2}) {
        Rig con("PCON2", {{"PARA.hys", hys}});
        for (const auto& [error, y] : {std::pair{1.0, 0}, {1.25, 1}, {-0.75, 1}, {-1, 0}, {0.75, 0}, {-9, 0}}) {
            EXPECT_EQ(con.set("SP", error).run()["Y"], y) << error;
            EXPECT_EQ(con["ERR_EFF"], error);
        }
    }
}

TEST(Pcon2, ChoosesItsFeedbackPathsByTheTwoLags) {
    struct Case {
        Time lag_neg, lag_pos;
        double negative, positive;
        bool warns;
    };
    for (const Case& c : {Case{0s, 0s, 0, 0, false},
                          {2s, 0s, 2, 0, false},
                          {2s, 8s, 2, 8, false},
                          {0s, 8s, 8, 0, true},
                          {8s, 2s, 8, 0, true},
                          {2s, 2s, 2, 0, true},
                          {-2s, 0s, 0, 0, true}}) {
        Rig con("PCON2", {{"SP", 50}, {"PARA.gain", 10}, {"PARA.lag_neg", c.lag_neg}, {"PARA.lag_pos", c.lag_pos}});
        con.run().run_for(1s, 2ms).run_for(2s, 10ms);
        EXPECT_NEAR(con["ERR_EFF"], 50 - 10 * (risen(3, c.negative) - risen(3, c.positive)), 0.01);
        EXPECT_EQ(con.status(), c.warns ? bits(Status::clipped) : 0);
    }
}

TEST(Pcon2, ManualAndHaltPresetTheFeedback) {
    Rig con("PCON2", {{"PARA.gain", 10}, {"PARA.lag_neg", 2s}, {"PARA.xf_man", 30}, {"YMAN", true}});
    EXPECT_EQ(con.set({{"MODE.man", true}, {"MODE.halt", true}}).run()["ERR_EFF"], -3);
    EXPECT_TRUE(con.is("Y"));
    EXPECT_EQ(con.set("PARA.xf_man", -30).run()["ERR_EFF"], 0);
    EXPECT_EQ(con.status(), bits(Status::clipped));
    EXPECT_EQ(con.set({{"MODE.man", false}, {"YMAN", false}}).run()["ERR_EFF"], -10);
    EXPECT_TRUE(con.is("Y"));
    EXPECT_EQ(con.set("MODE.halt", false).run()["ERR_EFF"], -10);
    EXPECT_FALSE(con.is("Y"));
}

TEST(Pcon2, FeedbackMovesByOnlyThePreviousDtAfterALongPause) {
    Rig con("PCON2", {{"SP", 50}, {"PARA.lag_neg", 10s}});
    con.run().run().set("EN", false).run(1h).set("EN", true).run();
    EXPECT_NEAR(con["ERR_EFF"], 50 - risen(0.02, 10), 1e-3);
    EXPECT_EQ(con.status(), bits(Status::clipped));
}

TEST(Pcon2, InALoopNegativeFeedbackCalmsTheSwingAndPositiveFeedbackRemovesItsOffset) {
    Rig con("PCON2", {{"SP", 60}, {"PARA.hys", 1}, {"PARA.gain", 20}});
    const auto heat = [](const Rig& rig) { return 100 * two_point(rig); };
    const auto [plain_low, plain_high] = Oven{}.settle(con, heat);
    EXPECT_GT(plain_high - plain_low, 2);

    // The mean Y is ERR/gain, so PV = 100 * (60 - PV)/20.
    const auto [pd_low, pd_high] = Oven{}.settle(con.set("PARA.lag_neg", 4s), heat);
    EXPECT_NEAR(pd_low, 50, 0.3);
    EXPECT_NEAR(pd_high, 50, 0.3);

    const auto [pid_low, pid_high] = Oven{}.settle(con.set("PARA.lag_pos", 20s), heat);
    EXPECT_NEAR(pid_low, 60, 0.3);
    EXPECT_NEAR(pid_high, 60, 0.3);
}

TEST(ThreePointControllers, SwitchOnBeyondTheDeadZoneAndOffAHysteresisInsideIt) {
    for (const std::string_view block : {"PCON3", "SCON3"}) {
        for (const double sign : {1, -1}) {
            Rig con(block, {{"PARA.db", 2 * sign}, {"PARA.hys", 0.5 * sign}});
            for (const auto& [error, y] : {std::pair{2.0, 0}, {2.25, 1}, {1.75, 1}, {1.5, 0}, {3, 1}, {-3, -1}}) {
                EXPECT_EQ(three_point(con.set("SP", sign * error).run()), sign * y) << block << " at " << error;
                EXPECT_EQ(con.status(), 0);
            }
        }
    }
}

TEST(Pcon3, LimitsTheHysteresisToTwiceTheDeadZone) {
    Rig con("PCON3", {{"PARA.db", 1}, {"PARA.hys", 5}, {"SP", 2}});
    EXPECT_EQ(three_point(con.run().set("SP", -0.75).run()), 1);
    EXPECT_EQ(three_point(con.set("SP", -1).run()), 0);
    EXPECT_EQ(con.status(), bits(Status::clipped));
}

TEST(Pcon3, InManualYmanNegOutranksYmanPos) {
    Rig con("PCON3", {{"MODE.man", true}, {"SP", 9}, {"PARA.lag_neg", 1s}, {"PARA.xf_man", -50}});
    EXPECT_EQ(three_point(con.run()), 0);
    EXPECT_EQ(con["ERR_EFF"], 9.5);
    EXPECT_EQ(three_point(con.set("YMAN_POS", true).run()), 1);
    EXPECT_EQ(three_point(con.set("YMAN_NEG", true).run()), -1);
    EXPECT_EQ(three_point(con.set({{"MODE.man", false}, {"MODE.halt", true}}).run()), -1);
    EXPECT_EQ(con["ERR_EFF"], 10);
}

TEST(Pcon3, InALoopHeatsAndCoolsToWithinTheDeadZone) {
    Rig con("PCON3", {{"PARA.db", 1}, {"PARA.hys", 0.5}, {"PARA.gain", 20}});
    con.set({{"PARA.lag_neg", 4s}, {"PARA.lag_pos", 20s}});
    Oven oven;
    for (const double sp : {40, -30}) {
        const auto [low, high] = oven.settle(con.set("SP", sp), [](const Rig& rig) { return 100 * three_point(rig); });
        EXPECT_NEAR(low, sp, 1);
        EXPECT_NEAR(high, sp, 1);
    }
}

/// A valve of 20 s, moved 2 % for each unit of error: K = 20 s / (20 s * 0.02) = 50.
Rig stepper() {
    return Rig("SCON3",
               {{"PARA.gain", 0.02}, {"PARA.ti", 20s}, {"PARA.t_proc", 20s}, {"PARA.db", 0.5}, {"PARA.hys", 0.25}});
}

TEST(Scon3, FirstPulseLastsUntilTheFeedbackMeetsTheErrorAndThenTheValveIntegrates) {
    Rig con = stepper().set("SP", 10).run();
    double on = 0;
    for (; con.is("Y_POS") && on < 10; con.run()) {
        on += 0.01;
    }
    EXPECT_NEAR(on, -20 * std::log(1 - (10 - 0.25) / 50), 0.02);

    // In each ti the valve moves by gain times the error, less the mean of the switching points.
    double stroke = 0;
    for (int scan = 0; scan < 4000; ++scan) {
        stroke += three_point(con.run()) * 0.01 / 20;
    }
    EXPECT_NEAR(stroke, 2 * 0.02 * (10 - 0.375), 0.01);
}

TEST(Scon3, ResetTurnsTheOutputsOffAndClearsTheFeedback) {
    Rig con = stepper().set("SP", 10).run_for(1s);
    EXPECT_EQ(three_point(con.set("R", true).run()), 0);
    EXPECT_EQ(con.set("R", false).run()["ERR_EFF"], 10);
    EXPECT_TRUE(con.is("Y_POS"));
}

TEST(Scon3, RunsWithoutFeedbackOnABadGainAndTakesAMissingActuatingTimeAsAMinute) {
    for (const PinValue& bad : {PinValue{"PARA.gain", 0}, {"PARA.gain", -1}, {"PARA.ti", -1s}}) {
        Rig con = stepper().set({bad, {"SP", 10}}).run_for(5s);
        EXPECT_EQ(con["ERR_EFF"], 10);
        EXPECT_EQ(con.status(), bits(Status::clipped));
    }
    Rig con = stepper().set({{"PARA.t_proc", 0s}, {"SP", 10}}).run().run_for(5s);
    EXPECT_NEAR(con["ERR_EFF"], 10 - 20 / (60 * 0.02) * risen(5, 20), 0.01);
    EXPECT_EQ(con.status(), bits(Status::clipped));
}

TEST(Scon3, AFeedbackTooLargeForARealDoesNotHoldTheOutputOn) {
    Rig con = stepper().set("SP", 10).run_for(1s);
    EXPECT_FALSE(con.set("PARA.gain", 1e-44).run().is("Y_POS"));
    EXPECT_EQ(con.status(), bits(Status::clipped));
}

TEST(Scon3, InALoopBringsPvIntoTheDeadZoneAndLetsTheMotorRest) {
    Rig con = stepper();
    Oven oven;
    double valve = 0;
    const auto motor = [&](const Rig& rig) { return valve = std::clamp(valve + three_point(rig) * 0.25, 0.0, 100.0); };
    for (const double sp : {60, 25}) {
        const auto [low, high] = oven.settle(con.set("SP", sp), motor);
        EXPECT_NEAR(low, sp, 0.5);
        EXPECT_NEAR(high, low, 1e-3);
    }
}

}  // namespace
}  // namespace takt::pcon_test
