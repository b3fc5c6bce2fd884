#include "tools/takt/print/usage_errors.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/description/diagnostics.hpp"
#include "runtime/description/spelling.hpp"

namespace takt {
namespace {

std::string_view without_dashes(std::string_view word) {
    return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

std::string usage_error(std::string message, std::string hint) {
    Diagnostics diagnostics;
    diagnostics.error({}, std::move(message), std::move(hint));
    return diagnostics.report();
}

}  // namespace

std::string suggest_word(std::string_view word, const std::vector<std::string_view>& names, std::string otherwise) {
    constexpr std::size_t shortest_start = 3;
    word = without_dashes(word);
    std::vector<std::string_view> bare;
    std::ranges::transform(names, std::back_inserter(bare), without_dashes);
    const auto closest = closest_name(word, bare);
    const auto meant = std::ranges::find_if(bare, [&](std::string_view name) {
        return closest ? name == *closest
                       : word.size() >= shortest_start && (name.starts_with(word) || word.starts_with(name));
    });
    return meant != bare.end() ? fmt::format("did you mean {}?", names[meant - bare.begin()])
                               : explain_lookalike(word).value_or(std::move(otherwise));
}

std::string unknown_command(const Outline& commands, std::string_view word) {
    std::vector<std::string_view> names = names_of(commands);
    if (word.starts_with('-')) {
        return usage_error(
            fmt::format("takt has no option {}", word),
            suggest_word(word, {"--help", "--version"}, "the command comes first, and then its options"));
    }
    if (word == "restart") {
        // The nearest name is start, which sets a stopped plant going.
        return usage_error("there is no command restart", "takt reload goes over to an edited file, without a restart");
    }
    names.emplace_back("--version");
    return usage_error(fmt::format("there is no command {}", word),
                       suggest_word(word, names, "takt help lists them, and takt blocks lists the block types"));
}

std::string unknown_option(const CommandOutline& command, std::string_view word) {
    word = word.substr(0, word.find('='));
    std::vector<std::string_view> names = names_of(command.options);
    std::erase_if(names, [](std::string_view name) { return !name.starts_with('-'); });
    names.emplace_back("--help");
    return usage_error(fmt::format("takt {} has no option {}", command.name, word),
                       suggest_word(word, names, fmt::format("takt help {} lists them", command.name)));
}

}  // namespace takt
