#pragma once

/// Comparisons with hysteresis. Each takes its own last result as `was`. With `off` on the wrong side of `on`
/// there is no hysteresis.

namespace takt {

/// Sets above `on`, and clears below `off`.
template <class T>
constexpr bool switches_above(T x, T on, T off, bool was) noexcept {
    return x > on || (was && x >= off);
}

/// Sets below `on`, and clears above `off`.
template <class T>
constexpr bool switches_below(T x, T on, T off, bool was) noexcept {
    return x < on || (was && x <= off);
}

}  // namespace takt
