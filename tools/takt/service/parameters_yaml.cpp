#include "tools/takt/service/parameters_yaml.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace takt {
namespace {

/// On a generic pin it names its type, lest a 2.0 that is pasted as 2 make an integer block of a REAL one.
std::string literal_of(const Parameter& parameter) {
    const Type type = parameter.value.type();
    const bool needs_type = parameter.is_generic && type != Type::BOOL && type != Type::TIME;
    return needs_type ? fmt::format("{}#{}", name_of(type), to_literal(parameter.value)) : to_literal(parameter.value);
}

}  // namespace

std::string parameters_yaml(std::span<const Parameter> parameters) {
    constexpr std::size_t variable_depth = 1;
    std::string yaml;
    std::string comments;
    std::span<const std::string> open_keys;
    for (const Parameter& parameter : parameters) {
        const std::vector<std::string>& keys = parameter.keys;
        if (keys.empty()) {
            comments += fmt::format("#   {}: {}\n", parameter.point, literal_of(parameter));
            continue;
        }
        for (std::size_t depth = std::ranges::mismatch(keys, open_keys).in1 - keys.begin(); depth < keys.size();
             ++depth) {
            const bool is_last = depth + 1 == keys.size();
            yaml += fmt::format("{:{}}{}:{}\n", "", 2 * depth, keys[depth], is_last ? " " + literal_of(parameter) : "");
            // The file may have only `SP: REAL`, which has no room for an `init`.
            if (depth == variable_depth && !parameter.variable_type.empty()) {
                yaml += fmt::format("    type: {}\n", parameter.variable_type);
            }
        }
        open_keys = keys;
    }
    if (!comments.empty()) {
        yaml += "# Inside instances of function blocks. To keep one of these, make it an input:\n" + comments;
    }
    return yaml.empty() ? "# No value differs from the file.\n" : yaml;
}

}  // namespace takt
