#include <gtest/gtest.h>

#include "tests/support/changing_plc.hpp"

namespace takt::forces_and_stop_test {
namespace {

class Forces : public testing::Test {
protected:
    ChangingPlc plc{R"(
tasks: {MAST: {period: 20ms}, FAST: {period: 5ms}}
variables: {A: {type: INT, init: 1}, B: INT, BITS: WORD}
programs:
  p:
    blocks:
      first: {type: ADD, IN1: A, IN2: 10, OUT: B}
      by_pin: {type: ADD, IN1: first.OUT, IN2: 100}
      by_variable: {type: ADD, IN1: B, IN2: 100}
      bits: {type: MOVE, IN: 16#00F0, OUT: BITS}
  fast: {task: FAST, blocks: {a: {type: MOVE, IN: A}, b: {type: MOVE, IN: B}}}
)"};
};

TEST_F(Forces, AVariableHoldsAgainstItsWriterForEveryReader) {
    plc.force("B", 5).run(40ms);
    EXPECT_EQ(plc["p.by_variable.OUT"], 105);
    EXPECT_EQ(plc["fast.b.OUT"], 5);
    EXPECT_EQ(plc["p.by_pin.OUT"], 111);
    EXPECT_EQ(plc.unforce("B").run(20ms)["B"], 11);
}

TEST_F(Forces, AnOutputReachesItsVariableAndItsLinks) {
    plc.force("p.first.OUT", 5).run(20ms);
    EXPECT_EQ(plc["p.by_pin.OUT"], 105);
    EXPECT_EQ(plc["B"], 5);
}

TEST_F(Forces, AWiredInputIsForcedForItsBlockAlone) {
    plc.force("p.first.IN1", 5).run(20ms);
    EXPECT_EQ(plc["B"], 15);
    EXPECT_EQ(plc["fast.a.OUT"], 1);
}

TEST_F(Forces, ASettingGoesBackToItsValueInEveryTask) {
    plc.set("A", 2).force("A", 7).run(20ms).force("A", 8).run(20ms);
    EXPECT_EQ(plc["fast.a.OUT"], 8);
    plc.unforce("A").run(20ms);
    EXPECT_EQ(plc["fast.a.OUT"], 2);
    EXPECT_EQ(plc["B"], 12);
    EXPECT_EQ(plc["sys.forces"], 0);
}

TEST_F(Forces, ABitLeavesTheOthersAlone) {
    EXPECT_EQ(plc.force("BITS.0", 1).force("BITS.7", 0).run(20ms)["BITS"], 0x71);
    EXPECT_TRUE(plc.points().is_forced(point(plc.application(), "BITS")));
    EXPECT_FALSE(plc.points().is_forced(point(plc.application(), "BITS.1")));
    EXPECT_EQ(plc.unforce("BITS.7").run(20ms)["BITS"], 0xF1);
}

TEST(Stop, TaskTimeAndPhasesStandStill) {
    ChangingPlc plc(R"(
variables: {STARTS: INT}
programs:
  p:
    every: 100ms
    blocks:
      wait: {type: TON, IN: true, PT: 1h}
      starts: {type: ADD, EN: sys.first_scan, IN1: STARTS, IN2: 1, OUT: STARTS}
)");
    plc.run(1020ms).plc().vitals()->stop();
    EXPECT_EQ(plc.run(3340ms)["p.wait.ET"], 1);
    plc.plc().vitals()->start();
    EXPECT_EQ(plc.run(80ms)["p.wait.ET"], 1);
    EXPECT_EQ(plc.run(20ms)["p.wait.ET"], 1.1);
    EXPECT_EQ(plc.run(1s)["STARTS"], 2);
}

}  // namespace
}  // namespace takt::forces_and_stop_test
