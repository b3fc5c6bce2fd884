#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/pulse_trace.hpp"
#include "tests/blocks/random_inputs.hpp"

namespace takt::clc_int_test {
namespace {

bool within_limits(const Rig& pid) {
    const double high = pid.is("AUTO") ? std::clamp(pid["PARA.OUT_MAX"], 0.0, 10000.0) : 10000;
    const double low = pid.is("AUTO") ? std::clamp(pid["PARA.OUT_MIN"], 0.0, high) : 0;
    return pid["OUT"] >= low && pid["OUT"] <= high;
}

const bool stated =
    state_contract("PID_INT", {.invariant = within_limits,
                               .bumpless = Bumpless{.tuning = {{"PARA.KP", 200}, {"PARA.TI", 600}, {"PARA.TD", 20}},
                                                    .manual = {{"AUTO", false}},
                                                    .automatic = {{"AUTO", true}},
                                                    .pv = "PV",
                                                    .sp = "PARA.SP",
                                                    .manual_value = "PARA.OUT_MAN",
                                                    .output = "OUT",
                                                    .percent = 100}});

/// A controller that has just left manual at OUT = 3000, with SP = PV = 4000.
Rig from_manual(std::initializer_list<PinValue> settings) {
    return Rig("PID_INT", {{"PV", 4000}, {"PARA.SP", 4000}, {"PARA.OUT_MAN", 3000}})
        .run()
        .set("AUTO", true)
        .set(settings);
}

TEST(PidInt, StartsInManualAtZero) { EXPECT_EQ(Rig("PID_INT", {{"PARA.SP", 5000}}).run_for(1s)["OUT"], 0); }

TEST(PidInt, WithoutIntegralItWorksAround5000) {
    EXPECT_EQ(from_manual({{"PARA.KP", 250}, {"PV", 3600}}).run()["OUT"], 6000);
    EXPECT_EQ(from_manual({{"PARA.KP", -250}, {"PV", 3600}}).run()["OUT"], 4000);
}

TEST(PidInt, StepsOnceInEachTs) {
    Rig pid = from_manual({{"PARA.KP", 200}, {"PARA.TI", 100}, {"PARA.TS", 50}, {"PV", 3900}});
    EXPECT_EQ(pid.run_for(490ms)["OUT"], 3000);
    EXPECT_EQ(pid.run()["OUT"], 3000 + 2 * (100 + 5));
    EXPECT_EQ(pid.run_for(1s)["OUT"], 3000 + 2 * (100 + 15));
    EXPECT_EQ(pid.set("AUTO", false).run()["OUT"], 3230) << "OUT_MAN has followed";
}

TEST(PidInt, IntegratesFractionsOfACountWithUnevenScans) {
    Rig pid = from_manual({{"PARA.TI", 100}, {"PV", 3999}});
    RandomInputs random(1);
    for (Time now{}; now < 100s;) {
        const Time dt = random.dt();
        now += dt;
        ASSERT_NEAR(pid.run(dt)["OUT"], 3001 + to_seconds(now) / 10, 0.501);
    }
}

TEST(PidInt, DifferentiatesSpOnlyWithPvDev) {
    EXPECT_EQ(from_manual({{"PARA.TD", 10}, {"PARA.SP", 4100}}).run(100ms)["OUT"], 5100);
    EXPECT_EQ(from_manual({{"PARA.TD", 10}, {"PARA.SP", 4100}, {"PARA.PV_DEV", true}}).run(100ms)["OUT"], 5600);
    Rig pid = from_manual({{"PARA.TD", 10}, {"PV", 3900}});
    EXPECT_EQ(pid.run(100ms)["OUT"], 5100 + 500);
    EXPECT_EQ(pid.run(100ms)["OUT"], 5100 + 250);
}

TEST(PidInt, DoesNotWindUp) {
    Rig pid = from_manual({{"PARA.TI", 10}, {"PARA.OUT_MAX", 6000}, {"PV", 3000}});
    EXPECT_EQ(pid.run_for(1min, 1s).status(), bits(Status::at_high_limit));
    EXPECT_EQ(pid.set("PV", 4000).run()["OUT"], 5000);
}

TEST(PwmInt, PulsesForItsShareOfTMod) {
    constexpr PulseTrace trace{"PW_O"};
    Rig pwm("PWM_INT", {{"INP", 4000}, {"PARA.T_MOD", 50}});
    EXPECT_EQ(trace(pwm, 10), "++...++...");
    EXPECT_EQ(trace(pwm.set("INP", 10000), 5), "+++++");
    EXPECT_EQ(trace(pwm.set("INP", -4000), 5), ".....");
    EXPECT_EQ(pwm.status(), bits(Status::clipped));
}

constexpr PulseTrace motor{"UP", "DOWN"};

TEST(ServoInt, WithFeedbackStartsBeyondHystAndStopsAtInp) {
    Rig servo("SERVO_INT", {{"INP", 5000}, {"PARA.HYST", 100}});
    std::string moves;
    for (const int pot : {4900, 4899, 4999, 5000, 5100, 5101, 5001, 4990}) {
        moves += motor(servo.set("POT", pot), 1);
    }
    EXPECT_EQ(moves, ".++..--.");
}

TEST(ServoInt, WithoutFeedbackPulsesForEachChangeOfInp) {
    Rig servo("SERVO_INT", {{"INP", 5000}, {"PARA.T_MINI", 20}});
    EXPECT_EQ(motor(servo, 2), "..");
    EXPECT_EQ(motor(servo.set("INP", 5300), 5), "+++..");
    EXPECT_EQ(motor(servo.set("INP", 5200), 2), "..");
    EXPECT_EQ(motor(servo.set("INP", 5100), 4), "--..");
}

TEST(ServoInt, WithoutFeedbackRunsOnAtEitherEnd) {
    Rig servo("SERVO_INT", {{"INP", 10000}});
    EXPECT_EQ(motor(servo, 3), "+++");
    EXPECT_EQ(motor(servo.set("INP", 9800), 3), "--.");
    EXPECT_EQ(motor(servo.set("INP", 0), 3, 1min), "---");
    EXPECT_EQ(motor(servo.set("PARA.T_MOTOR", 0), 1), ".");
}

}  // namespace
}  // namespace takt::clc_int_test
