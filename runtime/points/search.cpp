#include "runtime/points/search.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <iterator>
#include <sstream>

#include "blocks/core/names.hpp"

namespace takt {
namespace {

bool is_in(const std::string& word, const std::string& text) {
    return text.find(word) != std::string::npos ||
           (word.find_first_of("*?") != std::string::npos && fnmatch(word.c_str(), text.c_str(), 0) == 0);
}

}  // namespace

std::vector<Point> search_points(const Application& application, std::string_view words, std::size_t most) {
    const Symbols& symbols = application.symbols;
    std::istringstream stream(fold_case(words));
    const std::vector<std::string> wanted(std::istream_iterator<std::string>(stream), {});

    std::vector<Point> found;
    const auto consider = [&](Target target, const std::string& comment) {
        const std::size_t members = symbols.field(target).members.size();
        for (std::uint32_t member = 0; member < std::max<std::size_t>(members, 1) && found.size() < most; ++member) {
            target.member = members > 0 ? std::optional(member) : std::nullopt;
            const std::string name = fold_case(symbols.name(target));
            const auto fits = [&, remark = fold_case(comment)](const std::string& word) {
                return is_in(word, name) || is_in(word, remark);
            };
            if (std::ranges::all_of(wanted, fits)) {
                found.push_back(point_of(application, target));
            }
        }
    };
    const auto consider_variables = [&](bool system) {
        for (std::uint32_t index = 0; index < symbols.variables.size(); ++index) {
            if (symbols.variables[index].is_system == system) {
                consider({index}, symbols.variables[index].comment);
            }
        }
    };
    consider_variables(false);
    for (std::uint32_t index = 0; index < symbols.named_blocks; ++index) {
        const Block& block = symbols.blocks[index];
        for (std::uint32_t pin = 0; pin < block.type->pins().size(); ++pin) {
            if (block.type->pins()[pin].ordinal <= block.series_length) {
                consider({index, pin}, block.comment);
            }
        }
    }
    consider_variables(true);
    return found;
}

}  // namespace takt
