#include "config/yaml/spacing.hpp"

#include <algorithm>

#include "config/text/text.hpp"

namespace takt::yaml {
namespace {

std::size_t indent_of(std::string_view line) { return std::min(line.find_first_not_of(' '), line.size()); }

}  // namespace

std::optional<OddIndent> odd_indent(std::string_view text) {
    const std::size_t spaces = indent_of(text);
    text.remove_prefix(spaces);
    if (!text.starts_with('\t') && !text.starts_with(no_break_space)) {
        return std::nullopt;
    }
    return OddIndent{text.starts_with('\t') ? "a tab" : "a no-break space", static_cast<std::uint32_t>(spaces + 1)};
}

std::optional<std::string_view> quoted_text(std::string_view source) {
    for (std::size_t i = 1; i < source.size(); ++i) {
        const bool escapes = source[0] == '"' ? source[i] == '\\' : source.substr(i, 2) == "''";
        if (escapes) {
            ++i;
        } else if (source[i] == source[0]) {
            return source.substr(0, i + 1);
        }
    }
    return std::nullopt;
}

bool leaves_its_entry(std::string_view quoted, std::string_view before) {
    const std::size_t least = indent_of(before) + (trimmed(before).empty() ? 0 : 1);
    take_line(quoted);
    while (!quoted.empty()) {
        // Such a line swallows an entry only if it has a key.
        const std::string_view line = take_line(quoted);
        if (indent_of(line) < least && line.find(':') != std::string_view::npos) {
            return true;
        }
    }
    return false;
}

}  // namespace takt::yaml
