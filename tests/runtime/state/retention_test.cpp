#include "runtime/state/retention.hpp"

#include <gmock/gmock.h>

#include "tests/support/changing_plc.hpp"

namespace takt::retention_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

Restoration restart(ChangingPlc& from, ChangingPlc& to) {
    return Retention(to.application()).restore(Retention(from.application()).capture(from.picture()), to.plc());
}

TEST(Retention, KeepsRetainVariablesAndParametersButNoOtherVariable) {
    const std::string file = R"(
variables: {KEPT: {type: INT, retain: true}, PLAIN: INT}
programs: {p: {blocks: {lag: {type: LAG}}}}
)";
    ChangingPlc before(file);
    ChangingPlc after(file);
    restart(before.set("KEPT", 1).set("PLAIN", 2).set("p.lag.GAIN", 3), after);
    EXPECT_EQ(after["KEPT"], 1);
    EXPECT_EQ(after["PLAIN"], 0);
    EXPECT_EQ(after["p.lag.GAIN"], 3);
}

TEST(Retention, ALatchOrCountMadeOfFunctionsNeedsRetain) {
    const std::string file = R"(
variables: {START: BOOL, LATCH: BOOL, MOTOR: BOOL, N: DINT, TOTAL: {type: DINT, retain: true}, TWICE: DINT}
programs:
  p:
    blocks:
      hold: {type: MOVE, IN: START OR LATCH, OUT: LATCH}
      motor: {type: MOVE, IN: hold.OUT, OUT: MOTOR}
      n: {type: ADD, IN1: N, IN2: 1, OUT: N}
      clear: {type: MOVE, EN: false, IN: DINT#0, OUT: N}
      total: {type: ADD, IN1: TOTAL, IN2: 1, OUT: TOTAL}
      twice: {type: MUL, IN1: TOTAL, IN2: 2, OUT: TWICE}
)";
    ChangingPlc before(file);
    ChangingPlc after(file);
    ASSERT_EQ(before.set("START", 1).run(100ms)["MOTOR"], 1);
    restart(before, after);
    for (const char* cleared : {"LATCH", "MOTOR", "p.motor.OUT", "N"}) {
        EXPECT_EQ(after[cleared], 0) << cleared;
    }
    EXPECT_EQ(after["TOTAL"], 5);
    EXPECT_EQ(after["TWICE"], 10);
}

TEST(Retention, AnEditOfTheFileWinsAndIsReported) {
    ChangingPlc before(R"(
variables: {A: {type: INT, init: 1, retain: true}, B: {type: INT, retain: true}, GONE: {type: INT, retain: true}}
programs: {p: {blocks: {lag: {type: LAG, GAIN: 2}}}}
)");
    ChangingPlc after(R"(
variables: {A: {type: INT, init: 5, retain: true}, B: {type: INT, max: 10, retain: true}}
programs: {p: {blocks: {lag: {type: LAG, GAIN: 4}}}}
)");
    const Restoration notes = restart(before.set("A", 3).set("B", 50).set("p.lag.GAIN", 3), after);
    EXPECT_THAT(notes.file_won, ElementsAre("p.lag.GAIN was edited in the file, so it takes 4 in place of the saved 3",
                                            "A was edited in the file, so it takes 5 in place of the saved 3",
                                            "B takes its limit, 10, in place of the saved 50"));
    EXPECT_THAT(notes.dropped, ElementsAre("GONE (INT), which the file no longer retains"));
    EXPECT_EQ(after["A"], 5);
    EXPECT_EQ(after["B"], 10);
    EXPECT_EQ(after["p.lag.GAIN"], 4);
}

TEST(Retention, ABufferOfAnotherLengthDropsItsBlocksState) {
    ChangingPlc before("programs: {p: {blocks: {d: {type: DTIME, IN: 7, T_DELAY: 1h}}}}");
    ChangingPlc after("programs: {p: {blocks: {d: {type: DTIME, T_DELAY: 1s}}}}");
    EXPECT_THAT(restart(before.run(1min), after).dropped, ElementsAre(testing::StartsWith("the state of p.d")));
    EXPECT_EQ(after.run(20ms)["p.d.OUT"], 0);
}

TEST(Retention, AForcedValueIsNotSaved) {
    const std::string file = "variables: {SP: {type: REAL, retain: true}}";
    ChangingPlc before(file);
    ChangingPlc after(file);
    restart(before.set("SP", 60).force("SP", 99).run(20ms), after);
    EXPECT_EQ(after["SP"], 60);
}

TEST(Retention, EachProgramSeesTheKindOfStartInItsOwnFirstScan) {
    const std::string file = R"(
variables: {COLD: INT, WARM: INT}
programs:
  p:
    every: 100ms
    phase: 3
    blocks:
      cold: {type: ADD, EN: sys.cold_start, IN1: COLD, IN2: 1, OUT: COLD}
      warm: {type: ADD, EN: sys.warm_start, IN1: WARM, IN2: 1, OUT: WARM}
  other: {blocks: {m: {type: MOVE, IN: sys.cold_start}}}
)";
    ChangingPlc before(file);
    ChangingPlc after(file);
    restart(before.run(1s), after);
    after.run(1s);
    EXPECT_THAT((std::array{before["COLD"], before["WARM"], after["COLD"], after["WARM"]}), ElementsAre(1, 0, 0, 1));
    EXPECT_EQ(after["sys.warm_start"], 1);
}

class RetentionOfExample : public testing::TestWithParam<std::string> {};

// The save is at a time when all phases start over.
// RELAY_TUNE primes its filter anew at a restart, and takes some 130 runs to forget that.
TEST_P(RetentionOfExample, ResumesWithTheBitsOfAnUnbrokenRun) {
    ChangingPlc unbroken(example(GetParam()));
    ChangingPlc resumed(example(GetParam()));
    const Restoration notes = restart(unbroken.run(10s), resumed);
    EXPECT_THAT(notes.dropped, IsEmpty());
    const Retention retention(unbroken.application());
    const SavedState expected = retention.capture(unbroken.run(20s).picture());
    const SavedState found = retention.capture(resumed.run(20s).picture());
    ASSERT_EQ(found.items.size(), expected.items.size());
    for (std::size_t i = 0; i < expected.items.size(); ++i) {
        EXPECT_TRUE(found.items[i] == expected.items[i]) << expected.items[i].name;
    }
}

INSTANTIATE_TEST_SUITE_P(Examples, RetentionOfExample,
                         testing::Values("boiler.yaml", "boiler_level.yaml", "cont_s_valve.yaml", "fgen_pid_lag.yaml",
                                         "heater.yaml", "pid_reg_ce_valve.yaml", "puls_ctr.yaml", "ratio.yaml",
                                         "servo_valve.yaml", "split_range.yaml", "ten_loops.yaml"));

TEST(Retention, SavesNothingOfWhatAForceDidToItsPoint) {
    const std::string file = R"(
variables: {START: BOOL, VALVE: {type: REAL, init: 10}}
programs:
  p:
    blocks:
      idle: {type: RS}
      running: {type: RS, S: START}
      station: {type: MS, MAN_AUTO: false, OUT: VALVE}
)";
    ChangingPlc before(file);
    ChangingPlc after(file);
    before.set("START", 1).run(100ms).set("START", 0).run(100ms);
    restart(before.force("p.idle.Q1", 1).force("p.running.Q1", 0).force("VALVE", 100).run(100ms), after);
    after.run(100ms);
    EXPECT_EQ(after["p.idle.Q1"], 0);
    EXPECT_EQ(after["VALVE"], 10);
    EXPECT_EQ(after["p.running.Q1"], 0) << "a latch that was forced off does not come back on";
}

TEST(Retention, AMotorOrValveThatWasDroppedNeedsANewCommandUnlessItMayRestart) {
    const std::string file = R"(
variables: {CMD: {type: BOOL, init: true}}
programs:
  p:
    blocks:
      motor: {type: MOTOR, CMD: CMD, PERMIT: true, T_FB: 0}
      valve: {type: VALVE, CMD: CMD, PERMIT: true, T_FB: 0}
      fan: {type: MOTOR, CMD: CMD, PERMIT: true, T_FB: 0, RESTART: true}
)";
    const auto outputs = [](ChangingPlc& plc) {
        plc.run(100ms);
        return std::array{plc["p.motor.OUT"], plc["p.valve.OUT"], plc["p.fan.OUT"]};
    };
    ChangingPlc before(file);
    ChangingPlc after(file);
    EXPECT_THAT(outputs(before), ElementsAre(1, 1, 1));
    before.reload(file);
    EXPECT_THAT(outputs(before), ElementsAre(1, 1, 1));

    restart(before, after);
    EXPECT_THAT(outputs(after), ElementsAre(0, 0, 1));
    EXPECT_THAT(outputs(after.set("CMD", 0).run(100ms).set("CMD", 1)), ElementsAre(1, 1, 1));

    before.plc().vitals()->stop();
    before.run(100ms).plc().vitals()->start();
    EXPECT_THAT(outputs(before), ElementsAre(0, 0, 1));
}

}  // namespace
}  // namespace takt::retention_test
