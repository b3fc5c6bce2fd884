#include <gtest/gtest.h>

#include <string>

#include "tests/blocks/iec/every_type.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::conversions_test {
namespace {

std::string block_for(Type from, Type to) { return std::string(name_of(from)) + "_TO_" + std::string(name_of(to)); }

struct Case {
    std::string_view block;
    Given in;
    Given out;
};

void expect_all(std::initializer_list<Case> cases, unsigned status = 0) {
    for (const auto& [block, in, out] : cases) {
        Rig rig(block, {{"IN", in}});
        EXPECT_EQ(rig.run().value("OUT").number(), out.number) << block << " of " << in.number;
        EXPECT_EQ(rig.status(), status) << block << " of " << in.number;
    }
}

TEST(Conversions, JoinEveryTwoTypesAndKeepAOne) {
    const auto one = [](Type type, Type other) -> Given {
        if (type == Type::DWORD && other == Type::REAL) {
            return 0x3F80'0000;
        }
        if (type == Type::LWORD && other == Type::LREAL) {
            return 0x3FF0'0000'0000'0000;
        }
        return type == Type::TIME ? Given(1ms) : Given(1);
    };
    for (const Type from : every(any_elementary)) {
        for (const Type to : every(any_elementary)) {
            const std::string block = block_for(from, to);
            if (from == to) {
                EXPECT_EQ(catalogue().find(block), nullptr);
                continue;
            }
            expect_all({{block, 0, 0}, {block, one(from, to), one(to, from)}});
            EXPECT_FALSE(catalogue().find(block)->is_generic()) << block;
            EXPECT_EQ(Rig(block).value("IN").type(), from);
            EXPECT_EQ(Rig(block).value("OUT").type(), to);
        }
    }
}

TEST(Conversions, BetweenIntegersOverflowExactlyWhenTheValueDoesNotFit) {
    for (const Type from : every(any_int)) {
        for (const Type to : every(any_int)) {
            if (from == to) {
                continue;
            }
            for (const Number in : {lowest(from).number(), highest(from).number()}) {
                Rig rig(block_for(from, to), {{"IN", in}});
                const bool fits = in >= lowest(to).number() && in <= highest(to).number();
                EXPECT_EQ(rig.run().value("OUT").number() == in, fits) << block_for(from, to);
                EXPECT_EQ(rig.status(), fits ? 0 : bits(Status::overflow)) << block_for(from, to);
            }
        }
    }
}

TEST(Conversions, WriteTheWrappedResultOfAWholeNumberThatDoesNotFit) {
    expect_all({{"DINT_TO_INT", 40000, 40000 - 65536},
                {"INT_TO_UINT", -1, 65535},
                {"INT_TO_SINT", 0x107F, 0x7F},
                {"TIME_TO_INT", 40s, 40000 - 65536},
                {"TIME_TO_WORD", -1ms, 0xFFFF},
                {"LINT_TO_TIME", 1LL << 58, 0s}},
               bits(Status::overflow));
}

TEST(Conversions, TransferBitsWithoutAnOverflow) {
    expect_all({{"WORD_TO_INT", 0xFFFF, -1},
                {"INT_TO_WORD", -32768, 0x8000},
                {"LWORD_TO_LINT", ~0ULL, -1},
                {"WORD_TO_DINT", 0xFFFF, 65535},
                {"INT_TO_DWORD", -1, 0xFFFF},
                {"DWORD_TO_WORD", 0x1234'5678, 0x5678},
                {"DINT_TO_BYTE", -2, 0xFE},
                {"WORD_TO_BOOL", 3, true},
                {"INT_TO_BOOL", 2, false}});
}

TEST(Conversions, RoundARealToTheNearestAndATieToTheEven) {
    expect_all({{"REAL_TO_INT", 1.4, 1},
                {"REAL_TO_INT", -1.6, -2},
                {"REAL_TO_INT", 1.5, 2},
                {"REAL_TO_INT", 2.5, 2},
                {"REAL_TO_INT", -2.5, -2},
                {"REAL_TO_INT", -32768.5, -32768},
                {"REAL_TO_UINT", -0.5, 0},
                {"REAL_TO_WORD", 12.6, 13},
                {"LREAL_TO_LINT", -0x1p63, -0x1p63},
                {"LREAL_TO_ULINT", 0x1p63, 0x1p63}});
}

TEST(Conversions, HoldWhenARealDoesNotFit) {
    for (const auto& [block, in] : {std::pair{"REAL_TO_INT", 32767.5},
                                    {"REAL_TO_UINT", -0.6},
                                    {"REAL_TO_DINT", 0x1p31},
                                    {"LREAL_TO_LINT", 0x1p63},
                                    {"LREAL_TO_ULINT", 0x1p64},
                                    {"LREAL_TO_REAL", 1e39},
                                    {"REAL_TO_TIME", 1e13},
                                    {"TRUNC", 0x1p31}}) {
        Rig rig(block, {{"IN", 7}});
        const Value before = rig.run().value("OUT");
        EXPECT_EQ(rig.set("IN", in).run().value("OUT"), before) << block;
        EXPECT_EQ(rig.status(), bits(Status::overflow)) << block;
    }
}

TEST(Conversions, GiveTheNearestReal) {
    expect_all({{"INT_TO_REAL", -32768, -32768},
                {"DINT_TO_REAL", (1 << 24) + 1, 1 << 24},
                {"WORD_TO_REAL", 0xFFFF, 65535},
                {"LREAL_TO_REAL", 0.1, 0.1F}});
}

TEST(Conversions, CountATimeInMilliseconds) {
    expect_all({{"TIME_TO_DINT", -1min, -60'000},
                {"TIME_TO_DINT", 2500us, 2},
                {"TIME_TO_DINT", 2501us, 3},
                {"TIME_TO_REAL", 1500us, 1.5},
                {"DINT_TO_TIME", -250, -250ms},
                {"DWORD_TO_TIME", 0xFFFF'FFFF, 0xFFFF'FFFFms},
                {"REAL_TO_TIME", 0.1, 100us}});
}

TEST(Conversions, MakeEveryRealOrTimeButZeroTrue) {
    expect_all({{"REAL_TO_BOOL", 0.25, true}, {"LREAL_TO_BOOL", -0.0, false}, {"TIME_TO_BOOL", 2ms, true}});
}

TEST(Conversions, RefuseThePatternsOfNanAndInfinity) {
    expect_all({{"DWORD_TO_REAL", 0x7FC0'0000, 0}, {"DWORD_TO_REAL", 0xFF80'0000, 0}, {"LWORD_TO_LREAL", ~0ULL, 0}},
               bits(Status::float_error));
}

TEST(Trunc, RoundsTowardZeroIntoEveryInteger) {
    const std::vector<Variant>& variants = catalogue().find("TRUNC")->variants;
    EXPECT_EQ(variants.size(), every(any_real).size() * every(any_int).size());
    for (const Variant& variant : variants) {
        Rig trunc(variant, 0);
        EXPECT_EQ(trunc.set("IN", 2.9).run()["OUT"], 2);
        EXPECT_EQ(trunc.set("IN", -0.9).run()["OUT"], 0);
    }
    EXPECT_EQ(Rig("TRUNC", {{"IN", -2.9}}).run()["OUT"], -2);
}

}  // namespace
}  // namespace takt::conversions_test
