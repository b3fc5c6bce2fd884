#include <gtest/gtest.h>

#include <string>

#include "tests/blocks/pulse_trace.hpp"
#include "tests/blocks/random_inputs.hpp"

namespace takt::pwm1_test {
namespace {

constexpr PulseTrace trace{"OUT_POS", "OUT_NEG"};

TEST(Pwm1, PulsesOneOutputInProportionToIn) {
    Rig pwm("PWM1", {{"IN", 30}});
    EXPECT_EQ(trace(pwm, 20), "+++.......+++.......");
    EXPECT_EQ(trace(pwm.set("IN", -65), 10), "-------...");
    EXPECT_EQ(trace(pwm.set("IN", 0), 10), "..........");
    EXPECT_EQ(trace(pwm.set("IN", 100), 20), "++++++++++++++++++++");
    EXPECT_EQ(pwm.status(), 0);
}

TEST(Pwm1, APulseOfWholeScansIsExactAndIsGivenWhenEqualToTMin) {
    for (const int scans : {3, 7, 10, 60, 100}) {
        for (int on = 0; on <= scans; ++on) {
            for (const double unit : {1.0, 0.1}) {
                Rig pwm("PWM1", {{"PARA.t_period", scans * 1s}, {"PARA.t_min", on * 1s}});
                pwm.set({{"IN", on * unit}, {"PARA.in_max", scans * unit}});
                ASSERT_EQ(trace(pwm, scans, 1s), std::string(on, '+') + std::string(scans - on, '.'));
            }
        }
    }
}

TEST(Pwm1, DropsAPulseShorterThanTMin) {
    Rig pwm("PWM1", {{"IN", 29}, {"PARA.t_min", 300ms}});
    EXPECT_EQ(trace(pwm, 20), "....................");
}

TEST(Pwm1, ReadsInOnlyAtTheStartOfAPeriod) {
    Rig pwm("PWM1", {{"IN", 50}});
    EXPECT_EQ(trace(pwm, 2), "++");
    EXPECT_EQ(trace(pwm.set("IN", -20), 12), "+++.....--..");
}

TEST(Pwm1, ResetCutsThePulseAndANewPeriodFollows) {
    Rig pwm("PWM1", {{"IN", 40}});
    EXPECT_EQ(trace(pwm.run().set("RST", true), 3), "...");
    EXPECT_EQ(trace(pwm.set("RST", false), 11), "++++......+");
}

TEST(Pwm1, DoesNotDriftWithUnevenScansAcross32BitsOfMicroseconds) {
    Rig pwm("PWM1", {{"IN", 25}, {"PARA.t_period", 4s}});
    pwm.run();
    RandomInputs random(1);
    for (Time now{}; now < 2h;) {
        const Time dt = random.dt();
        now += dt;
        ASSERT_EQ(pwm.run(dt).is("OUT_POS"), now % 4s < 1s) << now.count();
    }
}

TEST(Pwm1, KeepsAPeriodLongerThan32BitsOfMilliseconds) {
    Rig pwm("PWM1", {{"IN", 75}, {"PARA.t_period", 2000h}});
    EXPECT_EQ(trace(pwm, 8, 500h), "+++.+++.");
}

TEST(Pwm1, ReportsSettingsOutOfRange) {
    for (const auto& [bad, expected] : {std::pair{PinValue{"IN", -150}, "----------"},
                                        {{"PARA.t_min", -1s}, "+++++....."},
                                        {{"PARA.t_period", 0s}, ".........."},
                                        {{"PARA.in_max", 0}, ".........."},
                                        {{"PARA.in_max", -100}, ".........."}}) {
        Rig pwm("PWM1", {{"IN", 50}, bad});
        EXPECT_EQ(trace(pwm, 10), expected) << bad.pin;
        EXPECT_EQ(pwm.status(), bits(Status::clipped)) << bad.pin;
    }
}

}  // namespace
}  // namespace takt::pwm1_test
