#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "config/csv/layout.hpp"
#include "config/csv/splitter.hpp"
#include "runtime/description/literal.hpp"

namespace takt {
namespace csv {

/// Reads a table row by row, as spreadsheets and historians save it. docs/files.md lists the forms.
class Reader {
public:
    /// Reads a source that the diagnostics hold. Any one of `names` tells the header from the titles above it.
    Reader(Position file, std::span<const std::string_view> names, Diagnostics& diagnostics);

    /// Empty if the file has no header.
    const std::vector<Column>& columns() const { return layout_.columns; }
    std::optional<std::size_t> find_column(std::string_view name) const;

    /// The next row that is not blank, without the empty cells at its end. It lasts until the next call.
    /// Null at the end, and once the table is broken or has too many errors.
    const Row* next();

    /// A cell as a number or any other literal, with a decimal point or comma.
    std::optional<Literal> literal(const Cell& cell);
    /// A cell as a finite number without a type.
    std::optional<Lreal> number(const Cell& cell);

private:
    /// Which marks stand in numbers where they cannot be parting thousands.
    struct DecimalMarks {
        bool point = false;
        bool comma = false;
    };

    bool has_right_width(const Row& row);
    std::optional<std::string> with_decimal_point(const Cell& cell);
    bool is_decimal(char mark);
    DecimalMarks find_decimal_marks() const;

    Layout layout_;
    Splitter splitter_;
    Diagnostics& diagnostics_;
    std::size_t errors_before_;
    std::optional<DecimalMarks> decimal_marks_;
};

}  // namespace csv

/// Text as one CSV cell. An apostrophe goes before text that a spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

}  // namespace takt
