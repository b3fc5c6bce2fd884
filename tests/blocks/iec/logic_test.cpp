#include <gtest/gtest.h>

#include <bit>

#include "tests/blocks/iec/every_type.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::logic_test {
namespace {

TEST(Gates, FollowTheirTruthTables) {
    for (unsigned row = 0; row < 8; ++row) {
        const std::initializer_list<PinValue> inputs{{"IN1", row & 1U}, {"IN2", row >> 1U & 1U}, {"IN3", row >> 2U}};
        EXPECT_EQ(Rig("AND", Type::BOOL, inputs).run().is("OUT"), row == 7) << row;
        EXPECT_EQ(Rig("OR", Type::BOOL, inputs).run().is("OUT"), row != 0) << row;
        EXPECT_EQ(Rig("XOR", Type::BOOL, inputs).run().is("OUT"), std::popcount(row) % 2 == 1) << row;
    }
}

TEST(Gates, WorkBitByBitOverTheWholeWidth) {
    for (const Type type : every(any_bit_string)) {
        const Ulint top = Ulint{1} << (8 * size_of(type) - 1);
        const std::initializer_list<PinValue> inputs{{"IN1", top | 0b1100U}, {"IN2", top | 0b1010U}};
        EXPECT_EQ(Rig("AND", type, inputs).run().value("OUT").bits(), top | 0b1000U);
        EXPECT_EQ(Rig("OR", type, inputs).run().value("OUT").bits(), top | 0b1110U);
        EXPECT_EQ(Rig("XOR", type, inputs).run().value("OUT").bits(), 0b0110U);
    }
}

TEST(Not, InvertsEveryBit) {
    for (const Type type : every(any_bit)) {
        EXPECT_EQ(Rig("NOT", type).run().value("OUT"), highest(type));
        EXPECT_EQ(Rig("NOT", type, {{"IN", 1}}).run().value("OUT").bits(), highest(type).bits() - 1);
    }
}

Ulint moved(std::string_view block, Type type, Ulint in, Lint n) {
    return Rig(block, type, {{"IN", in}, {"N", n}}).run().value("OUT").bits();
}

TEST(ShiftsAndRotations, MoveTheBitsOfAByte) {
    EXPECT_EQ(moved("SHL", Type::BYTE, 0b1001'1001, 3), 0b1100'1000);
    EXPECT_EQ(moved("SHR", Type::BYTE, 0b1001'1001, 3), 0b0001'0011);
    EXPECT_EQ(moved("ROL", Type::BYTE, 0b1001'1001, 3), 0b1100'1100);
    EXPECT_EQ(moved("ROR", Type::BYTE, 0b1001'1001, 3), 0b0011'0011);
}

TEST(ShiftsAndRotations, KnowTheWidthOfEveryType) {
    for (const Type type : every(any_bit)) {
        SCOPED_TRACE(name_of(type));
        const Lint width = std::popcount(highest(type).bits());
        const Ulint top = Ulint{1} << (width - 1);
        EXPECT_EQ(moved("SHL", type, 1, width - 1), top);
        EXPECT_EQ(moved("SHR", type, top, width - 1), 1);
        for (const Lint turns : {width, 64 * width, Lint{1} << 40}) {
            EXPECT_EQ(moved("SHL", type, 1, turns), 0);
            EXPECT_EQ(moved("SHR", type, top, turns), 0);
            EXPECT_EQ(moved("ROL", type, top, turns), top);
            EXPECT_EQ(moved("ROR", type, top, turns), top);
            EXPECT_EQ(moved("ROL", type, top, turns + 1), 1);
            EXPECT_EQ(moved("ROR", type, 1, turns + 1), top);
        }
    }
}

TEST(ShiftsAndRotations, MoveNothingAndWarnOnANegativeCount) {
    for (const std::string_view block : {"SHL", "SHR", "ROL", "ROR"}) {
        Rig rig(block, Type::WORD, {{"IN", 0x1234}, {"N", -1}});
        EXPECT_EQ(rig.run()["OUT"], 0x1234) << block;
        EXPECT_EQ(rig.status(), bits(Status::clipped)) << block;
    }
}

TEST(Latches, RememberAndDifferOnlyInWhichInputWins) {
    for (unsigned row = 0; row < 8; ++row) {
        const bool before = (row & 1U) != 0;
        const bool set = (row & 2U) != 0;
        const bool reset = (row & 4U) != 0;
        Rig sr("SR", {{"S1", before}});
        Rig rs("RS", {{"S", before}});
        EXPECT_EQ(sr.run().set({{"S1", set}, {"R", reset}}).run().is("Q1"), set || reset ? set : before) << row;
        EXPECT_EQ(rs.run().set({{"S", set}, {"R1", reset}}).run().is("Q1"), set || reset ? !reset : before) << row;
    }
}

/// Q at each run, for a CLK written as a timing diagram.
std::string pulses(std::string_view block, std::string_view clk) {
    Rig trigger(block);
    std::string q;
    for (const char level : clk) {
        q += trigger.set("CLK", level == '#').run().is("Q") ? '#' : '_';
    }
    return q;
}

TEST(Triggers, PulseForOneRunAtTheirEdge) {
    EXPECT_EQ(pulses("R_TRIG", "__###__#_"), "__#____#_");
    EXPECT_EQ(pulses("F_TRIG", "__###__#_"), "_____#__#");
}

TEST(Triggers, TakeClkAsFalseBeforeTheFirstRun) {
    EXPECT_EQ(pulses("R_TRIG", "##_"), "#__");
    EXPECT_EQ(pulses("F_TRIG", "##_"), "__#");
}

}  // namespace
}  // namespace takt::logic_test
