#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/simulation.hpp"

namespace takt::wiring_test {
namespace {

using testing::ElementsAre;

/// One program `p` in MAST, at 20 ms.
std::string program(const std::string& variables, const std::string& blocks) {
    return "variables: {" + variables + "}\nprograms: {p: {blocks: {" + blocks + "}}}";
}

Type type_of_point(const std::string& yaml, const std::string& name) {
    return point(load(yaml).application, name).type;
}

TEST(Order, ABlockRunsAfterItsSourcesWhereverItIsListed) {
    Simulation sim(program("X: {type: INT, init: 1}",
                           "c: {type: ADD, IN1: b.OUT, IN2: 100}, b: {type: ADD, IN1: p.a.OUT, IN2: 10},"
                           "a: {type: MOVE, IN: X}"));
    EXPECT_EQ(sim.until(0s)["p.c.OUT"], 111);
}

TEST(Order, TheNextBlockIsTheFirstListedThatIsReady) {
    // `waits` becomes ready after `source`, and then goes before `last`.
    Simulation sim(program("LOG: INT",
                           "waits: {type: ADD, EN: source.ENO, IN1: LOG, IN2: LOG, IN3: 1, OUT: LOG},"
                           "source: {type: MOVE, IN: 5, OUT: LOG},"
                           "last: {type: ADD, IN1: LOG, IN2: 100, OUT: LOG}"));
    EXPECT_EQ(sim.until(0s)["LOG"], 2 * 5 + 1 + 100);
}

TEST(Order, AVariableIsReadAsItStands) {
    Simulation sim(program("N: INT",
                           "before: {type: MOVE, IN: N}, count: {type: ADD, IN1: N, IN2: 1, OUT: N},"
                           "after: {type: MOVE, IN: N}"));
    sim.until(40ms);
    EXPECT_EQ(sim["p.before.OUT"], 2);
    EXPECT_EQ(sim["p.after.OUT"], 3);
}

TEST(Order, ProgramsRunInFileOrderEvenAgainstALink) {
    Simulation sim(R"(
variables: {N: INT}
programs:
  first:  {blocks: {copy: {type: MOVE, IN: second.count.OUT}}}
  second: {blocks: {count: {type: ADD, IN1: N, IN2: 1, OUT: N}}})");
    EXPECT_THAT(sim.trace("first.copy.OUT", 3), ElementsAre(0, 1, 2));
}

TEST(Wires, WidenWithoutLoss) {
    Simulation sim(program("I: {type: INT, init: -300}, D: LINT, W: {type: BYTE, init: 16#F0}, L: LWORD",
                           "lag: {type: LAG, X: I}, d: {type: MOVE, IN: I, OUT: D}, w: {type: MOVE, IN: W, OUT: L}"));
    sim.until(0s);
    EXPECT_EQ(sim["p.lag.X"], -300);
    EXPECT_EQ(sim["D"], -300);
    EXPECT_EQ(sim["L"], 0xF0);
}

TEST(Wires, TakeABitAndInvert) {
    Simulation sim(program("W: {type: WORD, init: 2#100}",
                           "set: {type: MOVE, IN: W.2}, clear: {type: MOVE, IN: NOT W.2}, all: {type: MOVE, IN: not W},"
                           "pid: {type: PID, SP: 200}, high: {type: MOVE, IN: pid.STATUS.qmax}"));
    sim.until(0s);
    EXPECT_EQ(sim["p.set.OUT"], 1);
    EXPECT_EQ(sim["p.clear.OUT"], 0);
    EXPECT_EQ(sim["p.all.OUT"], 0xFFFB);
    EXPECT_EQ(sim["p.high.OUT"], 1);
    EXPECT_EQ(sim["p.pid.STATUS.6"], 1);
}

TEST(Wires, ADisabledBlockWritesOnlyItsEno) {
    Simulation sim(program("GO: {type: BOOL, init: true}, V: INT, OK: BOOL",
                           "reset: {type: MOVE, IN: 1, OUT: V}, m: {type: MOVE, EN: GO, IN: 7, OUT: V, ENO: OK}"));
    EXPECT_EQ(sim.until(0s)["V"], 7);
    EXPECT_EQ(sim["OK"], 1);
    EXPECT_EQ(sim.set("GO", 0).until(20ms)["V"], 1);
    EXPECT_EQ(sim["OK"], 0);
    EXPECT_EQ(sim["p.m.OUT"], 7);
}

TEST(Wires, ABlockInErrorWritesItsStatusAndIsCounted) {
    Simulation sim(program("X: {type: REAL, init: 4}, Y: REAL, S: WORD", "m: {type: MOVE, IN: X, OUT: Y, STATUS: S}"));
    sim.until(0s).set("X", NAN).until(40ms);
    EXPECT_EQ(sim["Y"], 4);
    EXPECT_EQ(sim["S"], 2);
    EXPECT_EQ(sim["sys.blocks_in_error"], 1);
    EXPECT_EQ(sim.set("X", 5).until(60ms)["Y"], 5);
    EXPECT_EQ(sim["sys.blocks_in_error"], 0);
}

TEST(Wires, AnIntegerOverflowStillReachesItsVariable) {
    Simulation sim(program("N: {type: SINT, init: 127}", "a: {type: ADD, IN1: N, IN2: 1, OUT: N}"));
    EXPECT_EQ(sim.until(0s)["N"], -128);
    EXPECT_EQ(sim["p.a.ENO"], 0);
}

TEST(Wires, ANanInAnInOutsVariableGivesWayToItsLastValue) {
    Simulation sim(program("OUT: {type: REAL, init: 30}", "pi: {type: PI_B, OUT: OUT}"));
    EXPECT_EQ(sim.until(0s).set("OUT", NAN).until(20ms)["p.pi.STATUS"], 2);
    EXPECT_EQ(sim.until(40ms)["p.pi.STATUS"], 0);
    EXPECT_EQ(sim["OUT"], 30);
}

TEST(Wires, AnInOutThatIsASettingAlsoTakesALiteralOrALink) {
    Simulation sim(program("SP: {type: REAL, init: 0.75}",
                           "fixed: {type: PID_S7200, SP: 0.25}, linked: {type: PID_S7200, SP: fixed.OUT},"
                           "shared: {type: PID_S7200, SP: SP}"));
    sim.until(0s);
    EXPECT_EQ(sim["p.fixed.OUT"], 0.25);
    EXPECT_EQ(sim["p.linked.OUT"], 0.25);
    EXPECT_FALSE(point(sim.plc.application(), "p.linked.SP").writable());
    EXPECT_EQ(sim.set("p.shared.SP", 0.5).until(20ms)["SP"], 0.5);
}

TEST(Structures, BlocksShareAStructureVariable) {
    Simulation sim(program("T: {type: Para_PID, init: {gain: 2}}",
                           "a: {type: PID, SP: 10, PARA: T}, b: {type: PID, SP: 20, PARA: T}"));
    EXPECT_EQ(sim.until(0s)["p.a.Y"], 20);
    sim.set("T.gain", 3).until(20ms);
    EXPECT_EQ(sim["p.a.Y"], 30);
    EXPECT_EQ(sim["p.b.Y"], 60);
    EXPECT_EQ(sim["T.ymax"], 100);
}

TEST(Structures, EachMemberIsWiredLikeAPin) {
    Simulation sim(program("AUTO: BOOL, DEV: REAL",
                           "pid: {type: PID, MODE: {man: NOT AUTO}, YMAN: 12},"
                           "ff: {type: PIDFF, PV: 8, SP: 5, INFO: {dev: DEV}}"));
    EXPECT_EQ(sim.until(0s)["p.pid.Y"], 12);
    EXPECT_EQ(sim["DEV"], 3);
}

TEST(Structures, OutputLimitsDefaultToTheOutputScale) {
    Simulation sim(program("TOP: {type: REAL, init: 400}, T: {type: Para_PIDFF, init: {out_inf: -5}}",
                           "a: {type: PIDFF, PARA: {out_inf: -50, out_sup: TOP}},"
                           "b: {type: PIDFF, PARA: {out_max: 80, out_sup: 200}}"));
    sim.until(0s);
    EXPECT_EQ(sim["p.a.PARA.out_min"], -50);
    EXPECT_EQ(sim["p.a.PARA.out_max"], 400);
    EXPECT_EQ(sim["p.b.PARA.out_max"], 80);
    EXPECT_EQ(sim["T.out_min"], -5);
}

TEST(Generics, TakeTheNarrowestTypeThatHoldsTheirInputs) {
    const auto type = [](const std::string& pins) {
        return type_of_point(program("I: INT, U: UINT, R: REAL, L: LREAL", "a: {type: ADD, " + pins + "}"), "p.a.OUT");
    };
    EXPECT_EQ(type("IN1: I, IN2: 1"), Type::INT);
    EXPECT_EQ(type("IN1: I, IN2: 1, OUT: R"), Type::INT);
    EXPECT_EQ(type("IN1: I, IN2: U"), Type::DINT);
    EXPECT_EQ(type("IN1: I, IN2: 100000"), Type::DINT);
    EXPECT_EQ(type("IN1: I, IN2: 0.5"), Type::REAL);
    EXPECT_EQ(type("IN1: R, IN2: L"), Type::LREAL);
    EXPECT_EQ(type("IN1: 1s, IN2: 0"), Type::TIME);
    EXPECT_EQ(type("IN1: SINT#1, IN2: 2"), Type::SINT);
}

TEST(Generics, BareLiteralsTakeTheTypeOfTheirUse) {
    const std::string yaml = program("L: LREAL, B: BOOL",
                                     "l: {type: MOVE, IN: 0.1, OUT: L}, b: {type: MOVE, IN: 1, OUT: B},"
                                     "read: {type: ADD, IN1: 1, IN2: 2}, lag: {type: LAG, X: read.OUT},"
                                     "whole: {type: ADD, IN1: 1, IN2: 2}, real: {type: ADD, IN1: 1, IN2: 2.5}");
    EXPECT_EQ(Simulation(yaml).until(0s)["L"], 0.1);
    EXPECT_EQ(type_of_point(yaml, "p.b.OUT"), Type::BOOL);
    EXPECT_EQ(type_of_point(yaml, "p.read.OUT"), Type::REAL);
    EXPECT_EQ(type_of_point(yaml, "p.whole.OUT"), Type::DINT);
    EXPECT_EQ(type_of_point(yaml, "p.real.OUT"), Type::REAL);
}

TEST(Generics, ABareLiteralHasRoomToShift) {
    EXPECT_EQ(Simulation(program("N: {type: INT, init: 20}", "s: {type: SHL, IN: 1, N: N}")).until(0s)["p.s.OUT"],
              1 << 20);
}

TEST(Names, ABlockAVariableAndAProgramMayShareOne) {
    Simulation sim(program("p: {type: INT, init: 4}", "p: {type: ADD, IN1: p, IN2: 1}, q: {type: MOVE, IN: P.out}"));
    EXPECT_EQ(sim.until(0s)["p.q.OUT"], 5);
    EXPECT_EQ(sim["p.p.OUT"], 5);
    EXPECT_EQ(sim["p"], 4);
}

TEST(Simulations, RunOnlyWhenAsked) {
    const std::string yaml =
        "variables: {PV: INT}\nprograms: {s: {simulation: true, blocks: {m: {type: MOVE, IN: 9, OUT: PV}}}}";
    EXPECT_EQ(Simulation(yaml).until(1s)["PV"], 9);
    EXPECT_EQ(Simulation(yaml, Mode::plant).until(1s)["PV"], 0);
    EXPECT_FALSE(point(load(yaml).application, "PV").writable());
    EXPECT_TRUE(point(load(yaml, Mode::plant).application, "PV").writable());
}

}  // namespace
}  // namespace takt::wiring_test
