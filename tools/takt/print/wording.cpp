#include "tools/takt/print/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace takt {
namespace {

std::vector<std::size_t> widths_of(const TextTable& rows) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], row[column].size());
        }
    }
    return widths;
}

std::string all_but_last(const std::vector<std::string>& row, const std::vector<std::size_t>& widths) {
    std::string line;
    for (std::size_t column = 0; column + 1 < row.size(); ++column) {
        line += fmt::format("{:{}}", row[column], widths[column] + 2);
    }
    return line;
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string wrapped(std::string_view text, std::size_t indent) {
    constexpr std::size_t line_width = 110;
    constexpr std::size_t least_width = 40;
    const std::size_t width = line_width - std::min(indent, line_width - least_width);
    std::string lines;
    while (text.size() > width && text.rfind(' ', width) != std::string_view::npos) {
        const std::size_t space = text.rfind(' ', width);
        lines += fmt::format("{}\n{:{}}", text.substr(0, space), "", indent);
        text.remove_prefix(space + 1);
    }
    return lines.append(text);
}

std::string aligned(const TextTable& rows) {
    const std::vector<std::size_t> widths = widths_of(rows);
    std::string text;
    for (const auto& row : rows) {
        const std::string line = "  " + all_but_last(row, widths);
        text += line + wrapped(row.back(), line.size()) + "\n";
    }
    return text;
}

std::string columns(const TextTable& rows) {
    const std::vector<std::size_t> widths = widths_of(rows);
    std::string text;
    for (const auto& row : rows) {
        const std::string line = all_but_last(row, widths) + row.back();
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

std::string table_row(const std::vector<std::string>& names, const std::string& time,
                      const std::vector<std::string>& cells) {
    constexpr std::size_t least_width = 8;
    std::string line = fmt::format("{:>{}}", time, least_width);
    for (std::size_t column = 0; column < cells.size(); ++column) {
        line += fmt::format("  {:>{}}", cells[column], std::max(names[column].size(), least_width));
    }
    return line + "\n";
}

}  // namespace takt
