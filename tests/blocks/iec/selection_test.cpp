#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/iec/every_type.hpp"

namespace takt::selection_test {
namespace {

const bool stated = state_contract("LIMIT", {.limits = {{"OUT", "MN", "MX"}}});

TEST(Move, CopiesBothEndsOfEveryType) {
    for (const Type type : every(any_elementary)) {
        for (const Value value : {lowest(type), highest(type)}) {
            EXPECT_EQ(Rig("MOVE", type, {{"IN", value.number()}}).run().value("OUT"), value) << name_of(type);
        }
    }
}

TEST(Sel, TakesIn0UntilGIsTrueInEveryType) {
    for (const Type type : every(any_elementary)) {
        Rig sel("SEL", type, {{"IN0", lowest(type).number()}, {"IN1", highest(type).number()}});
        EXPECT_EQ(sel.run().value("OUT"), lowest(type)) << name_of(type);
        EXPECT_EQ(sel.set("G", true).run().value("OUT"), highest(type)) << name_of(type);
    }
}

TEST(Mux, TakesInputNumberK) {
    Rig mux("MUX", Type::REAL, {{"IN0", 10}, {"IN1", 11}, {"IN2", 12}, {"IN31", 41}});
    for (const int k : {0, 1, 2, 31}) {
        EXPECT_EQ(mux.set("K", k).run()["OUT"], 10 + k);
        EXPECT_EQ(mux.status(), 0);
    }
}

TEST(Mux, TakesTheNearestInputAndWarnsWhenKNamesNone) {
    Rig mux("MUX", Type::INT, {{"IN0", 10}, {"IN1", 11}, {"IN2", 12}});
    for (const auto& [k, out] : {std::pair{-1, 10}, {3, 12}}) {
        EXPECT_EQ(mux.set("K", k).run()["OUT"], out);
        EXPECT_EQ(mux.status(), bits(Status::clipped));
    }
}

TEST(MaxAndMin, FindTheEndsOfEveryType) {
    for (const Type type : every(any_elementary)) {
        const std::initializer_list<PinValue> inputs{
            {"IN1", 1}, {"IN2", lowest(type).number()}, {"IN3", highest(type).number()}};
        EXPECT_EQ(Rig("MAX", type, inputs).run().value("OUT"), highest(type)) << name_of(type);
        EXPECT_EQ(Rig("MIN", type, inputs).run().value("OUT"), lowest(type)) << name_of(type);
    }
}

TEST(Limit, KeepsInBetweenMnAndMxAndSaysWhichItIsAt) {
    for (const Type type : every(any_bit_string + any_magnitude)) {
        Rig limit("LIMIT", type, {{"MN", 10}, {"MX", 20}});
        for (const auto& [in, out, status] :
             {std::tuple{5, 10, bits(Status::at_low_limit)}, {15, 15, 0}, {25, 20, bits(Status::at_high_limit)}}) {
            EXPECT_EQ(limit.set("IN", in).run().value("OUT").number(), out) << name_of(type);
            EXPECT_EQ(limit.status(), status) << name_of(type);
        }
    }
}

TEST(Limit, GivesMxAndWarnsWhenItsLimitsAreInverted) {
    Rig limit("LIMIT", Type::REAL, {{"MN", 20}, {"IN", 5}, {"MX", 10}});
    EXPECT_EQ(limit.run()["OUT"], 10);
    EXPECT_EQ(limit.status(), bits(Status::clipped, Status::at_high_limit));
}

TEST(Comparisons, FollowTheirTruthTablesAndRespectTheSignOfEveryType) {
    for (const auto& [block, if_less, if_equal, if_greater] : {std::tuple{"GT", false, false, true},
                                                               {"GE", false, true, true},
                                                               {"EQ", false, true, false},
                                                               {"LE", true, true, false},
                                                               {"LT", true, false, false},
                                                               {"NE", true, false, true}}) {
        SCOPED_TRACE(block);
        for (const Type type : every(any_elementary)) {
            const Number low = lowest(type).number();
            const Number high = highest(type).number();
            Rig rig(block, type);
            EXPECT_EQ(rig.set({{"IN1", low}, {"IN2", high}}).run().is("OUT"), if_less) << name_of(type);
            EXPECT_EQ(rig.set("IN1", high).run().is("OUT"), if_equal) << name_of(type);
            EXPECT_EQ(rig.set("IN2", low).run().is("OUT"), if_greater) << name_of(type);
        }
    }
}

TEST(Gt, NeedsTheWholeSeriesToFall) {
    Rig gt("GT", Type::INT, {{"IN1", 9}, {"IN2", 5}, {"IN3", 2}, {"IN4", -1}});
    EXPECT_TRUE(gt.run().is("OUT"));
    EXPECT_FALSE(gt.set("IN4", 3).run().is("OUT"));
}

TEST(Gt, TellsApartIntegersThatADoubleCannot) {
    EXPECT_TRUE(Rig("GT", Type::LINT, {{"IN1", (1LL << 60) + 1}, {"IN2", 1LL << 60}}).run().is("OUT"));
}

}  // namespace
}  // namespace takt::selection_test
