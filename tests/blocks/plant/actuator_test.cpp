#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"

namespace takt::actuator_test {
namespace {

const bool stated = state_contract("ACTUATOR", {.invariant = [](const Rig& valve) {
                                       return valve["POS"] >= 0 && valve["POS"] <= 100 &&
                                              valve.is("L_STOP") == (valve["POS"] == 0) &&
                                              valve.is("R_STOP") == (valve["POS"] == 100);
                                   }});

/// The position after a pulse and a pause. At the default T_MOTOR, 100 ms are 1 %.
double after_pulse(Rig& valve, std::string_view pin, Time length) {
    return valve.set(pin, true).run_for(length).set(pin, false).run()["POS"];
}

TEST(Actuator, StartsAtInitAndTravelsToTheDemandAtItsOwnSpeed) {
    Rig valve("ACTUATOR", {{"INIT", 20}, {"IN", 70}, {"T_MOTOR", 25s}});
    EXPECT_EQ(valve.run()["POS"], 20);
    EXPECT_EQ(valve.run(1s).run(250ms).run(3750ms)["POS"], 40);
    EXPECT_EQ(valve.run(1min)["POS"], 70);
    EXPECT_EQ(valve.set({{"T_MOTOR", 0s}, {"IN", 5}}).run()["POS"], 5);
}

TEST(Actuator, PulsesMoveItAndBothTogetherDoNot) {
    Rig valve("ACTUATOR", {{"PULSED", true}, {"INIT", 50}});
    EXPECT_EQ(after_pulse(valve.run(), "RAISE", 2s), 70);
    EXPECT_EQ(after_pulse(valve, "LOWER", 500ms), 65);
    EXPECT_EQ(valve.set({{"RAISE", true}, {"LOWER", true}}).run(1s)["POS"], 65);
}

TEST(Actuator, AReversalLosesTheBacklash) {
    Rig valve("ACTUATOR", {{"PULSED", true}, {"INIT", 50}, {"BACKLASH", 4}});
    EXPECT_EQ(after_pulse(valve.run(), "RAISE", 1s), 58);
    EXPECT_EQ(after_pulse(valve, "LOWER", 300ms), 58);
    EXPECT_EQ(after_pulse(valve, "LOWER", 300ms), 56);
}

TEST(Actuator, AStuckStemJumpsSlidesAndSticksAgain) {
    Rig valve("ACTUATOR", {{"INIT", 50}, {"IN", 52}, {"STICTION", 3}});
    EXPECT_EQ(valve.run_for(1s)["POS"], 50);
    EXPECT_EQ(valve.set("IN", 54).run_for(1s)["POS"], 54);
    EXPECT_EQ(valve.set("IN", 56).run_for(1s)["POS"], 54);
    EXPECT_EQ(valve.set("IN", 52).run_for(1s)["POS"], 54);
}

TEST(Actuator, ReachesBothEndStopsDespiteBacklashAndStiction) {
    Rig valve("ACTUATOR", {{"INIT", 99}, {"IN", 100}, {"BACKLASH", 3.3}, {"STICTION", 5}});
    EXPECT_FALSE(valve.run().is("R_STOP"));
    EXPECT_TRUE(valve.run_for(1s).is("R_STOP"));
    EXPECT_TRUE(valve.set("IN", -5).run(1min).is("L_STOP"));
    EXPECT_EQ(valve.status(), bits(Status::clipped));
}

TEST(Actuator, DoesNotWindUpAgainstAnEndStop) {
    Rig valve("ACTUATOR", {{"PULSED", true}, {"INIT", 90}});
    EXPECT_EQ(after_pulse(valve.run(), "RAISE", 5s), 100);
    EXPECT_EQ(after_pulse(valve, "LOWER", 1s), 90);
}

}  // namespace
}  // namespace takt::actuator_test
