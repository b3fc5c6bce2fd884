#pragma once

#include <algorithm>

namespace takt {

/// How fast a ramp rises and falls, in units a second. Neither is negative, and 0 stands for a jump.
struct Slopes {
    double up, down;

    /// Where a ramp from `from` stands after `seconds`. Once it is there, the result is exactly `to`.
    constexpr double move(double from, double to, double seconds) const noexcept {
        if (to > from) {
            return up > 0 ? std::min(to, from + up * seconds) : to;
        }
        return down > 0 ? std::max(to, from - down * seconds) : to;
    }
};

}  // namespace takt
