#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/sweep.hpp"

namespace takt::mathematics_test {
namespace {

const bool stated = state_contract(
    "COMP_DB", {.invariant = [](const Rig& comp) { return comp["GREATER"] + comp["EQUAL"] + comp["LESS"] == 1; }});

TEST(CompDb, LeavesEqualOutsideTheBandAndReturnsInsideTheHysteresis) {
    const Rig comp("COMP_DB", {{"IN2", 50}, {"DBAND", 5}, {"HYST", 2}});
    EXPECT_EQ(sweep(comp, "IN1", {55, 56, 54, 53, 55, 56, 46}, "GREATER"), "0110010");
    EXPECT_EQ(sweep(comp, "IN1", {45, 44, 46, 47, 45, 44, 54}, "LESS"), "0110010");
}

TEST(CompDb, WithoutABandIsAPlainComparison) {
    Rig comp("COMP_DB", {{"IN2", 1}});
    EXPECT_EQ(sweep(comp, "IN1", {1.001, 1, 0.999, 1}, "EQUAL"), "0101");
    EXPECT_EQ(sweep(comp.set("HYST", 3), "IN1", {1.001, 1, 0.999, 1}, "EQUAL"), "0101");
    EXPECT_EQ(comp.run().status(), bits(Status::clipped));
}

TEST(KSqrt, IsZeroUnderTheCutoffAndUnderZero) {
    Rig root("K_SQRT", {{"K", 10}, {"CUTOFF", 4}});
    EXPECT_EQ(root.set("IN", 4).run()["OUT"], 20);
    EXPECT_EQ(root.set("IN", 3.9).run()["OUT"], 0);
    EXPECT_EQ(root.set("IN", 81).run()["OUT"], 90);
    EXPECT_EQ(root.set({{"IN", -1}, {"CUTOFF", -5}}).run()["OUT"], 0);
}

TEST(MuldivW, FollowsItsEquationAndHoldsOnADivisionByZero) {
    Rig muldiv("MULDIV_W", {{"IN1", 2}, {"IN2", 3}, {"IN3", 5}, {"PARA.k", 4}});
    muldiv.set({{"PARA.c1", 1}, {"PARA.c2", 2}, {"PARA.c3", 3}, {"PARA.c4", 10}});
    EXPECT_EQ(muldiv.run()["OUT"], 4.0 * 3 * 5 / 8 + 10);
    EXPECT_EQ(muldiv.set("IN3", -3).run()["OUT"], 17.5);
    EXPECT_EQ(muldiv.status(), bits(Status::division_by_zero));
}

TEST(SumW, WeighsEachTermAndKeepsASmallOneBetweenLargeOnes) {
    Rig sum("SUM_W", {{"IN1", 1e9}, {"IN2", 1}, {"IN3", -1e9}});
    EXPECT_EQ(sum.run()["OUT"], 1);
    sum.set({{"IN1", 100}, {"IN2", 10}, {"IN3", 1}, {"PARA.k1", 2}, {"PARA.k2", 3}, {"PARA.k3", 4}, {"PARA.c1", 0.5}});
    EXPECT_EQ(sum.run()["OUT"], 234.5);
}

}  // namespace
}  // namespace takt::mathematics_test
