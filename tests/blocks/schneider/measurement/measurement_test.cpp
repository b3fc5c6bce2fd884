#include <gtest/gtest.h>

#include <cmath>

#include "tests/blocks/sweep.hpp"

namespace takt::measurement_test {
namespace {

double y_at(Rig& rig, double x) { return rig.set("X", x).run()["Y"]; }

TEST(Avgmv, AveragesWhatItHasUntilTheWindowIsFull) {
    Rig mean("AVGMV", {{"N", 4}});
    EXPECT_EQ(sweep(mean, "X", {1, 1, 1, 1, 1}, "RDY"), "00011");
    for (const auto& [x, y] : {std::pair{2, 2}, {4, 3}, {12, 6}, {2, 5}, {10, 7}, {8, 8}}) {
        EXPECT_EQ(y_at(mean, x), y);
    }
}

TEST(Avgmv, ManualFillsTheWindowAndANewLengthEmptiesIt) {
    Rig mean("AVGMV", {{"N", 5}, {"MAN", true}, {"YMAN", 20}});
    EXPECT_EQ(y_at(mean, 70), 20);
    EXPECT_TRUE(mean.is("RDY"));
    EXPECT_EQ(y_at(mean.set("MAN", false), 70), 30);
    EXPECT_EQ(y_at(mean.set("N", 6), 70), 70);
    EXPECT_FALSE(mean.is("RDY"));
}

TEST(Avgmv, KeepsAtMostFiftyValuesAndNoTraceOfASpike) {
    Rig mean("AVGMV", {{"N", 51}, {"X", 1e30}});
    EXPECT_GT(mean.run().set("X", 1).run_for(490ms)["Y"], 1e28);
    EXPECT_EQ(mean.run()["Y"], 1);
    EXPECT_EQ(mean.status(), bits(Status::clipped));
}

TEST(AvgmvK, StartsAtXAndClosesOneKthOfTheGapHoweverSmall) {
    Rig mean("AVGMV_K", {{"K", 10'000}});
    EXPECT_EQ(y_at(mean, 1000), 1000);
    EXPECT_NEAR(mean.set("X", 1000.25).run_for(20s)["Y"], 1000.25 - 0.25 * std::pow(0.9999, 2000), 1e-4);
}

TEST(AvgmvK, GoesOnFromTheManualValue) {
    Rig mean("AVGMV_K", {{"K", 4}, {"MAN", true}, {"YMAN", 20}});
    EXPECT_EQ(y_at(mean, 60), 20);
    EXPECT_EQ(y_at(mean.set("MAN", false), 60), 30);
    EXPECT_EQ(y_at(mean.set("K", 0), 60), 60);
    EXPECT_EQ(mean.status(), bits(Status::clipped));
}

TEST(DeadZone, HasTheSlopeGainInsideAndOneOutside) {
    for (const char* name : {"DEAD_ZONE", "DEAD_ZONE_REAL"}) {
        Rig zone(name, {{"DZ", 4}, {"GAIN", 0.25}});
        for (const auto& [x, y] : {std::pair{-10, -7.0}, {-4, -1}, {2, 0.5}, {4, 1}, {5, 2}}) {
            EXPECT_EQ(y_at(zone, x), y) << name;
        }
        EXPECT_EQ(y_at(zone.set("DZ", -4), 2), 2);
        EXPECT_EQ(zone.status(), bits(Status::clipped));
    }
}

/// Through (2, 10), (6, 30), (6, 50) and (8, 0).
Rig curve() {
    return Rig("LOOKUP_TABLE1", {{"XiYi1", 2},
                                 {"XiYi2", 10},
                                 {"XiYi3", 6},
                                 {"XiYi4", 30},
                                 {"XiYi5", 6},
                                 {"XiYi6", 50},
                                 {"XiYi7", 8},
                                 {"XiYi8", 0}});
}

TEST(LookupTable1, InterpolatesHalvesAStepAndIsFlatBeyondItsEnds) {
    Rig table = curve();
    for (const auto& [x, y] : {std::pair{0, 10}, {2, 10}, {3, 15}, {6, 40}, {7, 25}, {8, 0}, {9, 0}}) {
        EXPECT_EQ(y_at(table, x), y) << x;
    }
    EXPECT_EQ(sweep(table, "X", {1, 2, 8, 9}, "QXLO"), "1000");
    EXPECT_EQ(sweep(table, "X", {1, 2, 8, 9}, "QXHI"), "0001");
}

TEST(LookupTable1, RefusesPointsOutOfOrderAndHalfAPoint) {
    EXPECT_EQ(curve().set("XiYi7", 5).run().status(), bits(Status::empty_scale));
    EXPECT_EQ(Rig("LOOKUP_TABLE1", {{"XiYi3", 1}}).run().status(), bits(Status::empty_scale));
}

TEST(Hyst, SetsAboveHighAndClearsBelowLow) {
    for (const Type type : {Type::INT, Type::UDINT, Type::REAL}) {
        Rig limit("HYST", type, {{"HIGH", 8}, {"LOW", 5}});
        EXPECT_EQ(sweep(limit, "X", {8, 9, 5, 4, 8}, "IND"), "01100");
        EXPECT_EQ(sweep(limit.set("LOW", 12), "X", {8, 9, 13, 9, 8}, "IND"), "01110");
    }
}

TEST(Indlim, SetsAtTheOuterLimitsAndClearsAtTheInner) {
    const Rig limits("INDLIM", Type::REAL, {{"MX_HIGH", 90}, {"MX_LOW", 80}, {"MN_LOW", 20}, {"MN_HIGH", 10}});
    EXPECT_EQ(sweep(limits, "X", {90, 91, 80, 79, 90}, "MX_IND"), "01100");
    EXPECT_EQ(sweep(limits, "X", {10, 9, 20, 21, 10}, "MN_IND"), "01100");
}

TEST(Sah, StartsAtThePresetAndSamplesOnlyOnARisingEdge) {
    Rig hold("SAH", Type::REAL, {{"PV", 7}, {"IN", 1}, {"CLK", true}});
    EXPECT_EQ(hold.run().set("PV", 8).run()["OUT"], 7);
    EXPECT_EQ(hold.set("CLK", false).run().set({{"CLK", true}, {"IN", 2}}).run()["OUT"], 2);
    EXPECT_EQ(hold.set("IN", 3).run().set("CLK", false).run()["OUT"], 2);
}

}  // namespace
}  // namespace takt::measurement_test
