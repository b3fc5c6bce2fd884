#include <gtest/gtest.h>

#include "tests/support/simulation.hpp"

namespace takt::outputs_test {
namespace {

TEST(ServoValve, ReachesTheLocalSetpointAndRampsToTheRemoteOne) {
    Simulation sim(example("servo_valve.yaml"));
    EXPECT_NEAR(sim.until(2min)["TEMP_PV"], 60, 0.3);
    EXPECT_NEAR(sim.set("REMOTE", 1).until(130s)["TEMP_SP"], 65, 0.02);
    EXPECT_NEAR(sim.until(4min)["TEMP_PV"], 70, 0.3);
    EXPECT_NEAR(sim["POSITION"], (70 - 20) / 0.8, 1);
}

TEST(ServoValve, ObeysTheOperatorAndReturnsWithoutABump) {
    Simulation sim(example("servo_valve.yaml"));
    EXPECT_NEAR(sim.until(10s).set("AUTO", 0).set("DEMAND", 25).until(2min)["POSITION"], 25, 0.5);
    EXPECT_NEAR(sim.set("AUTO", 1).until(125s)["DEMAND"], 25, 0.5);
    EXPECT_NEAR(sim["TEMP_SP"], 20 + 0.8 * 25, 0.5);
}

TEST(SplitRange, HeatsWithSteamAloneAndCoolsWithWaterAlone) {
    Simulation sim(example("split_range.yaml"));
    EXPECT_NEAR(sim.until(2min)["TEMP_PV"], 65, 0.05);
    EXPECT_NEAR(sim["STEAM"], (65 - 25) / 0.8, 0.1);
    EXPECT_EQ(sim["WATER"], 0);
    EXPECT_NEAR(sim.set("TARGET", 15).until(6min)["TEMP_PV"], 15, 0.05);
    EXPECT_NEAR(sim["WATER"], (25 - 15) / 0.25, 0.1);
    EXPECT_EQ(sim["STEAM"], 0);
}

TEST(RatioLoop, KeepsTheDoseAsTheFlowChanges) {
    Simulation sim(example("ratio.yaml"));
    EXPECT_NEAR(sim.until(1min)["ADDITIVE"], 20, 0.01);
    EXPECT_NEAR(sim.set("DRAW", 180).until(2min)["ADDITIVE"], 36, 0.01);
    EXPECT_NEAR(sim["ACTUAL_DOSE"], 0.2, 1e-4);
}

TEST(IntegerLoop, TakesItsSetpointFromABlockAndWritesOutManBack) {
    Simulation sim(R"(
variables:
  LOOP: {type: Para_PID_INT, init: {KP: 200}}
programs:
  main:
    blocks:
      sp:    {type: MOVE, IN: 4500, OUT: LOOP.SP}
      pid:   {type: PID_INT, PV: 4000, AUTO: true, PARA: LOOP}
      servo: {type: SERVO_INT, INP: pid.OUT, POT: 5000, PID: LOOP}
)");
    EXPECT_EQ(sim.until(1s)["LOOP.OUT_MAN"], 2 * 500 + 5000);
    EXPECT_EQ(sim["main.servo.UP"], 1);
}

}  // namespace
}  // namespace takt::outputs_test
