#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"

namespace takt::ms_splrg_test {
namespace {

const Contract station{.limits = {{"OUT", "PARA.out_min", "PARA.out_max"}}};
const bool stated =
    state_contract("MS", station) && state_contract("MS_DB", station) &&
    state_contract(
        "SPLRG", {.limits = {{"OUT1", "PARA.out1_inf", "PARA.out1_sup"}, {"OUT2", "PARA.out2_inf", "PARA.out2_sup"}}});

TEST(Ms, ForcPicksTheSwitchAndTrackingOutranksBoth) {
    for (const char* block : {"MS", "MS_DB"}) {
        for (int pins = 0; pins < 8; ++pins) {
            Rig ms(block, {{"FORC", pins / 4}, {"MA_FORC", pins / 2 % 2}, {"MAN_AUTO", pins % 2}});
            const bool automatic = "01010011"[pins] == '1';
            EXPECT_EQ(ms.set({{"IN", 70}, {"OUT", 20}, {"TR_I", 5}}).run()["OUT"], automatic ? 70 : 20);
            EXPECT_EQ(ms.is("MA_O"), automatic);
            EXPECT_EQ(ms["OUTD"], 0);
            EXPECT_EQ(ms.set("TR_S", true).run()["OUT"], 5);
            EXPECT_FALSE(ms.is("MA_O"));
        }
    }
}

TEST(Ms, RampsBackToInAndThenFollowsFreely) {
    Rig ms("MS", {{"IN", 50}, {"OUT", 20}, {"PARA.inc_rate", 10}, {"PARA.dec_rate", 2}});
    EXPECT_EQ(ms.run().set("MAN_AUTO", true).run(500ms)["OUT"], 25);
    EXPECT_EQ(ms.run(2s)["OUTD"], 20);
    EXPECT_EQ(ms.run(1s)["OUT"], 50);
    EXPECT_EQ(ms.set("IN", 10).run()["OUT"], 10);
    ms.set({{"MAN_AUTO", false}, {"OUT", 30}}).run();
    EXPECT_EQ(ms.set("MAN_AUTO", true).run(1s)["OUT"], 28);
    EXPECT_EQ(ms.set("PARA.dec_rate", 0).run()["OUT"], 10);
}

TEST(Ms, BumplessRecomputesOutbiasEvenUnderAWire) {
    Rig ms("MS", {{"IN", 50}, {"OUT", 20}, {"PARA.use_bias", true}, {"PARA.bumpless", true}, {"PARA.outbias", 5}});
    EXPECT_EQ(ms.run().set("MAN_AUTO", true).run()["OUT"], 20);
    EXPECT_EQ(ms["PARA.outbias"], -30);
    EXPECT_EQ(ms.set({{"IN", 60}, {"PARA.outbias", 5}}).run()["OUT"], 30);
    EXPECT_EQ(ms.set("PARA.outbias", 6).run()["OUT"], 66);
    EXPECT_EQ(ms.set("PARA.use_bias", false).run()["OUT"], 60);
}

TEST(Ms, InManualOutdIsTakenBeforeTheLimit) {
    Rig ms("MS", {{"OUT", 100}});
    EXPECT_EQ(ms.run().set("OUT", 120).run()["OUTD"], 20);
    EXPECT_EQ(ms["OUT"], 100);
    EXPECT_EQ(ms.status(), bits(Status::at_high_limit));
    EXPECT_EQ(ms.run()["OUTD"], 0);
    EXPECT_EQ(ms.set({{"TR_S", true}, {"TR_I", 120}}).run()["OUTD"], 0);
}

TEST(MsDb, HoldsInsideTheDeadZoneButReachesItsLimits) {
    Rig ms("MS_DB", {{"MAN_AUTO", true}, {"PARA.dband", 2}});
    for (const auto& [in, out] : {std::pair{1, 1}, {50, 50}, {52, 50}, {48, 50}, {53, 53}, {99, 99}, {100, 100}}) {
        EXPECT_EQ(ms.set("IN", in).run()["OUT"], out) << in;
    }
    EXPECT_EQ(ms.set({{"MAN_AUTO", false}, {"OUT", 99}}).run()["OUT"], 99);
}

TEST(Splrg, OpensOneActuatorAfterTheOther) {
    Rig split("SPLRG");
    for (const auto& [in, out1, out2] :
         {std::array{-5, 0, 0}, {20, 40, 0}, {50, 100, 0}, {75, 100, 50}, {110, 100, 100}}) {
        EXPECT_EQ(split.set("IN", in).run()["OUT1"], out1);
        EXPECT_EQ(split["OUT2"], out2);
    }
}

TEST(Splrg, SwappedThresholdsGiveAFallingOutputAndEqualOnesAnError) {
    Rig split("SPLRG", {{"PARA.out1_th1", 40}, {"PARA.out1_th2", 0}, {"PARA.out1_inf", 4}, {"PARA.out1_sup", 20}});
    EXPECT_EQ(split.set("IN", 10).run()["OUT1"], 16);
    EXPECT_EQ(split.set("IN", 45).run()["OUT1"], 4);
    EXPECT_EQ(split.set("PARA.out2_th2", 50).run().status(), bits(Status::empty_scale));
}

}  // namespace
}  // namespace takt::ms_splrg_test
