#pragma once

#include <algorithm>
#include <cstdint>
#include <random>

#include "blocks/core/types.hpp"

namespace takt {

constexpr Time as_time(double seconds) { return std::chrono::round<Time>(std::chrono::duration<double>(seconds)); }

/// Seeded inputs for comparing a block with a model. It avoids the standard distributions, whose results differ
/// between libraries.
class RandomInputs {
public:
    explicit RandomInputs(std::uint32_t seed) : engine_(seed) {}

    /// Always a value that a REAL holds exactly, so that block and model see the same number.
    double between(double low, double high) { return static_cast<Real>(low + (high - low) * unit()); }

    /// One step of a random walk within `low` to `high`.
    double wander(double from, double step, double low, double high) {
        return between(std::max(from - step, low), std::min(from + step, high));
    }

    bool chance(double probability) { return unit() < probability; }

    /// A scan time of 1 to 200 ms.
    Time dt() { return std::chrono::microseconds(1'000 + engine_() % 199'001); }

private:
    double unit() { return static_cast<double>(engine_()) * 0x1p-32; }

    std::mt19937 engine_;
};

}  // namespace takt
