#include <gtest/gtest.h>

#include <cmath>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/random_inputs.hpp"

namespace takt::flow_and_scaling_test {
namespace {

const bool stated =
    state_contract("SCALING", {.limits = {{"OUT", "PARA.out_min", "PARA.out_max",
                                           [](const Rig& scaling) { return scaling.is("PARA.clip"); }}}}) &&
    state_contract("TOTALIZER", {.invariant = [](const Rig& total) {
                       const double thld = total["PARA.thld"];
                       return thld <= 0 || (total["OUT"] >= 0 && total["OUT"] <= thld);
                   }});

TEST(Scaling, ExtrapolatesUnlessItClips) {
    Rig scaling("SCALING", {{"PARA.in_min", 4}, {"PARA.in_max", 20}, {"PARA.out_min", -50}, {"PARA.out_max", 150}});
    EXPECT_EQ(scaling.set("IN", 8).run()["OUT"], 0);
    EXPECT_EQ(scaling.set("IN", 24).run()["OUT"], 200);
    EXPECT_EQ(scaling.status(), 0);
    EXPECT_EQ(scaling.set("PARA.clip", true).run()["OUT"], 150);
    EXPECT_EQ(scaling.status(), bits(Status::clipped));
}

TEST(Scaling, TakesADownwardScaleAndHoldsOnAnEmptyOne) {
    Rig scaling("SCALING", {{"PARA.in_min", 10}, {"PARA.in_max", 0}, {"PARA.clip", true}, {"IN", 2.5}});
    EXPECT_EQ(scaling.run()["OUT"], 75);
    EXPECT_EQ(scaling.set("PARA.in_max", 10).run()["OUT"], 75);
    EXPECT_EQ(scaling.status(), bits(Status::empty_scale));
}

TEST(Mflow, AppliesEachCorrectionOnlyWhenEnabled) {
    Rig flow("MFLOW", {{"IN", 25}, {"PRES", 2}, {"TEMP", 26.85}, {"PARA.k", 4}, {"PARA.pu", 1}});
    EXPECT_EQ(flow.run()["OUT"], 4 * 25);
    EXPECT_EQ(flow.set("PARA.en_pres", true).run()["OUT"], 4 * 25 * 3);
    EXPECT_NEAR(flow.set("PARA.en_temp", true).run()["OUT"], 4.0 * 25 * 3 / 300, 1e-6);
    EXPECT_NEAR(flow.set("PARA.en_sqrt", true).run()["OUT"], 4 * std::sqrt(25.0 * 3 / 300), 1e-6);
    flow.set({{"PARA.pr_pa", true}, {"PARA.tc_tf", true}, {"TEMP", 40.33}});
    EXPECT_NEAR(flow.run()["OUT"], 4 * std::sqrt(25.0 * 2 / 500), 1e-6);
    EXPECT_EQ(flow.status(), 0);
}

TEST(Mflow, ReportsWhatIsNotPhysical) {
    Rig flow("MFLOW", {{"IN", -1}, {"PARA.en_sqrt", true}, {"PARA.en_temp", true}});
    EXPECT_EQ(flow.run()["OUT"], 0);
    EXPECT_EQ(flow.status(), bits(Status::clipped));
    EXPECT_EQ(flow.set({{"IN", 1}, {"PARA.en_pres", true}}).run().status(), bits(Status::clipped)) << "no pu";
    EXPECT_EQ(flow.set("TEMP", -273.15).run().status(), bits(Status::division_by_zero));
}

Rig totalizer(double flow) { return Rig("TOTALIZER", {{"IN", flow}, {"PARA.thld", 10}}).run(); }

TEST(Totalizer, CountsBatchesAndCarriesTheRest) {
    Rig total = totalizer(4);
    EXPECT_FALSE(total.run(2s).is("INFO.done"));
    EXPECT_TRUE(total.run(500ms).is("INFO.done"));
    EXPECT_FALSE(total.run(1s).is("INFO.done"));
    EXPECT_EQ(total.run(7s)["OUT"], 2);
    EXPECT_EQ(total["INFO.cter"], 4);
    EXPECT_EQ(total["INFO.outc"], 42);
    EXPECT_EQ(total.set("PARA.inc_dec", true).run(250ms)["OUT"], 7);
    EXPECT_EQ(total["INFO.outc"], 43);
}

TEST(Totalizer, LosesNothingOfASmallFlowOnALargeTotalAtUnevenScans) {
    Rig total("TOTALIZER", {{"IN", 0.01}, {"PARA.thld", 1e6}, {"TR_S", true}, {"TR_I", 5e5}});
    total.run().set("TR_S", false);
    RandomInputs random(1);
    Time now{};
    while (now < 5min) {
        const Time dt = random.dt();
        now += dt;
        total.run(dt);
    }
    EXPECT_NEAR(total["OUT"], 5e5 + 0.01 * to_seconds(now), 0.02);
}

TEST(Totalizer, IgnoresAFlowUnderTheCutoffOrUnderZero) {
    EXPECT_EQ(totalizer(-1).run(1s)["OUT"], 0);
    EXPECT_EQ(totalizer(1).set("PARA.cutoff", 2).run(1s).set("IN", 2).run(1s)["OUT"], 2);
}

TEST(Totalizer, TrackingOutranksResetWhichOutranksHold) {
    Rig total = totalizer(4).run(3s);
    EXPECT_EQ(total.set("MODE.hold", true).run(1s)["INFO.outc"], 12);
    EXPECT_EQ(total.set("MODE.rst", true).run(1s)["INFO.outc"], 0);
    EXPECT_EQ(total.set({{"TR_S", true}, {"TR_I", 37}}).run(1s)["OUT"], 7);
    EXPECT_EQ(total["INFO.cter"], 3);
    EXPECT_FALSE(total.is("INFO.done"));
}

TEST(Totalizer, ReportsAFullCounterAndAMissingThreshold) {
    Rig total = totalizer(10).run(70'000s).run(500ms);
    EXPECT_EQ(total["INFO.cter"], 65535);
    EXPECT_EQ(total["OUT"], 5);
    EXPECT_EQ(total.status(), bits(Status::at_high_limit));
    EXPECT_EQ(total.set("PARA.thld", 0).run(100ms)["OUT"], 5);
    EXPECT_EQ(total.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::flow_and_scaling_test
