#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/siemens/pulse_trace.hpp"

namespace takt::pulsegen_test {
namespace {

bool two_step_is_inverse(const Rig& pwm) {
    return pwm.is("STEP3_ON") || pwm.is("COM_RST") || pwm.is("QPOS_P") != pwm.is("QNEG_P");
}

const bool stated = state_contract("PULSEGEN", {.invariant = two_step_is_inverse});

std::string trace(Rig& pwm, int runs, Time dt = 100ms) { return pulse_trace(pwm, "QPOS_P", "QNEG_P", runs, dt); }

/// Expects each INV to give a pulse of so many hundredths of the period; negative ones on QNEG_P. P_B_TM is a tenth.
void expect_curve(std::initializer_list<PinValue> settings, std::initializer_list<std::pair<double, int>> points) {
    for (const auto& [inv, hundredths] : points) {
        Rig pwm("PULSEGEN", {{"P_B_TM", 100ms}, {"INV", inv}});
        pwm.set(settings);
        std::string period(std::abs(hundredths), hundredths > 0 ? '+' : '-');
        period.resize(100, pwm.is("STEP3_ON") ? '.' : '-');
        EXPECT_EQ(trace(pwm, 200, 10ms), period + period) << "INV " << inv;
    }
}

TEST(Pulsegen, ThirtyPercentOfTenCallsIsThreeOnAndSevenOff) {
    Rig pwm("PULSEGEN", {{"INV", 30}});
    EXPECT_EQ(trace(pwm, 20), "+++.......+++.......");
    EXPECT_EQ(trace(pwm.set("INV", 34), 10), "+++.......");
    EXPECT_EQ(trace(pwm.set("INV", 36), 10), "++++......");
    EXPECT_EQ(pwm.status(), 0);
}

TEST(Pulsegen, ThreeStepIsSymmetricAndBreaksAtPBTm) {
    expect_curve({}, {{0, 0}, {9, 0}, {10, 10}, {50, 50}, {90, 90}, {91, 100}, {100, 100}});
    expect_curve({{"ST2BI_ON", true}}, {{-9, 0}, {-10, -10}, {-90, -90}, {-91, -100}, {-100, -100}});
}

TEST(Pulsegen, ARatioUnderOneScalesTheNegativeCurve) {
    expect_curve({{"RATIOFAC", 0.5}}, {{-9, 0}, {-10, -5}, {-60, -30}, {-90, -45}, {-91, -50}, {60, 60}, {91, 100}});
}

TEST(Pulsegen, ARatioOverOneScalesThePositiveCurve) {
    expect_curve({{"RATIOFAC", 2}}, {{9, 0}, {10, 5}, {60, 30}, {100, 50}, {-60, -60}});
}

TEST(Pulsegen, BipolarTwoStepIsHalfOnAtZero) {
    expect_curve({{"STEP3_ON", false}, {"ST2BI_ON", true}, {"RATIOFAC", 0.5}},
                 {{-100, 0}, {-82, 0}, {-80, 10}, {0, 50}, {80, 90}, {82, 100}});
}

TEST(Pulsegen, UnipolarTwoStepIsOffBelowZero) {
    expect_curve({{"STEP3_ON", false}}, {{-50, 0}, {9, 0}, {10, 10}, {90, 90}, {91, 100}});
}

TEST(Pulsegen, ManualFollowsItsTable) {
    for (const auto& [three_step, table] : {std::pair{true, ".+-."}, {false, "-+-+"}}) {
        Rig pwm("PULSEGEN", {{"MAN_ON", true}, {"INV", 100}, {"STEP3_ON", three_step}});
        std::string seen;
        for (int row = 0; row < 4; ++row) {
            seen += trace(pwm.set({{"POS_P_ON", row % 2}, {"NEG_P_ON", row / 2}}), 1);
        }
        EXPECT_EQ(seen, table);
    }
}

/// Twelve runs, from the one in which INV goes from 30 to 80. That is `call`, counted from 0 in its period.
std::string after_change(int call, bool syn_on = true) {
    Rig pwm("PULSEGEN", {{"INV", 30}, {"SYN_ON", syn_on}});
    trace(pwm, 10 + call);
    return trace(pwm.set("INV", 80), 12);
}

TEST(Pulsegen, AChangeOfInvBeginsAPeriodInTheNextRun) {
    EXPECT_EQ(after_change(1), "+++++++++..+");
    EXPECT_EQ(after_change(4), ".++++++++..+");
    EXPECT_EQ(after_change(7), ".++++++++..+");
}

TEST(Pulsegen, DoesNotSynchroniseInTheFirstOrLastTwoCallsOrWithoutSynOn) {
    EXPECT_EQ(after_change(0), "++++++++..++");
    EXPECT_EQ(after_change(8), "..++++++++..");
    EXPECT_EQ(after_change(9), ".++++++++..+");
    EXPECT_EQ(after_change(4, false), "......++++++");
}

TEST(Pulsegen, AGivenCycleOutranksTheMeasuredOne) {
    Rig pwm("PULSEGEN", {{"INV", 40}, {"CYCLE", 200ms}});
    EXPECT_EQ(trace(pwm, 10, 1ms), "++...++...");
}

TEST(Pulsegen, FullDemandHasNoGapWhenThePeriodIsNoMultipleOfTheCalls) {
    Rig pwm("PULSEGEN", {{"INV", 100}});
    EXPECT_EQ(trace(pwm, 100, 70ms), std::string(100, '+'));
}

TEST(Pulsegen, ComRstClearsBothOutputsAndANewPeriodFollows) {
    Rig pwm("PULSEGEN", {{"INV", 30}, {"STEP3_ON", false}});
    EXPECT_EQ(trace(pwm, 5), "+++--");
    EXPECT_EQ(trace(pwm.set("COM_RST", true), 2), "..");
    EXPECT_EQ(trace(pwm.set("COM_RST", false), 5), "+++--");
}

TEST(Pulsegen, ReportsValuesOutOfRangeAndNeedsAPeriodToPulse) {
    for (const PinValue& bad : {PinValue{"INV", 101}, {"RATIOFAC", 0}, {"P_B_TM", -1s}, {"CYCLE", -1s}}) {
        EXPECT_EQ(Rig("PULSEGEN", {bad}).run().status(), bits(Status::clipped)) << bad.pin;
    }
    Rig pwm("PULSEGEN", {{"INV", 100}});
    EXPECT_EQ(trace(pwm.run().set("PER_TM", 0s), 3), "...");
    EXPECT_EQ(pwm.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::pulsegen_test
