#pragma once

#include <algorithm>
#include <cmath>

#include "blocks/core/declaration.hpp"

namespace takt {

/// `share` (0 to 1) of `period`. A REAL of 0.3 is a little more than 0.3 and would make its pulse a whole scan
/// longer, so the time is rounded to a power of ten that is just coarser than the error of a ratio of REALs.
inline Time share_of(Time period, double share) noexcept {
    const auto whole = static_cast<double>(period.count());
    double grain = 1;
    while (grain * 4e6 < whole) {
        grain *= 10;
    }
    const double part = std::round(share * whole / grain) * grain;
    return share >= 1 || part >= whole ? period : Time(std::llround(part));
}

/// The fixed time grid of a pulse-width modulator.
class PulsePeriod {
public:
    /// Moves on by `dt`, and returns whether a new period has begun. The grid does not drift.
    bool advance(Time period, Time dt) noexcept {
        if (!running_) {
            running_ = true;
            position_ = {};
            return true;
        }
        position_ += dt;
        if (position_ < period) {
            return false;
        }
        position_ = period > Time{} ? position_ % period : Time{};
        return true;
    }

    /// The next `advance` begins a period.
    void reset() noexcept { running_ = false; }

    /// Time since the period began.
    Time position() const noexcept { return position_; }

private:
    Time position_{};
    Bool running_ = false;

public:
    static constexpr Declaration declaration{
        "PulsePeriod",
        member("position", &PulsePeriod::position_),
        member("running", &PulsePeriod::running_),
    };
};

}  // namespace takt
