#include "blocks/core/value.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <map>
#include <set>

namespace takt::value_test {
namespace {

using namespace std::chrono_literals;
using enum Type;

constexpr Number nan = std::numeric_limits<Number>::quiet_NaN();
constexpr Number infinity = std::numeric_limits<Number>::infinity();

struct Range {
    Type type;
    Number low, high;
};

constexpr std::array<Range, 14> whole_ranges{{
    {BOOL, 0, 1},
    {BYTE, 0, 255},
    {WORD, 0, 65535},
    {DWORD, 0, 0x1p32L - 1},
    {LWORD, 0, 0x1p64L - 1},
    {SINT, -128, 127},
    {USINT, 0, 255},
    {INT, -32768, 32767},
    {UINT, 0, 65535},
    {DINT, -0x1p31L, 0x1p31L - 1},
    {UDINT, 0, 0x1p32L - 1},
    {LINT, -0x1p63L, 0x1p63L - 1},
    {ULINT, 0, 0x1p64L - 1},
    {TIME, -0x1p63L, 0x1p63L - 1},
}};

TEST(Value, TakesExactlyTheRangeOfItsType) {
    for (const auto& [type, low, high] : whole_ranges) {
        SCOPED_TRACE(name_of(type));
        EXPECT_EQ(lowest(type).number(), low);
        EXPECT_EQ(highest(type).number(), high);
        EXPECT_EQ(Value::nearest(type, low), lowest(type));
        EXPECT_EQ(Value::nearest(type, high), highest(type));
        for (const Number outside : {low - 1, high + 1, nan, infinity, -infinity}) {
            EXPECT_FALSE(Value::nearest(type, outside)) << outside;
        }
    }
}

TEST(Value, SaturatesAtTheEndsOfItsTypeAndMakesNanZero) {
    for (const auto& [type, low, high] : whole_ranges) {
        SCOPED_TRACE(name_of(type));
        EXPECT_EQ(Value::saturated(type, low - 1).number(), low);
        EXPECT_EQ(Value::saturated(type, infinity).number(), high);
        EXPECT_EQ(Value::saturated(type, nan).number(), 0);
    }
    EXPECT_EQ(Value::saturated(REAL, -1e39), Value(std::numeric_limits<Real>::lowest()));
}

TEST(Value, RoundsToTheNearest) {
    EXPECT_EQ(Value::nearest(INT, 1.6), Value(Int{2}));
    EXPECT_EQ(Value::nearest(INT, -1.6), Value(Int{-2}));
    EXPECT_EQ(Value::nearest(UINT, -0.4), Value(Uint{0}));
    EXPECT_FALSE(Value::nearest(SINT, 127.6));
    EXPECT_EQ(Value::nearest(REAL, 0.1L), Value(0.1F));
}

TEST(Value, ARealTakesNanAndInfinityButDoesNotOverflowToThem) {
    EXPECT_EQ(Value::nearest(REAL, -infinity).value().number(), -infinity);
    EXPECT_TRUE(std::isnan(Value::nearest(LREAL, nan).value().number()));
    EXPECT_FALSE(Value::nearest(REAL, 1e39));
    EXPECT_FALSE(Value::nearest(LREAL, 1e309L));
}

TEST(Value, TouchesOnlyTheBytesOfItsType) {
    std::array<std::byte, 8> memory{};
    memory.fill(std::byte{0x55});
    Value(Int{-2}).store(memory.data());
    EXPECT_EQ(Value::load(INT, memory.data()).number(), -2);
    EXPECT_EQ(Value::load(LWORD, memory.data()).bits(), 0x5555'5555'5555'FFFEU);
    EXPECT_EQ(Value::from_bits(SINT, 0x1FF), Value(Sint{-1}));
}

TEST(Value, PrintsAsALiteralAndAsADecimal) {
    struct Case {
        Value value;
        std::string_view literal, decimal;
    };
    for (const auto& [value, literal, decimal] : std::initializer_list<Case>{
             {Value(true), "TRUE", "1"},
             {Value(false), "FALSE", "0"},
             {Value(Byte{10}), "16#0A", "10"},
             {Value(Word{255}), "16#00FF", "255"},
             {highest(LWORD), "16#FFFFFFFFFFFFFFFF", "18446744073709551615"},
             {Value(Sint{-5}), "-5", "-5"},
             {lowest(LINT), "-9223372036854775808", "-9223372036854775808"},
             {Value(0.1F), "0.1", "0.1"},
             {Value(0.1 + 0.2), "0.30000000000000004", "0.30000000000000004"},
             {Value(Time(0s)), "T#0s", "0"},
             {Value(Time(90s)), "T#1m30s", "90"},
             {Value(Time(-250ms)), "T#-250ms", "-0.25"},
             {Value(Time(26h + 3min + 4s + 5ms + 6us + 7ns)), "T#1d2h3m4s5ms6us7ns", "93784.005006007"},
             {lowest(TIME), "T#-106751d23h47m16s854ms775us808ns", "-9223372036.854775808"},
         }) {
        EXPECT_EQ(to_literal(value), literal);
        EXPECT_EQ(to_decimal(value), decimal);
    }
}

TEST(Types, AreFoundByNameInAnyCase) {
    EXPECT_EQ(find_type("lReal"), LREAL);
    EXPECT_EQ(name_of(type_of<Udint>), "UDINT");
    EXPECT_FALSE(find_type("REA"));
}

TEST(Types, WidenByTheLosslessConversionsOfIec61131AndNoOthers) {
    std::map<Type, std::set<Type>> wider{
        {BOOL, {BYTE, WORD, DWORD, LWORD}},
        {BYTE, {WORD, DWORD, LWORD}},
        {WORD, {DWORD, LWORD}},
        {DWORD, {LWORD}},
        {SINT, {INT, DINT, LINT, REAL, LREAL}},
        {INT, {DINT, LINT, REAL, LREAL}},
        {DINT, {LINT, LREAL}},
        {USINT, {UINT, UDINT, ULINT, INT, DINT, LINT, REAL, LREAL}},
        {UINT, {UDINT, ULINT, DINT, LINT, REAL, LREAL}},
        {UDINT, {ULINT, LINT, LREAL}},
        {REAL, {LREAL}},
    };
    for (const std::string_view from_name : type_names) {
        for (const std::string_view to_name : type_names) {
            const Type from = find_type(from_name).value();
            const Type to = find_type(to_name).value();
            EXPECT_EQ(widens(from, to), from == to || wider[from].contains(to)) << from_name << " to " << to_name;
        }
    }
}

}  // namespace
}  // namespace takt::value_test
