#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace takt {

/// The values of an input's `.QUALITY` point. Programs rely on the numbers.
enum class Quality : std::uint8_t { good, no_reading, refused, invalid, under_range, over_range, broken_wire };

constexpr std::string_view name_of(Quality quality) {
    return std::array{"good", "no reading", "refused", "invalid", "under-range", "over-range", "broken wire"}
        [static_cast<std::size_t>(quality)];
}

}  // namespace takt
