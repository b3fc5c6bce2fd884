#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/sweep.hpp"

namespace takt::on_off_devices_test {
namespace {

bool is_safe(const Rig& device) {
    return !device.is("OUT") ||
           (device.is("CMD") && device.is("PERMIT") && !device.is("FAULT") && !device.is("LOCKED"));
}

const bool stated = state_contract("MOTOR", {.invariant = is_safe}) && state_contract("VALVE", {.invariant = is_safe});

Rig started(std::string_view block) { return Rig(block, {{"CMD", true}, {"PERMIT", true}, {"T_FB", 2s}}).run(); }

TEST(Motor, RunsWhileCommandedAndConfirmed) {
    Rig motor = started("MOTOR");
    EXPECT_TRUE(motor.is("OUT"));
    EXPECT_FALSE(motor.is("RUNNING"));
    EXPECT_TRUE(motor.run(1s).set("FB", true).run().run(1h).is("RUNNING"));
    EXPECT_FALSE(motor.set("CMD", false).run().is("OUT"));
    EXPECT_FALSE(motor.run(1s).set("FB", false).run().run(1h).is("FAULT"));
}

TEST(Motor, FaultsWhenItDropsOut) {
    Rig motor = started("MOTOR").set("FB", true).run(1h);
    EXPECT_FALSE(motor.set("FB", false).run().run(1999ms).is("FAULT"));
    EXPECT_TRUE(motor.run(1ms).is("FAULT"));
}

TEST(Motor, AWeldedContactorIsAFaultThatNoResetClears) {
    Rig motor("MOTOR", {{"FB", true}});
    EXPECT_EQ(sweep(motor.run().run(2s), "RST", {0, 1, 0}, "FAULT"), "111");
    EXPECT_EQ(sweep(motor.set("FB", false), "RST", {0, 1, 0}, "FAULT"), "100");
}

TEST(Motor, ResetAndRestartDoNotHideAWeldedContactor) {
    Rig motor("MOTOR", {{"FB", true}, {"PERMIT", true}, {"RESTART", true}});
    EXPECT_TRUE(motor.run().run(2s).set({{"CMD", true}, {"RST", true}}).run().is("FAULT"));
}

TEST(Valve, NeedsExactlyOneLimitSwitchAndAFullTimeOutForEachStroke) {
    Rig valve = started("VALVE").set("FB_OPEN", true).run();
    EXPECT_TRUE(valve.run(1h).is("OPENED"));
    EXPECT_TRUE(Rig(valve).set("FB_CLOSED", true).run().run(2s).is("FAULT"));
    valve.set("FB_OPEN", false).run().run(1500ms).set("CMD", false).run().run(1500ms);
    EXPECT_TRUE(Rig(valve).run(500ms).is("FAULT"));
    EXPECT_TRUE(valve.set("FB_CLOSED", true).run(1h).is("CLOSED"));
    EXPECT_FALSE(valve.is("FAULT"));
}

class OnOffDevice : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Plant, OnOffDevice, testing::Values("MOTOR", "VALVE"));

TEST_P(OnOffDevice, WithoutFeedbackLatchesAFaultThatTakesAResetAndANewCommand) {
    Rig device = started(GetParam());
    EXPECT_TRUE(device.run(1999ms).is("OUT"));
    EXPECT_TRUE(device.run(1ms).is("FAULT"));
    EXPECT_EQ(sweep(device, "CMD", {1, 0, 1}, "OUT"), "000");
    EXPECT_FALSE(device.set("RST", true).run().is("FAULT"));
    EXPECT_EQ(sweep(device, "CMD", {1, 0, 1}, "OUT"), "001");
}

TEST_P(OnOffDevice, AResetThatIsHeldOnClearsNothing) {
    EXPECT_TRUE(started(GetParam()).set("RST", true).run().run(2s).run().is("FAULT"));
}

TEST_P(OnOffDevice, DropsWithTheInterlockAndStaysOffUnlessRestartIsSet) {
    Rig device = started(GetParam());
    EXPECT_EQ(sweep(device, "PERMIT", {1, 0, 1}, "OUT"), "100");
    EXPECT_EQ(sweep(device, "PERMIT", {1, 0, 1}, "LOCKED"), "011");
    EXPECT_EQ(sweep(device.set("RESTART", true), "PERMIT", {1, 0, 1}, "OUT"), "101");
}

TEST_P(OnOffDevice, AFreshCommandWaitsForThePermit) {
    EXPECT_EQ(sweep(Rig(GetParam(), {{"CMD", true}}), "PERMIT", {0, 0, 1}, "OUT"), "001");
}

TEST_P(OnOffDevice, ATimeOutOfZeroChecksNothingAndANegativeOneTrips) {
    Rig device = started(GetParam());
    EXPECT_TRUE(device.set("T_FB", 0s).run(1h).is("OUT"));
    EXPECT_FALSE(device.set("T_FB", -1s).run().is("OUT"));
    EXPECT_EQ(device.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::on_off_devices_test
