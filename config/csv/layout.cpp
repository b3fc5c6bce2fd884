#include "config/csv/layout.hpp"

#include <algorithm>
#include <array>

#include "blocks/core/names.hpp"
#include "config/csv/splitter.hpp"
#include "config/text/literals.hpp"
#include "config/text/text.hpp"

namespace takt::csv {
namespace {

constexpr std::size_t most_lines_above_values = 200;

/// Commas come late because they may be decimal, and spaces last because they may be anywhere.
constexpr std::array separators{'\t', ';', ',', aligned};

/// A line near the top of the file, as one separator cuts it.
struct Line {
    /// The text from its start to the end of the file.
    std::string_view rest;
    Position at;
    std::vector<Column> cells;
    bool has_values = false;
    bool is_broken = false;
};

using Lines = std::span<const Line>;

/// A number, a literal or a timestamp, well written or not.
bool is_value(std::string_view text) {
    const bool figures = std::ranges::any_of(text, is_digit) &&
                         text.find_first_not_of("0123456789+-.,:/' eETZAPM") == std::string_view::npos &&
                         !is_letter(text.front());
    return figures || same_name(text, "nan") || same_name(text, "inf") || parse_literal(text);
}

/// Parts `flow (m3/h)` or `flow [m3/h]`.
Column column_of(std::string_view title, Position at) {
    const std::size_t open = title.ends_with(')') || title.ends_with(']') ? title.find_first_of("([") : title.size();
    if (open >= title.size()) {
        return {std::string(title), {}, at};
    }
    return {std::string(trimmed(title.substr(0, open))),
            std::string(trimmed(title.substr(open + 1, title.size() - open - 2))), at};
}

Line cut(std::string_view rest, Position at, char separator) {
    Line line{rest, at};
    std::string_view text = take_line(rest);
    // NumPy and gnuplot write their headers as comments.
    const bool is_comment = text.starts_with("# ");
    text.remove_prefix(is_comment ? 2 : 0);
    Splitter splitter(text, {at.file, at.line, is_comment ? 3U : 1U}, separator);
    if (const Row* row = splitter.next()) {
        for (const Cell& cell : *row) {
            line.cells.push_back(column_of(cell.value, cell.at));
            line.has_values = line.has_values || (!is_comment && is_value(cell.value));
        }
    }
    line.is_broken = splitter.fault().has_value();
    return line;
}

/// The first lines that are not blank, and then an empty one that stands for the rest.
std::vector<Line> top_lines(std::string_view text, Position at, char separator) {
    constexpr std::size_t most_cells = 200'000;
    const std::string blank{' ', '\t', separator};
    std::vector<Line> lines;
    for (std::size_t cells = 0; !text.empty() && lines.size() < most_lines_above_values && cells < most_cells;
         ++at.line) {
        const std::string_view rest = text;
        if (take_line(text).find_first_not_of(blank) != std::string_view::npos) {
            cells += lines.emplace_back(cut(rest, at, separator)).cells.size();
        }
    }
    lines.push_back({.rest = text, .at = at, .has_values = true});
    return lines;
}

/// Where a table stands among the top lines.
struct Table {
    std::optional<std::size_t> header;
    std::size_t body;
};

std::optional<Table> table_by_names(Lines lines, std::span<const std::string_view> names, std::size_t narrowest) {
    const auto is_known = [&](const Column& column) {
        return std::ranges::any_of(names, [&](std::string_view name) { return is_named(column, name); });
    };
    const auto header = std::ranges::find_if(lines, [&](const Line& line) {
        return !line.has_values && line.cells.size() >= narrowest && std::ranges::any_of(line.cells, is_known);
    });
    if (header == lines.end()) {
        return std::nullopt;
    }
    const auto body =
        std::find_if(header + 1, lines.end(), [](const Line& line) { return line.has_values || line.is_broken; });
    return Table{header - lines.begin(), static_cast<std::size_t>(body - lines.begin())};
}

/// The top of the last unbroken run of lines that have only text, and are wide enough. Units may follow it.
std::optional<std::size_t> header_in(Lines heading, std::size_t width) {
    std::optional<std::size_t> header;
    std::uint32_t next_in_run = 0;
    for (std::size_t i = 0; i < heading.size(); ++i) {
        if (!heading[i].has_values && heading[i].cells.size() >= width) {
            header = heading[i].at.line == next_in_run ? header : i;
            next_in_run = heading[i].at.line + 1;
        }
    }
    return header;
}

/// A title line may have values too, but seldom three such lines in a row, of one width.
std::optional<Table> table_by_values(Lines lines, std::size_t narrowest) {
    for (std::size_t body = 0; body + 1 < lines.size(); ++body) {
        const std::size_t width = lines[body].cells.size();
        const Lines run = lines.subspan(body, std::min<std::size_t>(3, lines.size() - 1 - body));
        const bool under_header = body > 0 && !lines[body - 1].has_values && lines[body - 1].cells.size() >= width;
        const auto fits = [&](const Line& line) {
            return line.has_values && (under_header || line.cells.size() == width);
        };
        if (width >= narrowest && std::ranges::all_of(run, fits)) {
            return Table{header_in(lines.first(body), width), body};
        }
    }
    return std::nullopt;
}

void add_units(std::vector<Column>& columns, const Line& units) {
    for (std::size_t i = 0; i < std::min(columns.size(), units.cells.size()); ++i) {
        if (columns[i].unit.empty()) {
            columns[i].unit = units.cells[i].name.empty() ? units.cells[i].unit : units.cells[i].name;
        }
    }
}

Layout lay_out(Lines lines, const Table& table, char separator, Diagnostics& diagnostics) {
    const Line& first = lines[table.header.value_or(table.body)];
    Layout layout{separator, {}, first.cells.size(), lines[table.body].rest, lines[table.body].at};
    if (table.header) {
        layout.columns = first.cells;
    }
    const auto begins_with_digit = [](const Column& cell) { return !cell.name.empty() && is_digit(cell.name.front()); };
    for (std::size_t i = 0; i < table.body; ++i) {
        const Line& line = lines[i];
        const bool is_below_header = table.header && i > *table.header;
        const bool is_units = is_below_header && i == *table.header + 1;
        if (is_units) {
            add_units(layout.columns, line);
        }
        const bool is_like_values = line.has_values && begins_with_digit(line.cells.front());
        if (is_units ? std::ranges::any_of(line.cells, begins_with_digit) : is_below_header || is_like_values) {
            diagnostics.warning(line.at, "this line is taken for a part of the heading, and left out",
                                "if it is a row of values, correct it");
        }
    }
    return layout;
}

/// Takes Excel's first line, `sep=;`, off the text.
std::optional<char> take_stated_separator(std::string_view& text) {
    std::string_view rest = text;
    std::string_view line = take_line(rest);
    line.remove_prefix(line.starts_with('"') ? 1 : 0);
    if (line.size() < 5 || !same_name(line.substr(0, 4), "sep=") || line.find_first_of(",;\t |", 4) != 4) {
        return std::nullopt;
    }
    text = rest;
    return line[4];
}

}  // namespace

Layout find_layout(Position file, std::span<const std::string_view> names, Diagnostics& diagnostics) {
    std::string_view text = diagnostics.text_of(file);
    const auto stated = take_stated_separator(text);
    const Position start{file.file, stated ? 2U : 1U, 1};
    std::vector<std::pair<char, std::vector<Line>>> readings;
    for (const char separator : stated ? std::span<const char>(&*stated, 1) : separators) {
        readings.emplace_back(separator, top_lines(text, start, separator));
    }
    // A table of one column shows no separator, so it is the last resort.
    for (const bool by_names : {true, false}) {
        for (const std::size_t narrowest : {2, 1}) {
            for (const auto& [separator, lines] : readings) {
                if (const auto table =
                        by_names ? table_by_names(lines, names, narrowest) : table_by_values(lines, narrowest)) {
                    return lay_out(lines, *table, separator, diagnostics);
                }
            }
        }
    }
    return {.separator = stated.value_or(','), .body = text, .body_at = start};
}

bool is_named(const Column& column, std::string_view name) {
    const Column wanted = column_of(trimmed(name), {});
    return same_name(column.name, wanted.name) && (wanted.unit.empty() || same_name(column.unit, wanted.unit));
}

}  // namespace takt::csv
