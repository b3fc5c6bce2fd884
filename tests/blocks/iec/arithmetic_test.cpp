#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/blocks/iec/every_type.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::arithmetic_test {
namespace {

/// A block after one run on IN1 and IN2.
Rig of(std::string_view block, Type type, Given in1, Given in2) {
    return Rig(block, type, {{"IN1", in1}, {"IN2", in2}}).run();
}

/// The same, in the variant with these two types.
Rig of(std::string_view block, Type first, Type second, Given in1, Given in2) {
    const std::vector<Variant>& variants = catalogue().find(block)->variants;
    const auto found = std::ranges::find_if(variants, [&](const Variant& variant) {
        return variant.pins[Variant::common_pins].type() == first &&
               variant.pins[Variant::common_pins + 1].type() == second;
    });
    return Rig(variants.at(found - variants.begin()), 2).set({{"IN1", in1}, {"IN2", in2}}).run();
}

TEST(Add, SumsEveryInputOfItsSeries) {
    Rig add("ADD", Type::REAL, {{"IN1", 1.5}, {"IN2", 2.25}, {"IN32", -10}});
    EXPECT_EQ(add.run()["OUT"], 1.5 + 2.25 - 10);
    EXPECT_TRUE(add.is("ENO"));
}

TEST(Add, AddsTimes) { EXPECT_EQ(Rig("ADD", Type::TIME, {{"IN1", 1min}, {"IN2", 500ms}}).run()["OUT"], 60.5); }

TEST(Add, IntegerOverflowWritesTheWrappedSumAndClearsEno) {
    Rig add("ADD", Type::INT, {{"IN1", 32767}, {"IN2", 2}});
    EXPECT_EQ(add.run()["OUT"], 32769 - 65536);
    EXPECT_EQ(add.status(), bits(Status::overflow));
    EXPECT_FALSE(add.is("ENO"));
}

TEST(Add, RealOverflowHoldsTheLastSum) {
    Rig add("ADD", Type::REAL, {{"IN1", 1}, {"IN2", 2}});
    add.run().set({{"IN1", 3e38}, {"IN2", 3e38}}).run();
    EXPECT_EQ(add["OUT"], 3);
    EXPECT_EQ(add.status(), bits(Status::overflow));
}

TEST(Arithmetic, WorksOnEveryNumber) {
    for (const Type type : every(any_num)) {
        SCOPED_TRACE(name_of(type));
        EXPECT_EQ(of("SUB", type, 7, 2)["OUT"], 5);
        EXPECT_EQ(of("MUL", type, 7, 2)["OUT"], 14);
        EXPECT_EQ(of("DIV", type, 7, 2)["OUT"], is_real(type) ? 3.5 : 3);
        EXPECT_EQ(Rig("ABS", type, {{"IN", 7}}).run()["OUT"], 7);
        EXPECT_EQ(Rig("ABS", type).run().status(), 0);
    }
}

TEST(Arithmetic, EveryIntegerWrapsRoundWithBit3) {
    for (const Type type : every(any_int)) {
        SCOPED_TRACE(name_of(type));
        const Rig below = of("SUB", type, lowest(type).number(), 1);
        EXPECT_EQ(below.value("OUT"), highest(type));
        EXPECT_EQ(below.status(), bits(Status::overflow));
        const Rig doubled = of("MUL", type, highest(type).number(), 2);
        EXPECT_EQ(doubled.value("OUT").number(), is_signed_integer(type) ? -2 : highest(type).number() - 1);
        EXPECT_EQ(doubled.status(), bits(Status::overflow));
    }
}

TEST(Arithmetic, TheLowestSignedIntegerHasNoNegative) {
    for (const Type type : {Type::SINT, Type::INT, Type::DINT, Type::LINT}) {
        const Number low = lowest(type).number();
        for (const Rig& rig : {of("DIV", type, low, -1), Rig("ABS", type, {{"IN", low}}).run()}) {
            EXPECT_EQ(rig.value("OUT"), lowest(type));
            EXPECT_EQ(rig.status(), bits(Status::overflow));
        }
        EXPECT_EQ(of("MOD", type, low, -1)["OUT"], 0);
        EXPECT_EQ(Rig("ABS", type, {{"IN", low + 1}}).run().value("OUT"), highest(type));
    }
}

TEST(Sub, GivesANegativeTime) { EXPECT_EQ(of("SUB", Type::TIME, 500ms, 2s)["OUT"], -1.5); }

TEST(Mul, PassesOverFactorsThatAreLeftOut) {
    EXPECT_EQ(Rig("MUL", Type::REAL, {{"IN1", 1.5}, {"IN2", -2}, {"IN32", 4}}).run()["OUT"], -12);
}

TEST(MulAndDiv, ScaleATimeToTheNearestNanosecond) {
    for (const Type number : {Type::LINT, Type::ULINT, Type::LREAL}) {
        EXPECT_EQ(of("MUL", Type::TIME, number, -1500ms, 3)["OUT"], -4.5);
        EXPECT_EQ(of("DIV", Type::TIME, number, -2s, 3).value("OUT").as<Time>(), -666'666'667ns);
    }
    EXPECT_EQ(of("MUL", Type::TIME, Type::LREAL, 10s, 0.3).value("OUT").as<Time>(), 3s);
    EXPECT_EQ(of("MUL", Type::TIME, Type::LREAL, Time::max(), 1).value("OUT").as<Time>(), Time::max());
}

TEST(MulAndDiv, HoldATimeThatWouldOverflow) {
    for (const auto& [block, number] : {std::pair{"MUL", 1e30}, {"DIV", 1e-30}}) {
        Rig rig = of(block, Type::TIME, Type::LREAL, 1s, 1);
        EXPECT_EQ(rig.set("IN2", number).run()["OUT"], 1);
        EXPECT_EQ(rig.status(), bits(Status::overflow));
    }
}

TEST(DivAndMod, RoundTowardZero) {
    for (const auto [dividend, divisor, quotient, remainder] :
         {std::array{7, 3, 2, 1}, {-7, 3, -2, -1}, {7, -3, -2, 1}, {-7, -3, 2, -1}, {7, -1, -7, 0}}) {
        EXPECT_EQ(of("DIV", Type::INT, dividend, divisor)["OUT"], quotient);
        EXPECT_EQ(of("MOD", Type::INT, dividend, divisor)["OUT"], remainder);
    }
    EXPECT_EQ(of("DIV", Type::UINT, 7, 65535)["OUT"], 0);
    EXPECT_EQ(of("MOD", Type::UINT, 7, 65535)["OUT"], 7);
}

TEST(DivAndMod, HoldOnADivisorOfZero) {
    for (const std::string_view block : {"DIV", "MOD"}) {
        for (const Variant& variant : catalogue().find(block)->variants) {
            Rig rig(variant, 0);
            const Value before = rig.set({{"IN1", 7}, {"IN2", 4}}).run().value("OUT");
            EXPECT_EQ(rig.set("IN2", 0).run().value("OUT"), before);
            EXPECT_EQ(rig.status(), bits(Status::division_by_zero));
        }
    }
}

TEST(Abs, DropsTheSignOfAReal) {
    EXPECT_EQ(Rig("ABS", Type::REAL, {{"IN", -2.5}}).run()["OUT"], 2.5);
    EXPECT_FALSE(std::signbit(Rig("ABS", Type::REAL, {{"IN", -0.0}}).run()["OUT"]));
}

TEST(Expt, RaisesARealToAnyNumber) {
    EXPECT_EQ(of("EXPT", Type::REAL, Type::LINT, -2, -3)["OUT"], -0.125);
    EXPECT_EQ(of("EXPT", Type::REAL, Type::ULINT, -1, (1ULL << 63U) + 1)["OUT"], -1);
    EXPECT_EQ(of("EXPT", Type::REAL, Type::LREAL, 0, 0)["OUT"], 1);
    EXPECT_DOUBLE_EQ(of("EXPT", Type::LREAL, Type::LREAL, 2, 0.5)["OUT"], std::numbers::sqrt2);
}

TEST(Expt, TellsItsThreeErrorsApart) {
    EXPECT_EQ(of("EXPT", Type::REAL, Type::LREAL, -8, 0.5).status(), bits(Status::float_error));
    EXPECT_EQ(of("EXPT", Type::REAL, Type::LREAL, 0, -1).status(), bits(Status::division_by_zero));
    EXPECT_EQ(of("EXPT", Type::REAL, Type::LREAL, 10, 39).status(), bits(Status::overflow));
}

TEST(RealFunctions, GiveTheValuesOfTheTables) {
    using std::numbers::pi;
    for (const auto& [block, in, out] : {std::tuple{"SQRT", 6.25, 2.5},
                                         {"SQRT", 0, 0},
                                         {"LN", 2, std::numbers::ln2},
                                         {"LOG", 1000, 3},
                                         {"EXP", 1, std::numbers::e},
                                         {"SIN", pi / 6, 0.5},
                                         {"COS", pi / 3, 0.5},
                                         {"TAN", pi / 4, 1},
                                         {"ASIN", 1, pi / 2},
                                         {"ACOS", -1, pi},
                                         {"ATAN", -1, -pi / 4}}) {
        for (const Type type : every(any_real)) {
            Rig rig(block, type, {{"IN", in}});
            EXPECT_NEAR(rig.run()["OUT"], out, type == Type::REAL ? 3e-7 : 1e-15) << block;
            EXPECT_TRUE(rig.is("ENO")) << block;
        }
    }
}

TEST(RealFunctions, HoldOutsideTheirDomains) {
    for (const auto& [block, in] :
         {std::pair{"SQRT", -1e-9}, {"LN", 0}, {"LN", -1}, {"LOG", 0}, {"ASIN", 1.001}, {"ACOS", -1.001}}) {
        Rig rig(block, {{"IN", 0.5}});
        const double before = rig.run()["OUT"];
        EXPECT_EQ(rig.set("IN", in).run()["OUT"], before) << block;
        EXPECT_EQ(rig.status(), bits(Status::float_error)) << block;
    }
    EXPECT_EQ(Rig("EXP", Type::REAL, {{"IN", 89}}).run().status(), bits(Status::overflow));
}

}  // namespace
}  // namespace takt::arithmetic_test
