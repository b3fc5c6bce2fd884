/// The variants that the loader picks for the standard functions whose pins differ in type.

#include <gtest/gtest.h>

#include "tests/support/simulation.hpp"

namespace takt::iec_variants_test {
namespace {

/// One block `a`, beside a variable of each type that the tests need.
std::string loop_with(const std::string& block) {
    return "variables: {I: {type: INT, init: 3}, U: {type: ULINT, init: 2}, R: {type: REAL, init: 300.5},"
           " W: {type: WORD, init: 16#8001}, T: {type: TIME, init: 6s}, COUNT: UDINT}\n"
           "programs: {p: {blocks: {a: {" +
           block + "}}}}";
}

void expect_out(const std::string& block, Type type, double value) {
    Simulation sim(loop_with(block));
    EXPECT_EQ(point(sim.project.application, "p.a.OUT").type, type) << block;
    EXPECT_EQ(sim.until(0s)["p.a.OUT"], value) << block;
}

TEST(IecVariants, ATimeIsScaledByAnyNumber) {
    expect_out("type: MUL, IN1: T, IN2: R", Type::TIME, 1803);
    expect_out("type: MUL, IN1: T, IN2: I, IN3: 0.5", Type::TIME, 9);
    expect_out("type: MUL, IN1: 1s, IN2: U", Type::TIME, 2);
    expect_out("type: DIV, IN1: T, IN2: 4", Type::TIME, 1.5);
}

TEST(IecVariants, NumbersMeetInTheNarrowestTypeThatHoldsThem) {
    expect_out("type: MUL, IN1: I, IN2: R", Type::REAL, 901.5);
    expect_out("type: MUL, IN1: 0, IN2: I", Type::INT, 0);
    expect_out("type: DIV, IN1: I, IN2: 2", Type::INT, 1);
    expect_out("type: DIV, IN1: I, IN2: 2.0", Type::REAL, 1.5);
}

TEST(IecVariants, AnExponentCountOrSelectorLeavesTheTypeAlone) {
    expect_out("type: EXPT, IN1: R, IN2: U", Type::REAL, 300.5 * 300.5);
    expect_out("type: EXPT, IN1: 2, IN2: I", Type::REAL, 8);
    expect_out("type: SHL, IN: W, N: I", Type::WORD, 8);
    expect_out("type: MUX, K: I, IN0: T, IN3: 1s", Type::TIME, 1);
}

TEST(IecVariants, TruncTakesTheRoomiestIntegerThatItsReaderAllows) {
    expect_out("type: TRUNC, IN: R", Type::DINT, 300);
    expect_out("type: TRUNC, IN: R, OUT: COUNT", Type::UDINT, 300);
    expect_out("type: TRUNC, IN: R, OUT: R", Type::INT, 300);
}

TEST(IecVariants, ACounterTakesTheTypeOfPvOrElseOfItsCount) {
    const auto type = [](const std::string& pins) {
        return point(load(loop_with("type: CTU, " + pins)).application, "p.a.CV").type;
    };
    EXPECT_EQ(type("PV: I"), Type::INT);
    EXPECT_EQ(type("PV: 10, CV: COUNT"), Type::UDINT);
    EXPECT_EQ(type("PV: 10"), Type::DINT);
}

}  // namespace
}  // namespace takt::iec_variants_test
