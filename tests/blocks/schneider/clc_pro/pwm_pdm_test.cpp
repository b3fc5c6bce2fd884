#include <gtest/gtest.h>

#include "tests/blocks/pulse_trace.hpp"

namespace takt::pwm_pdm_test {
namespace {

constexpr PulseTrace trace{"Y_POS", "Y_NEG"};

TEST(PwmAndQpwm, PulseInProportionToXFromTMinUp) {
    for (const char* block : {"PWM", "QPWM"}) {
        Rig pwm(block, {{"X", 30}, {"PARA.t_min", 300ms}});
        EXPECT_EQ(trace(pwm, 20), "+++.......+++.......");
        EXPECT_EQ(trace(pwm.set("X", 29), 10), "..........");
        EXPECT_EQ(trace(pwm.set("X", -100), 22), std::string(22, '-'));
        EXPECT_EQ(pwm.status(), 0);
        EXPECT_EQ(trace(pwm.set("R", true), 2), "..");
        EXPECT_EQ(trace(pwm.set({{"R", false}, {"X", 40}}), 11), "++++......+");
        EXPECT_EQ(trace(pwm.set("PARA.t_period", 0s), 2), "..");
        EXPECT_EQ(pwm.status(), bits(Status::clipped));
    }
}

TEST(Pwm, HasAScaleForEachSignAndALongestPulse) {
    Rig pwm("PWM", {{"X", -10}, {"PARA.up_neg", -20}, {"PARA.t_max", 700ms}});
    EXPECT_EQ(trace(pwm, 10), "-----.....");
    EXPECT_EQ(trace(pwm.set("X", 90), 10), "+++++++...");
}

TEST(Pwm, BrakesAfterAPauseAndLeavesRoomForIt) {
    Rig pwm("PWM", {{"X", 30}, {"PARA.t_pause", 100ms}, {"PARA.t_brake", 200ms}});
    EXPECT_EQ(trace(pwm, 10), "+++.--....");
    EXPECT_EQ(trace(pwm.set("X", 0), 10), "..........");
    EXPECT_EQ(trace(pwm.set("X", -100), 11), "------.++.-");
    EXPECT_EQ(pwm.status(), bits(Status::clipped));
}

TEST(Pwm, ACoarseScanDoesNotSkipThePause) {
    Rig pwm("PWM", {{"X", 25}, {"PARA.t_pause", 20ms}, {"PARA.t_brake", 20ms}});
    EXPECT_EQ(trace(pwm, 11), "+++.-.....+");
}

/// Scans of 100 ms from one pulse to the next.
std::size_t period_of(std::initializer_list<PinValue> settings) {
    Rig pdm("PDM", {{"PARA.t_on", 100ms}});
    return trace(pdm.set(settings), 110).find_first_not_of('.', 1);
}

TEST(Pdm, ThePeriodFollowsItsThreeCurves) {
    for (const int x : {10, 20, 25, 50, 100}) {
        EXPECT_EQ(period_of({{"X", x}}), 1000 / x);
    }
    EXPECT_EQ(period_of({{"X", 500}}), 10);
    EXPECT_EQ(period_of({{"X", -20}, {"PARA.neg_lo_x", -10}, {"PARA.neg_t_min", 2s}, {"PARA.neg_t_max", 11s}}), 60);
    EXPECT_EQ(period_of({{"X", 50}, {"PARA.pos_lo_x", 0}, {"PARA.pos_t_max", 3s}}), 15);
    EXPECT_EQ(period_of({{"X", 30}, {"PARA.pos_lo_x", 0}, {"PARA.pos_t_min", 0s}}), 70);
}

TEST(Pdm, GivesNoPulseBelowLoXOrWithBadSettings) {
    Rig pdm("PDM", {{"X", 9}});
    EXPECT_EQ(trace(pdm, 3), "...");
    EXPECT_EQ(trace(pdm.set({{"X", 0}, {"PARA.pos_lo_x", 0}}), 3), "...");
    EXPECT_EQ(pdm.status(), 0);
    EXPECT_EQ(trace(pdm.set({{"X", 50}, {"PARA.pos_up_x", 0}}), 3), "...");
    EXPECT_EQ(pdm.status(), bits(Status::clipped));
}

TEST(Pdm, FinishesItsPulseAndBrakeUnlessReset) {
    Rig pdm("PDM", {{"X", 10}, {"PARA.t_on", 300ms}, {"PARA.t_pause", 100ms}, {"PARA.t_brake", 100ms}});
    EXPECT_EQ(trace(pdm, 1), "+");
    EXPECT_EQ(trace(pdm.set("X", -100), 10), "++.-.....-");
    EXPECT_EQ(trace(pdm.set("R", true), 1), ".");
    EXPECT_EQ(trace(pdm.set("R", false), 6), "---.+.");
}

}  // namespace
}  // namespace takt::pwm_pdm_test
