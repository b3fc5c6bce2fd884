#include <gtest/gtest.h>

#include "tests/blocks/rig.hpp"

namespace takt::counters_test {
namespace {

/// Holds `pin` true for two runs, and then false for one.
Rig& pulse(Rig& counter, std::string_view pin) { return counter.set(pin, true).run().run().set(pin, false).run(); }

TEST(Ctu, CountsRisesOnPastPv) {
    Rig ctu("CTU", {{"PV", 3}});
    for (int count = 1; count <= 5; ++count) {
        EXPECT_EQ(pulse(ctu, "CU")["CV"], count);
        EXPECT_EQ(ctu.is("Q"), count >= 3);
    }
}

TEST(Ctu, LosesARiseThatComesDuringAReset) {
    Rig ctu("CTU", {{"PV", 1}});
    pulse(ctu, "CU").set({{"R", true}, {"CU", true}}).run();
    EXPECT_FALSE(ctu.is("Q"));
    EXPECT_EQ(ctu.set("R", false).run()["CV"], 0);
}

TEST(Ctu, StopsAtTheTopOfItsType) {
    Rig ctu("CTU", Type::INT);
    for (int rises = 0; rises < 32770; ++rises) {
        ctu.set("CU", true).run().set("CU", false).run();
    }
    EXPECT_EQ(ctu["CV"], 32767);
    EXPECT_TRUE(ctu.is("ENO"));
}

TEST(Ctd, CountsDownFromPvOnPastZero) {
    Rig ctd("CTD", {{"PV", 2}});
    EXPECT_TRUE(ctd.run().is("Q"));
    EXPECT_FALSE(pulse(ctd, "LD").is("Q"));
    for (int count = 1; count >= -1; --count) {
        EXPECT_EQ(pulse(ctd, "CD")["CV"], count);
        EXPECT_EQ(ctd.is("Q"), count <= 0);
    }
    EXPECT_EQ(ctd.set({{"LD", true}, {"CD", true}}).run()["CV"], 2);
}

TEST(Ctud, CountsBothWaysAndTwoRisesAtOnceCancel) {
    Rig ctud("CTUD", {{"PV", 2}});
    EXPECT_TRUE(ctud.run().is("QD"));
    EXPECT_TRUE(pulse(pulse(ctud, "CU"), "CU").is("QU"));
    EXPECT_EQ(pulse(ctud, "CD")["CV"], 1);
    EXPECT_EQ(ctud.set({{"CU", true}, {"CD", true}}).run()["CV"], 1);
    EXPECT_FALSE(ctud.is("QU") || ctud.is("QD"));
}

TEST(Ctud, ResetOutranksLoadWhichOutranksCounting) {
    Rig ctud("CTUD", {{"PV", 7}, {"LD", true}, {"CU", true}});
    EXPECT_EQ(ctud.run()["CV"], 7);
    EXPECT_EQ(ctud.set("R", true).run()["CV"], 0);
}

TEST(Ctud, StopsAtBothEndsOfEveryType) {
    for (const Type type : {Type::INT, Type::UINT, Type::DINT, Type::UDINT, Type::LINT, Type::ULINT}) {
        for (const auto& [pin, end] : {std::pair{"CU", highest(type)}, {"CD", lowest(type)}}) {
            Rig ctud("CTUD", type, {{"PV", end.number()}});
            EXPECT_EQ(pulse(pulse(ctud, "LD"), pin).value("CV"), end) << name_of(type);
        }
    }
}

}  // namespace
}  // namespace takt::counters_test
