#include "tests/blocks/schneider/clc_pro/twins.hpp"

namespace takt::comp_pid_test {
namespace {

const bool stated = state_contract("COMP_PID", pid_contract({{"PARA.gain", 2}, {"PARA.ti", 1min}, {"PARA.td", 2s}}));

/// A run with OFF and OFF_N on one variable. Returns Y.
double run_with_offset(Rig& pid, Time dt = 0s) { return pid.run(dt).set("OFF", pid["OFF_N"])["Y"]; }

TEST(CompPid, WithoutItsExtrasIsPid) {
    const std::initializer_list<PinValue> tuning{{"PARA.gain", 2}, {"PARA.ti", 5s}, {"PARA.td", 1s}};
    expect_twins(Rig("COMP_PID", tuning).set("OFF", 30), Rig("PID", tuning),
                 {{"SP", "SP", 30, 70},
                  {"PV", "PV", 30, 70},
                  {"YMAN", "YMAN", -20, 120},
                  {"FEED_FWD", "FEED_FWD", 0, 40},
                  {"MODE.man", "MODE.man", 0, 0.1},
                  {"MODE.halt", "MODE.halt", 0, 0.1},
                  {"MODE.d_on_pv", "MODE.d_on_pv", 0, 0.5},
                  {"PARA.td_lag", "PARA.td_lag", 0, 1}},
                 {"Y", "ERR"});
}

TEST(CompPid, ResetOutranksManualHaltAndCascadeInThatOrder) {
    Rig pid("COMP_PID", {{"SP", 10}, {"SP_CAS", 20}, {"YMAN", 30}, {"YRESET", 40}});
    EXPECT_EQ(pid.set("MODE.bump", true).run()["Y"], 10);
    EXPECT_EQ(pid.status(), bits(11));
    for (const auto& [mode, y, bit] :
         {std::tuple{"MODE.cascade", 20, 12}, {"MODE.halt", 20, 10}, {"MODE.man", 30, 9}, {"MODE.r", 40, 8}}) {
        EXPECT_EQ(pid.set(mode, true).run()["Y"], y) << mode;
        EXPECT_EQ(pid.status(), bits(bit)) << mode;
    }
    EXPECT_EQ(pid.set("YRESET", 140).run()["Y"], 100);
    EXPECT_EQ(pid.status(), bits(8, Status::at_high_limit));
}

TEST(CompPid, RampsSpButNotSpCasAndOffersPvToTheOuterController) {
    Rig pid("COMP_PID", {{"SP", 10}, {"PV", 3}, {"SP_CAS", 50}, {"PARA.rate_sp", -2}});
    EXPECT_EQ(pid.run()["ERR"], 10 - 3);
    EXPECT_EQ(pid.set("SP", 20).run(1s).run(2s)["ERR"], 16 - 3);
    EXPECT_EQ(pid["SP_CAS_N"], 3);
    EXPECT_EQ(pid.set("MODE.cascade", true).run()["ERR"], 50 - 3);
    EXPECT_EQ(pid["SP_CAS_N"], 50);
    EXPECT_EQ(pid.set("MODE.cascade", false).run(1s)["ERR"], 48 - 3);
    EXPECT_EQ(pid.run(1min)["ERR"], 20 - 3);
}

TEST(CompPid, EntersCascadeWithoutABumpAndThenAnswersSpCas) {
    for (const bool from_manual : {false, true}) {
        for (const bool integrates : {false, true}) {
            Rig pid("COMP_PID", {{"SP", 40}, {"PV", 30}, {"SP_CAS", 30}, {"YMAN", 60}, {"FEED_FWD", 50}});
            pid.set({{"PARA.ti", 1h}, {"PARA.td", 1s}, {"MODE.en_i", integrates}, {"MODE.man", from_manual}});
            EXPECT_EQ(run_with_offset(pid), 60);
            EXPECT_EQ(run_with_offset(pid.set({{"MODE.man", false}, {"MODE.cascade", true}}), 1s), 60);
            EXPECT_NEAR(run_with_offset(pid.set("SP_CAS", 32), 1s), 60 + 2 + 2, 1e-3);
        }
    }
}

TEST(CompPid, RampsToYmanEvenInStepsThatARealCannotShow) {
    Rig pid("COMP_PID", {{"SP", 50}, {"YMAN", 80}, {"PARA.rate_man", 4}});
    EXPECT_EQ(pid.run().set("MODE.man", true).run(2s)["Y"], 58);
    EXPECT_NEAR(pid.set("PARA.rate_man", 1e-4).run_for(10s)["Y"], 58.001, 1e-5);
}

TEST(CompPid, YmanNFollowsYOnlyWithYmancAndOutsideManual) {
    Rig pid("COMP_PID", {{"SP", 50}, {"YMAN", 80}, {"PARA.rate_man", 1}});
    EXPECT_EQ(pid.run()["YMAN_N"], 80);
    EXPECT_EQ(pid.set("MODE.ymanc", true).run()["YMAN_N"], 50);
    EXPECT_EQ(pid.set("MODE.man", true).run()["YMAN_N"], 80);
}

TEST(CompPid, ReducesTheErrorInsideTheDeadZone) {
    Rig pid("COMP_PID", {{"PARA.db", 4}, {"PARA.gain_red", 0.25}, {"OFF", 50}});
    for (const auto& [error, counted] : {std::pair{2, 0.5}, {4, 1}, {10, 7}, {-10, -7}}) {
        EXPECT_EQ(pid.set("SP", error).run()["Y"], 50 + counted);
        EXPECT_EQ(pid["ERR"], error);
    }
}

TEST(CompPid, DeltAwMovesTheAntiWindupLimits) {
    Rig pid("COMP_PID", {{"SP", 30}, {"PARA.ti", 1s}, {"PARA.delt_aw", 20}});
    EXPECT_EQ(pid.run_for(10s)["Y"], 100);
    EXPECT_EQ(pid.set("SP", 5).run(0s)["Y"], 120 - 25);
    EXPECT_EQ(pid.set("PARA.delt_aw", -10).run_for(10s)["Y"], 90);
    EXPECT_EQ(pid.set("PARA.delt_aw", -70).run()["Y"], 50);
    EXPECT_EQ(pid.status(), bits(11, Status::clipped));
}

TEST(CompPid, HaltAwStopsTheIntegralAtALimitWithoutPullingItBack) {
    for (const bool halts : {false, true}) {
        Rig pid("COMP_PID", {{"SP", 30}, {"PARA.ti", 1s}, {"MODE.halt_aw", halts}});
        pid.run_for(10s).set("SP", 80).run_for(10s);
        EXPECT_NEAR(pid.set("SP", 10).run(0s)["Y"], 10 + (halts ? 70 : 20), 1e-5);
    }
}

TEST(CompPid, ChangesOfTuningLeaveYWhereItIs) {
    for (const bool integrates : {false, true}) {
        Rig pid("COMP_PID", {{"PARA.ti", 10s}, {"PARA.td", 1s}, {"PARA.td_lag", 1s}, {"OFF", 20}});
        pid.set("MODE.en_i", integrates).run().set("SP", 10);
        const double y = integrates ? 10 + 0.5 + 5 : 10 + 20 + 5;
        EXPECT_NEAR(run_with_offset(pid, 1s), y, 1e-5);
        for (const PinValue& change : {PinValue{"PARA.gain", 3},
                                       {"MODE.en_d", false},
                                       {"MODE.en_i", !integrates},
                                       {"MODE.en_p", false},
                                       {"MODE.en_i", integrates},
                                       {"MODE.en_p", true}}) {
            EXPECT_NEAR(run_with_offset(pid.set(change.pin, change.value)), y, 1e-5) << change.pin;
            EXPECT_NEAR(run_with_offset(pid), y, 1e-5) << change.pin;
        }
    }
}

TEST(CompPid, WithoutAnIntegralTheOffsetMakesTheReturnFromManualBumplessUnlessBumpIsSet) {
    for (const bool bump : {false, true}) {
        Rig pid("COMP_PID", {{"SP", 10}, {"OFF", 5}, {"FEED_FWD", 2}, {"YMAN", 60}, {"MODE.bump", bump}});
        EXPECT_EQ(run_with_offset(pid.set("MODE.man", true)), 60);
        EXPECT_EQ(run_with_offset(pid.set("MODE.man", false)), bump ? 17 : 60);
        EXPECT_EQ(run_with_offset(pid.set("PARA.gain", 2)), bump ? 27 : 60);
    }
}

}  // namespace
}  // namespace takt::comp_pid_test
