#pragma once

#include <numbers>

#include "blocks/core/declaration.hpp"

namespace takt::tuning {

/// Finds the peak of a function on an interval. The caller evaluates `point()`, and gives the value to `tell`.
class GoldenSection {
public:
    constexpr void start(double low, double high) noexcept {
        *this = {};
        near_ = low;
        far_ = high;
        best_ = low + (high - low) * short_part;
    }

    constexpr double point() const noexcept { return evaluations_ == 0 ? best_ : best_ + (far_ - best_) * short_part; }

    constexpr void tell(double value) noexcept {
        const double tried = point();
        if (evaluations_ == 0) {
            best_value_ = value;
        } else if (value > best_value_) {
            near_ = best_;
            best_ = tried;
            best_value_ = value;
        } else {
            far_ = near_;
            near_ = tried;
        }
        ++evaluations_;
    }

    /// Each one after the first shrinks the interval to 0.618 of its length.
    constexpr int evaluations() const noexcept { return evaluations_; }
    constexpr double best_value() const noexcept { return best_value_; }

private:
    static constexpr double short_part = 2 - std::numbers::phi;

    /// The ends of the interval, by their distance from the best point.
    Lreal near_ = 0;
    Lreal far_ = 0;
    Lreal best_ = 0;
    Lreal best_value_ = 0;
    Dint evaluations_ = 0;

public:
    static constexpr Declaration declaration{
        "GoldenSection",
        member("near", &GoldenSection::near_),
        member("far", &GoldenSection::far_),
        member("best", &GoldenSection::best_),
        member("best_value", &GoldenSection::best_value_),
        member("evaluations", &GoldenSection::evaluations_),
    };
};

}  // namespace takt::tuning
