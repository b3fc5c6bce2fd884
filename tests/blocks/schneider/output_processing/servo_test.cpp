#include <gtest/gtest.h>

#include "tests/blocks/pulse_trace.hpp"
#include "tests/blocks/random_inputs.hpp"

namespace takt::servo_test {
namespace {

constexpr PulseTrace trace{"RAISE", "LOWER"};

/// A motor of 25 s with a shortest pulse of 1 s, in scans of 0.5 s: 2 % a scan.
Rig motor(std::initializer_list<PinValue> settings) {
    return Rig("SERVO", {{"PARA.t_motor", 25s}, {"PARA.t_mini", 1s}, {"RCPY", 50}}).set(settings);
}

/// Gives `pin` this value and sets SEN for one scan.
std::string sample(Rig& servo, std::string_view pin, double value, int scans) {
    const std::string first = trace(servo.set(pin, value).set("SEN", true), 1, 500ms);
    return first + trace(servo.set("SEN", false), scans - 1, 500ms);
}

/// Gives INPD for one scan, as an MS in manual does.
std::string nudge(Rig& servo, double change, int scans) {
    const std::string first = trace(servo.set("INPD", change), 1, 500ms);
    return first + trace(servo.set("INPD", 0), scans - 1, 500ms);
}

TEST(Servo, InAutomaticDropsWhatIsUnspentAndSavesWhatIsTooShort) {
    for (const bool feedback : {true, false}) {
        Rig servo = motor({{"MA_I", true}, {"PARA.en_rcpy", feedback}});
        const auto ask = [&](double x) { return sample(servo, feedback ? "IN" : "INPD", feedback ? 50 + x : x, 8); };
        EXPECT_EQ(ask(20), "++++++++");
        EXPECT_EQ(ask(10), "+++++...");
        EXPECT_EQ(ask(-2), "........");
        EXPECT_EQ(ask(-2), "--......");
        EXPECT_EQ(servo.status(), 0);
    }
}

TEST(Servo, APulseLastsItsShareOfTMotorWithUnevenScans) {
    Rig servo = motor({{"MA_I", true}, {"SEN", true}, {"INPD", 20}});
    servo.run().set("SEN", false);
    RandomInputs random(1);
    for (Time now{}; now < 8s;) {
        const Time dt = random.dt();
        now += dt;
        ASSERT_EQ(servo.run(dt).is("RAISE"), now < 5s);
    }
}

TEST(Servo, RcpyRevReadsTheFeedbackAsHowFarItIsClosed) {
    Rig servo = motor({{"MA_I", true}, {"PARA.en_rcpy", true}, {"PARA.rcpy_rev", true}, {"RCPY", 30}});
    EXPECT_EQ(sample(servo, "IN", 64, 5), "---..");
}

TEST(Servo, APulseThatHasBegunLastsTMiniBeforeItReverses) {
    Rig servo = motor({{"MA_I", true}});
    EXPECT_EQ(sample(servo, "INPD", 20, 1), "+");
    EXPECT_EQ(sample(servo, "INPD", -6, 6), "+---..");
}

TEST(Servo, InManualChangesAddToTheUnspentTimeUpToTMotor) {
    Rig servo = motor({});
    EXPECT_EQ(nudge(servo, 10, 2), "++");
    EXPECT_EQ(nudge(servo, 4, 7), "+++++..");
    EXPECT_EQ(nudge(servo, -100, 1), "-");
    EXPECT_EQ(nudge(servo, -100, 51), std::string(50, '-').append(1, '.'));
}

TEST(Servo, InManualFeedbackIsReadAtEveryRunAndNotAddedUp) {
    Rig servo = motor({{"PARA.en_rcpy", true}, {"IN", 53}});
    EXPECT_EQ(trace(servo, 4, 500ms), "....");
    EXPECT_EQ(trace(servo.set("IN", 54), 4, 500ms), "++++");
    EXPECT_EQ(trace(servo.set("RCPY", 54), 2, 500ms), "..");
}

TEST(Servo, TravelUnderOneScanIsSaved) {
    Rig servo("SERVO", {{"MA_I", true}, {"SEN", true}});
    EXPECT_EQ(trace(servo.run().set("INPD", 0.25), 8), "...+...+") << "the motor travels 1 % in a scan";
}

TEST(Servo, AnEndStopOrResetCutsThePulseAndForgetsIt) {
    for (const auto& [pin, change] : {std::pair{"R_STOP", 50}, {"L_STOP", -50}, {"RST", 50}}) {
        Rig servo = motor({});
        EXPECT_NE(nudge(servo, change, 1), ".");
        EXPECT_EQ(nudge(servo.set(pin, true), change, 2), "..") << pin;
        EXPECT_EQ(trace(servo.set(pin, false), 2), "..") << pin;
    }
    Rig servo = motor({{"R_STOP", true}});
    EXPECT_EQ(nudge(servo, -4, 3), "--.");
}

TEST(Servo, ABadTravelTimeTurnsTheOutputsOff) {
    Rig servo = motor({{"INPD", 50}});
    EXPECT_EQ(trace(servo.run().set("PARA.t_motor", 0s), 2), "..");
    EXPECT_EQ(servo.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::servo_test
