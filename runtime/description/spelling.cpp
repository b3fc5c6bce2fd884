#include "runtime/description/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "blocks/core/names.hpp"

namespace takt {
namespace {

/// The fewest letters to add, drop, change or swap with a neighbour that turn `a` into `b`.
std::size_t edit_distance(const std::string& a, const std::string& b) {
    std::vector<std::size_t> two_above(b.size() + 1);
    std::vector<std::size_t> above(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

std::optional<std::string> explain_lookalike(std::string_view name) {
    struct Script {
        std::string_view name;
        /// Two bytes each, in the order of their Latin twins.
        std::string_view letters;
        std::string_view twins;
    };
    constexpr std::array<Script, 2> scripts{{
        {"Cyrillic", "АВСЕНІЈКМОРЅТХУасеіјорѕхук", "ABCEHIJKMOPSTXYaceijopsxyk"},
        {"Greek", "ΑΒΕΗΙΚΜΝΟΡΤΧΥΖον", "ABEHIKMNOPTXYZov"},
    }};
    for (const Script& script : scripts) {
        for (std::size_t i = 0; i < script.twins.size(); ++i) {
            if (const std::string_view letter = script.letters.substr(2 * i, 2);
                name.find(letter) != std::string_view::npos) {
                return fmt::format("the {} in {} is a {} letter that looks like the Latin {}; type the name again",
                                   letter, name, script.name, script.twins[i]);
            }
        }
    }
    return std::nullopt;
}

std::optional<std::string_view> closest_name(std::string_view wrong, const std::vector<std::string_view>& names) {
    constexpr std::size_t longest = 256;
    if (wrong.empty() || wrong.size() > longest) {
        return std::nullopt;
    }
    const std::string folded = fold_case(wrong);
    std::optional<std::string_view> closest;
    std::size_t least = std::min(std::clamp<std::size_t>(wrong.size() / 3, 1, 3), wrong.size() - 1);
    std::ptrdiff_t longest_start = -1;
    for (const std::string_view name : names) {
        if (name.size() > wrong.size() + least || wrong.size() > name.size() + least) {
            continue;
        }
        const std::string candidate = fold_case(name);
        const std::size_t distance = edit_distance(folded, candidate);
        const std::ptrdiff_t common_start = std::ranges::mismatch(folded, candidate).in1 - folded.begin();
        if (distance < least || (distance == least && common_start > longest_start)) {
            closest = name;
            least = distance;
            longest_start = common_start;
        }
    }
    return closest;
}

}  // namespace takt
