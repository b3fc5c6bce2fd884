#include "config/csv/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/text/literals.hpp"
#include "config/text/text.hpp"
#include "runtime/description/number_text.hpp"

namespace takt {
namespace csv {
namespace {

/// A mistake in a table is mostly in every row.
constexpr std::size_t most_errors = 20;

constexpr std::string_view minus_sign = "\u2212";

/// A number with one point or comma between its digits.
struct Fraction {
    char mark;
    /// As in 1,234 and 12.500.
    bool could_be_thousands;
};

std::optional<Fraction> fraction_in(std::string_view text) {
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    const std::size_t whole = std::ranges::find_if_not(text, is_digit) - text.begin();
    if (whole + 1 >= text.size() || (text[whole] != '.' && text[whole] != ',')) {
        return std::nullopt;
    }
    const std::string_view decimals = text.substr(whole + 1);
    if (!std::ranges::all_of(decimals, is_digit)) {
        return std::nullopt;
    }
    return Fraction{text[whole], whole >= 1 && whole <= 3 && text.front() != '0' && decimals.size() == 3};
}

/// As in 1.234,5 and 1 234.
bool has_grouped_digits(std::string_view text) {
    const auto is_mark = [](char c) { return c == '.' || c == ','; };
    const auto is_gap = [](char c) { return c == ' ' || c == '\'' || static_cast<unsigned char>(c) >= 0x80; };
    return !text.empty() && is_digit(text.back()) && std::ranges::none_of(text, is_letter) &&
           (std::ranges::count_if(text, is_mark) > 1 || std::ranges::any_of(text, is_gap));
}

}  // namespace

Reader::Reader(Position file, std::span<const std::string_view> names, Diagnostics& diagnostics)
    : layout_(find_layout(file, names, diagnostics)),
      splitter_(layout_.body, layout_.body_at, layout_.separator),
      diagnostics_(diagnostics),
      errors_before_(diagnostics.error_count()) {}

std::optional<std::size_t> Reader::find_column(std::string_view name) const {
    const auto found = std::ranges::find_if(columns(), [&](const Column& column) { return is_named(column, name); });
    return found != columns().end() ? std::optional<std::size_t>(found - columns().begin()) : std::nullopt;
}

const Row* Reader::next() {
    while (diagnostics_.error_count() < errors_before_ + most_errors) {
        const Row* row = splitter_.next();
        if (const auto& fault = splitter_.fault()) {
            diagnostics_.error(fault->at, std::string(fault->message), std::string(fault->hint));
        }
        if (row == nullptr || has_right_width(*row)) {
            return row;
        }
    }
    return nullptr;
}

bool Reader::has_right_width(const Row& row) {
    layout_.width = layout_.width > 0 ? layout_.width : row.size();
    const std::string_view model = columns().empty() ? "the first row" : "the header";
    if (row.size() > layout_.width) {
        diagnostics_.error(row[layout_.width].at, fmt::format("this row has more cells than {}", model),
                           layout_.separator == ','
                               ? "a number has a decimal point, unless the cells are parted by semicolons"
                               : "give each column a name");
        return false;
    }
    if (row.size() < layout_.width && layout_.separator == aligned) {
        diagnostics_.error(row.back().at, fmt::format("this row has fewer cells than {}", model),
                           "spaces cannot show which cell is empty: fill it, or part the cells with commas");
        return false;
    }
    return true;
}

std::optional<Literal> Reader::literal(const Cell& cell) {
    const auto text = with_decimal_point(cell);
    return text ? parse_literal(*text, cell.at, diagnostics_) : std::nullopt;
}

std::optional<Lreal> Reader::number(const Cell& cell) {
    const auto text = with_decimal_point(cell);
    if (!text) {
        return std::nullopt;
    }
    const bool has_plus = text->starts_with('+') && !text->starts_with("+-");
    const auto number = number_from<Lreal>(std::string_view(*text).substr(has_plus ? 1 : 0));
    if (!number || !std::isfinite(*number)) {
        return diagnostics_.error(cell.at,
                                  text->empty() ? "this cell is empty" : fmt::format("{} is not a number", cell.value),
                                  "numbers look like 12, -0.5 or 1.5e3");
    }
    return number;
}

std::optional<std::string> Reader::with_decimal_point(const Cell& cell) {
    std::string text(cell.value);
    if (text.starts_with(minus_sign)) {
        text.replace(0, minus_sign.size(), 1, '-');
    }
    const auto fraction = fraction_in(text);
    if (fraction && fraction->could_be_thousands && !is_decimal(fraction->mark)) {
        return diagnostics_.error(
            cell.at,
            fmt::format("the {} in {} could mark decimals or thousands", fraction->mark == ',' ? "comma" : "point",
                        cell.value),
            fmt::format("write {}0 for decimals, or leave the mark out for thousands", cell.value));
    }
    if (!fraction && has_grouped_digits(text)) {
        return diagnostics_.error(cell.at, fmt::format("{} is not one plain number", cell.value),
                                  "save numbers without a thousands separator");
    }
    std::ranges::replace(text, ',', '.');
    return text;
}

/// The file's other numbers tell. Where they do not, decimal commas go with semicolons, and points with the rest.
bool Reader::is_decimal(char mark) {
    if (!decimal_marks_) {
        decimal_marks_ = find_decimal_marks();
    }
    const auto [point, comma] = *decimal_marks_;
    if (!point && !comma) {
        return (mark == ',') == (layout_.separator == ';');
    }
    return mark == ',' ? !point : !comma;
}

Reader::DecimalMarks Reader::find_decimal_marks() const {
    DecimalMarks marks;
    Splitter splitter(layout_.body, layout_.body_at, layout_.separator);
    while (const Row* row = splitter.next()) {
        for (const Cell& cell : *row) {
            if (const auto fraction = fraction_in(cell.value); fraction && !fraction->could_be_thousands) {
                (fraction->mark == ',' ? marks.comma : marks.point) = true;
            }
        }
    }
    return marks;
}

}  // namespace csv

std::string csv_text(std::string_view text) {
    constexpr std::string_view formula_starts = "=+-@";
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    const bool is_formula =
        text.find_first_of("\t\r") == 0 || (first < text.size() && text.find_first_of(formula_starts) == first);
    std::string cell = is_formula ? "'" : "";
    for (const char c : text) {
        // A spreadsheet that parts cells by semicolons begins one here, in spite of the quotes.
        if (cell.ends_with(';') && formula_starts.find(c) != std::string_view::npos) {
            cell += '\'';
        }
        cell.append(c == '"' ? 2 : 1, c);
    }
    return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace takt
