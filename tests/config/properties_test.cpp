#include <fmt/format.h>

#include <cmath>

#include "config/csv/time_column.hpp"
#include "config/text/literals.hpp"
#include "config/text/text.hpp"
#include "tests/support/loading.hpp"
#include "tests/support/parsers.hpp"
#include "tests/support/property.hpp"

namespace takt::properties_test {
namespace {

using Words = std::vector<std::string>;

std::string jumble(const Words& words, int most) {
    std::string text;
    for (int count = pick(1, most); count > 0; --count) {
        text += pick(words);
    }
    return text;
}

/// With a few stretches typed over.
std::string mistyped(std::string text, const Words& words) {
    for (int count = pick(1, 3); count > 0; --count) {
        const int place = pick(0, static_cast<int>(text.size()));
        text.replace(place, pick(0, 4), pick(words));
    }
    return text;
}

TEST(AnyLiteral, ReadsBackAsItIsPrinted) {
    check_property(300, [] {
        const auto bits = *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>());
        for (const Type type : {Type::INT, Type::LINT, Type::ULINT, Type::DWORD, Type::REAL, Type::LREAL, Type::TIME}) {
            const Value value = Value::from_bits(type, bits);
            if (std::isfinite(value.number())) {
                RC_ASSERT(parse_literal(to_literal(value)).value().as(type).value().number() == value.number());
            }
        }
    });
}

TEST(AnyLiteral, HasAValueOrAnError) {
    const Words words{"0",  "1",    "9",    "255",   "18446744073709551615",
                      "-",  "+",    ".",    ",",     "_",
                      "e",  "e308", " ",    "#",     "16#",
                      "2#", "T#",   "INT#", "REAL#", "F",
                      "d",  "h",    "m",    "s",     "ms",
                      "ns", "true"};
    check_property(1000, [&] { exercise_literal(jumble(words, 4)); });
}

TEST(AnyExpression, RunsOrHasAnError) {
    const Words operands{
        "A", "L",  "N",   "D",    "W",    "T",    "GO",       "W.3",      "tick.Q",           "lag.Y",
        "0", "-1", "2.5", "1e38", "T#1s", "TRUE", "NOT TRIP", "(A - 60)", "LIMIT(0, A, 100)", "ABS(N)"};
    const Words operators{" + ", " - ", " * ", " / ", " MOD ", " ** ", " < ", " = ", " <> ", " AND ", " OR ", " XOR "};
    check_property(40, [&] {
        std::string text = pick(operands);
        for (int count = pick(0, 2); count > 0; --count) {
            text += pick(operators);
            text += pick(operands);
        }
        exercise_expression(pick(0, 2) > 0 ? text : mistyped(text, {"", "(", ")", ",", ".", "#", "\"", "\n", "Ж"}));
    });
}

TEST(AnyLoopFile, RunsOrHasAnError) {
    const std::string heater = "takt: 1\n" + example("heater.yaml");
    const Words words{"",    " ",  "\n",   "\t", "\u00A0", ": ", "- ", ",", "[",       "]", "{",  "}",    "\"",   "'",
                      "&a ", "*a", "<<: ", "? ", "|",      "#",  "%",  "!", "\n---\n", "0", "-1", "1e39", "\xE9", "Ж"};
    check_property(100, [&] { exercise_loop_file(mistyped(heater, words)); });
    check_property(300, [&] { exercise_loop_file(jumble(words, 12)); });
}

TEST(AnyCsv, IsReadOrHasAnError) {
    const Words tables{"time,A,N,GO\n0,1.5,3,1\n2s,nan,,true\n", "Title\nA;time\n%;s\n1,5;0\n2,250;0,5\n",
                       "time  A\n2024-01-31 23:59:59Z  1\n2024-02-01 00:00:01Z  2\n", "sep=;\n23:59:59;1\n0:00:00;2\n"};
    const Words words{"", ",", ";", "\t", " ", "\n", "\"", ".", ":", "/", "-", "(", ")", "0", "9999", "\xE9", "\u2212"};
    check_property(300, [&] { exercise_csv(mistyped(pick(tables), words)); });
}

TEST(AnyCsv, GivesBackTheNumbersThatWereSaved) {
    check_property(100, [] {
        const std::string separator = pick({",", ";", "\t", "   "});
        const char mark = separator != "," && pick(0, 1) == 1 ? ',' : '.';
        const std::string quote = pick({"", "\""});
        std::string text = pick({"", "Trend, unit 2\n\n"}) + pick({"", "PV" + separator + "OUT\n"});
        std::vector<double> saved(static_cast<std::size_t>(2 * pick(3, 6)));
        for (std::size_t i = 0; i < saved.size(); ++i) {
            saved[i] = pick(-400'000, 400'000) / 4.0;
            std::string number = fmt::format("{:.2f}", saved[i]);
            std::ranges::replace(number, '.', mark);
            text += fmt::format("{0}{1}{0}{2}", quote, number, i % 2 == 0 ? separator : pick({"\n", "\r\n", "\n\n"}));
        }
        // Without a header or quotes, commas that might part the cells are taken to do so.
        RC_PRE(mark == '.' || separator != "   " || text.find("PV") != std::string::npos);
        Diagnostics diagnostics;
        const std::array<std::string_view, 1> names{"PV"};
        csv::Reader reader(decode_source("t.csv", text, diagnostics).value(), names, diagnostics);
        std::vector<double> read;
        while (const csv::Row* row = reader.next()) {
            for (const csv::Cell& cell : *row) {
                read.push_back(reader.number(cell).value_or(NAN));
            }
        }
        RC_LOG() << text;
        RC_ASSERT(read == saved);
    });
}

}  // namespace
}  // namespace takt::properties_test
