#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/simulation.hpp"

namespace takt::expressions_test {
namespace {

std::string program(const std::string& blocks) {
    return R"(
variables: {A: {type: REAL, init: 3}, B: {type: REAL, init: 8}, I: {type: INT, init: 7}, Z: INT, W: {type: WORD, init: 16#0F},
            T: {type: TIME, init: 4s}, YES: {type: BOOL, init: true}, NO: BOOL, R: REAL, N: INT, Q: BOOL, V: WORD, D: TIME}
programs: {p: {blocks: {)" +
           blocks + "}}}";
}

void expect_values(const std::string& variable, const std::vector<std::pair<std::string, double>>& cases) {
    for (const auto& [text, expected] : cases) {
        Simulation sim(program(fmt::format("m: {{type: MOVE, IN: '{}', OUT: {}}}", text, variable)));
        EXPECT_FLOAT_EQ(static_cast<float>(sim.until(0s)[variable]), static_cast<float>(expected)) << text;
        EXPECT_EQ(sim["p.m.STATUS"], 0) << text;
    }
}

TEST(Expressions, ArithmeticHasIecPrecedence) {
    expect_values("R", {{"(A + B) / 2", 5.5},
                        {"A + B / 2", 7},
                        {"B - A - 1", 4},
                        {"B / 2 / 2", 2},
                        {"2 * A ** 2", 18},
                        {"A ** 2 ** 2", 81},
                        {"-A + B", 5},
                        {"B * -A", -24},
                        {"(-A) ** 2", 9},
                        {"B ** -1", 0.125},
                        {"A-1.5e-1", 2.85},
                        {"LIMIT(0, A * B, 10)", 10},
                        {"max(A, B, 1)", 8},
                        {"SQRT(2) * A", 3 * std::sqrt(2.0)},
                        {"ABS(A - B)", 5}});
}

TEST(Expressions, LogicHasIecPrecedence) {
    expect_values("Q", {{"YES OR NO AND NO", 1},
                        {"YES XOR YES AND NO", 1},
                        {"YES OR YES XOR YES", 1},
                        {"NOT NO AND NO", 0},
                        {"NOT (YES & NO)", 1},
                        {"A + 5 >= B", 1},
                        {"A < B = YES", 1},
                        {"A <> 3 or W.3", 1},
                        {"T > T#3s and not NO", 1}});
    expect_values("V", {{"W AND 16#3C OR 16#100", 0x10C}, {"SHL(W, 4)", 0xF0}});
}

TEST(Expressions, IntegersStayIntegersAndBareLiteralsTakeTheTypeOfTheirUse) {
    expect_values("N", {{"I / 2", 3},
                        {"7 / 2", 3},
                        {"I MOD 4 * 2", 6},
                        {"16#1E+I", 37},
                        {"REAL_TO_INT(A * 1.9)", 6},
                        {"SEL(YES, 1, 2) + I", 9}});
    expect_values("R", {{"I / 2", 3},
                        {"I / 2.0", 3.5},
                        {"7 / 2", 3.5},
                        {"A + 2 * 3", 9},
                        {"SEL(NO, 100, 0) + A", 103},
                        {"I * SEL(YES, 1, 0.5)", 3.5}});
    expect_values("D", {{"T / 2 + 500ms", 2.5}, {"T * A", 12}, {"T + T#-1s", 3}, {"-T", -4}});
}

TEST(Expressions, APinInOneIsALinkAndVariablesAreReadJustBeforeTheBlock) {
    Simulation sim(program("sum: {type: ADD, IN1: 2 * N, IN2: late.OUT + 1}, late: {type: MOVE, IN: 5, OUT: N}"));
    EXPECT_EQ(sim.until(0s)["p.sum.OUT"], 2 * 5 + 5 + 1);
}

TEST(Expressions, GoOnEnAndOnMembers) {
    Simulation sim(program(
        "tick: {type: SAMPLETM, INTERVAL: T / 100}, n: {type: ADD, EN: tick.Q AND NOT NO, IN1: N, IN2: 1, OUT: N},"
        "pid: {type: PID, SP: 1, PARA: {gain: A * 2}}"));
    EXPECT_THAT(sim.trace("N", 5), testing::ElementsAre(1, 1, 2, 2, 3));
    EXPECT_EQ(sim["p.pid.Y"], 6);
}

TEST(Expressions, AnErrorInOneIsTheBlocksError) {
    Simulation sim(
        program("m: {type: MOVE, IN: I / Z + 1, OUT: N}, guarded: {type: MOVE, EN: Z <> 0, IN: I / Z},"
                "by_en: {type: MOVE, EN: I / Z > 100}"));
    sim.until(0s);
    EXPECT_THAT(
        (std::array{sim["p.m.STATUS"], sim["p.m.ENO"], sim["N"], sim["p.guarded.STATUS"], sim["p.by_en.STATUS"]}),
        testing::ElementsAre(4, 0, 0, 0, 4));
    EXPECT_EQ(sim["sys.blocks_in_error"], 2);
    EXPECT_EQ(sim.set("Z", 2).until(20ms)["N"], 4);
    EXPECT_EQ(sim["p.m.STATUS"], 0);
    EXPECT_EQ(sim["sys.blocks_in_error"], 0);
}

TEST(Expressions, AnOverflowNeverReachesTheBlock) {
    Simulation sim(program("m: {type: MOVE, IN: I * 10000, OUT: N}"));
    EXPECT_EQ(sim.until(0s)["p.m.STATUS"], 8);
    EXPECT_EQ(sim["N"], 0);
}

}  // namespace
}  // namespace takt::expressions_test
