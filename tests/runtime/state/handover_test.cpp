#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/changing_plc.hpp"

namespace takt::handover_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

std::string replaced(std::string text, std::string_view old, std::string_view with) {
    return text.replace(text.find(old), old.size(), with);
}

/// With a constant error of 10, OUT rises by kp * 10 / ti = 2 a second.
const std::string ramp = R"(
tasks: {MAST: {period: 100ms}, AUX0: {period: 200ms}}
variables:
  SP: {type: REAL, init: 10, max: 100}
  OUT: REAL
programs:
  p:
    blocks:
      pi: {type: PI_B, SP: SP, MAN_AUTO: true, PARA: {kp: 2, ti: 10s}, OUT: OUT}
      wait: {type: TON, IN: true, PT: 1h}
)";

class Handover : public testing::Test {
protected:
    void SetUp() override { plc.run(5100ms); }

    ChangingPlc plc{ramp};
};

TEST_F(Handover, TheSameFileChangesNothing) {
    const Changes changes = plc.reload(ramp);
    EXPECT_TRUE(changes.added.empty() && changes.removed.empty() && changes.reset.empty() && changes.changed.empty());
    plc.run(5s);
    EXPECT_NEAR(plc["OUT"], 20, 1e-5);
    EXPECT_EQ(plc["p.wait.ET"], 10);
    EXPECT_EQ(plc["sys.MAST.scans"], 101);
}

TEST_F(Handover, AValueFromOutsideStaysUnlessTheFileWasEditedThere) {
    plc.set("p.pi.PARA.kp", 4).set("p.pi.PARA.ti", 5e9).set("SP", 20);
    const Changes changes = plc.reload(replaced(ramp, "ti: 10s", "ti: 40s"));
    EXPECT_THAT(changes.changed, ElementsAre("p.pi.PARA.ti from T#5s to T#40s"));
    EXPECT_EQ(plc["p.pi.PARA.kp"], 4);
    EXPECT_EQ(plc["p.pi.PARA.ti"], 40);
    EXPECT_EQ(plc["SP"], 20);

    EXPECT_THAT(plc.reload(replaced(replaced(ramp, "ti: 10s", "ti: 40s"), "init: 10", "init: 11")).changed,
                ElementsAre("SP from 20 to 11"));
    EXPECT_EQ(plc["SP"], 11);
}

TEST_F(Handover, ANewLimitBoundsTheValue) {
    plc.set("SP", 90);
    EXPECT_THAT(plc.reload(replaced(ramp, "max: 100", "max: 80")).changed, ElementsAre("SP from 90 to 80"));
    EXPECT_EQ(plc["SP"], 80);
}

TEST_F(Handover, APinThatLosesItsWireTakesWhatTheFileSays) {
    plc.set("SP", 30).run(100ms);
    plc.reload(replaced(ramp, "SP: SP,", "SP: 10,"));
    EXPECT_EQ(plc["p.pi.SP"], 10);
}

TEST_F(Handover, RenamingOrDroppingTheOutputsVariableIsNoBump) {
    const Changes changes = plc.reload(replaced(replaced(ramp, "OUT: REAL", "VALVE: REAL"), "OUT: OUT", "OUT: VALVE"));
    EXPECT_THAT(changes.added, ElementsAre("variable VALVE (REAL)"));
    EXPECT_THAT(changes.removed, ElementsAre("variable OUT (REAL)"));
    EXPECT_NEAR(plc.run(1s)["VALVE"], 12, 1e-5);
    plc.reload(replaced(ramp, ", OUT: OUT", ""));
    EXPECT_NEAR(plc.run(1s)["p.pi.OUT"], 14, 1e-5);
}

TEST_F(Handover, AnotherTypeUnderTheSameNameStartsAnew) {
    const Changes changes = plc.reload(replaced(ramp, "type: TON", "type: TP") + "      more: {type: R_TRIG}\n");
    EXPECT_THAT(changes.reset, ElementsAre("block p.wait (TP)"));
    EXPECT_THAT(changes.added, ElementsAre("block p.more (R_TRIG)"));
    EXPECT_EQ(plc.run(1100ms)["p.wait.ET"], 1);
}

TEST_F(Handover, NamesMatchInAnyLetterCase) {
    EXPECT_THAT(plc.reload(replaced(ramp, "wait:", "WAIT:")).removed, IsEmpty());
    EXPECT_EQ(plc.run(1s)["p.wait.ET"], 6);
}

TEST_F(Handover, AProgramTakesItsStateToAnotherTask) {
    plc.reload(replaced(ramp, "  p:\n", "  p:\n    task: AUX0\n"));
    plc.run(5s);
    EXPECT_NEAR(plc["OUT"], 20, 1e-5);
    EXPECT_EQ(plc["p.wait.ET"], 10);
}

TEST_F(Handover, ChangedTasksAreObstacles) {
    EXPECT_THAT(plc.reload(replaced(ramp, "200ms", "300ms")).obstacles,
                ElementsAre("the period of task AUX0 has changed"));
    EXPECT_THAT(plc.reload(replaced(ramp, "AUX0", "AUX1")).obstacles,
                UnorderedElementsAre(testing::StartsWith("task AUX0 is gone"), "task AUX1 is new"));
    EXPECT_THAT(plc.reload(replaced(ramp, "MAST: {period: 100ms}, AUX0: {period: 200ms}",
                                    "AUX0: {period: 200ms}, MAST: {period: 100ms}"))
                    .obstacles,
                ElementsAre("the tasks are no longer in the order MAST, AUX0"));
    EXPECT_THAT(plc.reload(replaced(ramp, "100ms}", "100ms, watchdog: 5s}")).obstacles, IsEmpty());
}

TEST_F(Handover, AForceLastsWhileItsPointDoes) {
    plc.force("SP", 50).force("p.wait.Q", 1).run(100ms);
    const Changes changes = plc.reload(replaced(ramp, "wait:", "other:"));
    EXPECT_THAT(changes.removed, ElementsAre("block p.wait (TON)", "the force on p.wait.Q"));
    EXPECT_EQ(plc.run(100ms)["p.pi.SP"], 50);
    EXPECT_EQ(plc["sys.forces"], 1);
    EXPECT_EQ(plc.unforce("SP").run(100ms)["p.pi.SP"], 10);
}

TEST(HandoverOf, ASeriesMayGrowAndShrink) {
    const auto sum = [](std::string_view more) {
        return fmt::format("programs: {{p: {{blocks: {{s: {{type: ADD, IN1: 1.0, IN2: 2.0{}}}}}}}}}", more);
    };
    ChangingPlc plc(sum(""));
    plc.set("p.s.IN2", 20).run(20ms).reload(sum(", IN3: 300.0"));
    EXPECT_EQ(plc.run(20ms)["p.s.OUT"], 321);
    plc.reload(sum(""));
    EXPECT_EQ(plc.run(20ms)["p.s.OUT"], 21);
}

TEST(HandoverOf, ABufferOfAnotherLengthStartsAnew) {
    const std::string file = "programs: {p: {blocks: {d: {type: DTIME, T_DELAY: 1s}}}}";
    ChangingPlc plc(file);
    plc.run(100ms).set("p.d.IN", 7).run(500ms).reload(file);
    EXPECT_EQ(plc.run(480ms)["p.d.OUT"], 0);
    EXPECT_EQ(plc.run(60ms)["p.d.OUT"], 7);
    EXPECT_THAT(plc.reload(replaced(file, "1s", "1h")).reset, ElementsAre("block p.d (DTIME)"));
}

TEST(HandoverOf, ErrorsAreCountedAfreshAndClearWithTheirCause) {
    const std::string file = R"(
variables: {ZERO: REAL}
programs:
  p:
    every: 1s
    blocks:
      a: {type: DIV, IN1: 1.0, IN2: ZERO}
      b: {type: LAG, X: 1.0 / ZERO}
)";
    ChangingPlc plc(file);
    plc.run(100ms).reload(file);
    EXPECT_EQ(plc["sys.blocks_in_error"], 2);
    EXPECT_EQ(plc["p.b.STATUS"], 4);
    plc.reload(replaced(replaced(file, "      a: {type: DIV, IN1: 1.0, IN2: ZERO}\n", ""), "1.0 / ZERO", "ZERO"));
    EXPECT_EQ(plc["sys.blocks_in_error"], 1);
    EXPECT_EQ(plc.run(1s)["sys.blocks_in_error"], 0);
}

TEST(HandoverOf, AnInstancesInputIsAParameter) {
    const std::string file = R"(
variables: {V: {type: REAL, init: 9}}
function_blocks:
  TWICE: {inputs: {X: REAL, K: {type: REAL, init: 2}}, outputs: {Y: REAL}, blocks: {m: {type: MUL, IN1: X, IN2: K, OUT: Y}}}
programs: {p: {blocks: {t: {type: TWICE, X: V}}}}
)";
    ChangingPlc plc(file);
    plc.set("p.t.K", 3).run(20ms).reload(replaced(file, ", X: V", ""));
    EXPECT_EQ(plc["p.t.K"], 3);
    EXPECT_EQ(plc["p.t.X"], 0);
}

TEST(HandoverOf, OnlyANewProgramHasAFirstScan) {
    const auto counter = [](std::string_view name) {
        return fmt::format("  {}: {{blocks: {{c: {{type: CTU, CU: sys.first_scan}}}}}}\n", name);
    };
    ChangingPlc plc("programs:\n" + counter("a"));
    plc.run(100ms).reload("programs:\n" + counter("b") + counter("a"));
    EXPECT_EQ(plc.run(20ms)["a.c.CU"], 0);
    EXPECT_EQ(plc["b.c.CU"], 1);
}

class HandoverOfExample : public testing::TestWithParam<std::string> {};

TEST_P(HandoverOfExample, GivesTheBitsOfARunWithoutIt) {
    const std::string file = example(GetParam());
    ChangingPlc steady(file);
    ChangingPlc changed(file);
    for (const Time duration : {0ms, 1ms, 130ms, 2770ms, 4010ms}) {
        steady.run(duration);
        changed.run(duration).reload(file);
    }
    const Picture expected = steady.run(3s).picture();
    const Picture found = changed.run(3s).picture();
    for (std::size_t task = 0; task < expected.images.size(); ++task) {
        EXPECT_TRUE(std::ranges::equal(std::span(expected.images[task]).subspan(sizeof(ImageHeader)),
                                       std::span(found.images[task]).subspan(sizeof(ImageHeader))));
    }
}

INSTANTIATE_TEST_SUITE_P(Examples, HandoverOfExample,
                         testing::Values("boiler.yaml", "boiler_level.yaml", "fgen_pid_lag.yaml", "puls_ctr.yaml",
                                         "plant400.yaml", "servo_valve.yaml", "ten_loops.yaml"));

}  // namespace
}  // namespace takt::handover_test
