#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/random_inputs.hpp"

namespace takt::setpoints_test {
namespace {

const Contract limited{.limits = {{"SP", "PARA.sp_min", "PARA.sp_max"}}};
const bool stated = state_contract("RATIO", limited) && state_contract("SP_SEL", limited);

TEST(Ramp, RisesAtIncRateWithUnevenScansAndIsThenDone) {
    Rig ramp("RAMP", {{"RSP", 20}, {"PARA.inc_rate", 4}});
    ramp.run();
    RandomInputs random(1);
    for (Time now{}; now < 6s;) {
        const Time dt = random.dt();
        now += dt;
        ASSERT_NEAR(ramp.run(dt)["SP"], std::min(4 * to_seconds(now), 20.0), 1e-5);
        ASSERT_EQ(ramp.is("DONE"), now >= 5s);
    }
    EXPECT_EQ(ramp.set("RSP", -3).run()["SP"], -3) << "dec_rate = 0 jumps";
}

TEST(Ramp, StartsFromTheTrackedValueAndKeepsTinySteps) {
    Rig ramp("RAMP", {{"TR_S", true}, {"TR_I", 500}, {"RSP", 500}, {"PARA.dec_rate", 0.001}});
    EXPECT_FALSE(ramp.run().is("DONE"));
    EXPECT_NEAR(ramp.set({{"TR_S", false}, {"RSP", 0}}).run_for(10s)["SP"], 499.99, 1e-4);
}

TEST(Ramp, DoesNotLeapAfterALongPause) {
    Rig ramp("RAMP", {{"RSP", 100}, {"PARA.inc_rate", 1}});
    ramp.run().run(1s).set("EN", false).run(1min);
    EXPECT_EQ(ramp.set("EN", true).run(1s)["SP"], 2);
    EXPECT_EQ(ramp.status(), bits(Status::clipped));
}

TEST(Ratio, ScalesTheLeadingValueByTheLocalOrRemoteRatioWithinLimits) {
    Rig ratio("RATIO", {{"PV", 35}, {"PV_TRACK", 20}, {"K", 2}, {"RK", 5}, {"PARA.bias", 5}, {"PARA.k_max", 3}});
    EXPECT_EQ(ratio.run()["SP"], 45);
    EXPECT_EQ(ratio["KACT"], 1.5);
    EXPECT_EQ(ratio.status(), 0);
    EXPECT_EQ(ratio.set("K_RK", true).run()["SP"], 65);
    EXPECT_EQ(ratio.set("PV_TRACK", 40).run()["SP"], 100);
    EXPECT_EQ(ratio.status(), bits(Status::clipped, Status::at_high_limit));
}

TEST(Ratio, SpFollowsALeadingFlowThatStops) {
    for (const double flow : {0.0, 1e-40}) {
        Rig ratio("RATIO", {{"PV", 30}, {"PV_TRACK", 20}});
        EXPECT_NEAR(ratio.run().set("PV_TRACK", flow).run()["SP"], 0, 1e-30);
        EXPECT_EQ(ratio["KACT"], 1.5);
        EXPECT_TRUE(ratio.is("ENO"));
    }
}

TEST(SpSel, RampsToRemoteThenFollowsItAndStaysThereInLocal) {
    Rig select("SP_SEL", {{"SP", 40}, {"RSP", 30}, {"PARA.rate", 4}});
    EXPECT_EQ(select.run()["SP"], 40);
    EXPECT_EQ(select.set("SP_RSP", true).run(1s)["SP"], 36);
    EXPECT_EQ(select.run(2s)["SP"], 30);
    EXPECT_EQ(select.set("RSP", 80).run()["SP"], 80);
    EXPECT_EQ(select["LSP_MEM"], 40);
    EXPECT_EQ(select.set("SP_RSP", false).run()["SP"], 80);
}

TEST(SpSel, WithBumpTheChangeToLocalLoadsLspMem) {
    Rig select("SP_SEL", {{"SP", 40}, {"RSP", 30}, {"PARA.bump", true}});
    EXPECT_EQ(select.run().set("SP_RSP", true).run()["SP"], 30);
    EXPECT_EQ(select.set("SP_RSP", false).run()["SP"], 40);
    select.set("SP_RSP", true).run().set("LSP_MEM", 55).run();
    EXPECT_EQ(select.set("SP_RSP", false).run()["SP"], 55);
}

TEST(SpSel, TracksPvOnlyInLocalAndManual) {
    Rig select("SP_SEL", {{"PV", 12}, {"RSP", 130}, {"PARA.track", true}});
    EXPECT_EQ(select.run()["SP"], 12);
    EXPECT_EQ(select.set({{"MA_I", true}, {"PV", 20}}).run()["SP"], 12);
    EXPECT_EQ(select.set({{"MA_I", false}, {"SP_RSP", true}}).run()["SP"], 100);
    EXPECT_EQ(select.status(), bits(Status::at_high_limit));
}

TEST(SpSel, AFirstRunInRemoteDoesNotRamp) {
    EXPECT_EQ(Rig("SP_SEL", {{"SP_RSP", true}, {"RSP", 30}, {"PARA.rate", 1}}).run()["SP"], 30);
}

}  // namespace
}  // namespace takt::setpoints_test
