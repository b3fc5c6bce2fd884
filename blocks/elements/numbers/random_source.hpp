#pragma once

#include <cmath>
#include <numbers>

#include "blocks/core/declaration.hpp"

namespace takt {

/// Repeatable random numbers by the SplitMix64 method: the nth number depends only on n and the seed.
class RandomSource {
public:
    /// Uniform in [0, 1).
    double uniform(Udint seed) noexcept {
        constexpr Ulint golden_gamma = 0x9E3779B97F4A7C15;
        return static_cast<double>(mix(mix(seed) + ++drawn_ * golden_gamma) >> 11U) * 0x1p-53;
    }

    /// Normal, with mean 0 and standard deviation 1, by the Box-Muller method. It is never beyond 8.6.
    double gaussian(Udint seed) noexcept {
        const double radius = std::sqrt(-2 * std::log(1 - uniform(seed)));
        return radius * std::cos(2 * std::numbers::pi * uniform(seed));
    }

private:
    static constexpr Ulint mix(Ulint z) noexcept {
        z = (z ^ z >> 30U) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27U) * 0x94D049BB133111EB;
        return z ^ z >> 31U;
    }

    Ulint drawn_ = 0;

public:
    static constexpr Declaration declaration{"RandomSource", member("drawn", &RandomSource::drawn_)};
};

}  // namespace takt
