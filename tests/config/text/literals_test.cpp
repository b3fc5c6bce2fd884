#include "config/text/literals.hpp"

#include <gtest/gtest.h>

namespace takt::literals_test {
namespace {

using namespace std::chrono_literals;

std::optional<Value> read(std::string_view text, Type type) {
    const auto literal = parse_literal(text);
    return literal ? literal->as(type) : std::nullopt;
}

TEST(Literals, HaveTheirIecValues) {
    const std::vector<std::pair<std::string_view, Value>> cases{
        {"true", Value(true)},
        {"FALSE", Value(false)},
        {"1", Value(true)},
        {"BOOL#1", Value(true)},
        {"12", Value(Int{12})},
        {"010", Value(Int{10})},
        {"1_000", Value(Int{1000})},
        {"-128", Value(Sint{-128})},
        {"+7", Value(Usint{7})},
        {"16#FF", Value(Byte{255})},
        {"16#dead_beef", Value(Dword{0xDEADBEEF})},
        {"2#1010", Value(Int{10})},
        {"8#17", Value(Int{15})},
        {"W#16#00FF", Value(Word{255})},
        {"DW#16#1", Value(Dword{1})},
        {"L#-5", Value(Dint{-5})},
        {"INT#5", Value(Dint{5})},
        {"int#5", Value(5.0F)},
        {"18446744073709551615", Value(~Ulint{0})},
        {"-9223372036854775808", lowest(Type::LINT)},
        {"1.5e3", Value(1500.0F)},
        {"1E-2", Value(0.01)},
        {"0.1", Value(0.1F)},
        {"0.1", Value(0.1)},
        {"REAL#0.1", Value(double{0.1F})},
        {"1.500", Value(1.5F)},
        {".5", Value(0.5F)},
        {"3", Value(3.0F)},
        {"T#1m30s", Value(Time(90s))},
        {"TIME#1.5s", Value(Time(1500ms))},
        {"100ms", Value(Time(100ms))},
        {"500us", Value(Time(500us))},
        {"t#1D_2H", Value(Time(26h))},
        {"T#-5s", Value(Time(-5s))},
        {"0.1s", Value(Time(100ms))},
        {"2min", Value(Time(120s))},
        {"S5T#2S", Value(Time(2s))},
        {"T#106751d", Value(Time(106751 * 24h))},
        {"0", Value(Time(0))},
    };
    for (const auto& [text, expected] : cases) {
        EXPECT_EQ(read(text, expected.type()), expected) << text;
    }
}

TEST(Literals, MalformedOnesAreRefused) {
    for (const std::string_view text :
         {"",          "-",       "1,5",      "1__0",   "1_",    "1.2.3",
          "--1",       "+-1",     "0x10",     "16#",    "16#G",  "2#2",
          "3#1",       "1e999",   "nan",      ".inf",   "-inf",  "1 000",
          "T#",        "T#5",     "T#1s1m",   "T#1s1s", "1x",    "T#106752d",
          "INT#40000", "INT#1.5", "USINT#-1", "INT#1s", "FOO#1", "16#1_0000_0000_0000_0000"}) {
        EXPECT_FALSE(parse_literal(text)) << text;
    }
}

TEST(Literals, NeverLoseTheirValueToFitAType) {
    const std::vector<std::pair<std::string_view, Type>> cases{
        {"20", Type::TIME},  {"0.5", Type::TIME},   {"1.0", Type::INT},      {"128", Type::SINT},
        {"-1", Type::UINT},  {"2", Type::BOOL},     {"1e39", Type::REAL},    {"1s", Type::LINT},
        {"true", Type::INT}, {"DINT#1", Type::INT}, {"LREAL#1", Type::REAL}, {"18446744073709551616", Type::ULINT},
    };
    for (const auto& [text, type] : cases) {
        EXPECT_EQ(read(text, type), std::nullopt) << text;
    }
}

}  // namespace
}  // namespace takt::literals_test
