#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "blocks/analysis/models/response.hpp"

namespace takt::tuning {

/// The process value through a test in three parts: half of `length` at rest, and two steps of `length` each.
/// Samples are averaged in bins, so that any number of them fits. Times are in seconds from the start.
class StepRecord {
public:
    static constexpr int bins_per_step = 100;

    void begin(double length, double value) noexcept {
        *this = {};
        length_ = length;
        last_value_ = value;
    }

    void add(double dt, double value) noexcept {
        now_ += dt;
        ++samples_;
        if (parts_ == 0) {
            squared_changes_ += (value - last_value_) * (value - last_value_);
            last_value_ = value;
            ++samples_at_rest_;
        }
        bin_ = {bin_.time + now_, bin_.value + value, bin_.samples + 1};
        // Rounding must not give a bin one sample more than its neighbours.
        if (now_ - bin_start_ >= 0.999 * length_ / bins_per_step && bins_ < time_.size()) {
            time_[bins_] = bin_.time / bin_.samples;
            value_[bins_++] = bin_.value / bin_.samples;
            bin_ = {};
            bin_start_ = now_;
        }
    }

    /// The output changes now, after the last sample.
    void end_part() noexcept { ends_[parts_++] = {now_, bins_}; }

    std::size_t finished_parts() const noexcept { return parts_; }
    double length() const noexcept { return length_; }
    double now() const noexcept { return now_; }
    double mean_interval() const noexcept { return now_ / samples_; }
    double bin_width() const noexcept { return now_ / static_cast<double>(bins_); }

    /// When step 0 or 1 was made.
    double step_time(std::size_t step) const noexcept { return ends_[step].time; }

    /// The standard deviation of the noise that changes from sample to sample.
    double jitter() const noexcept { return std::sqrt(squared_changes_ / (2 * samples_at_rest_)); }

    /// The bins from a time to the end of a finished part, without an input.
    Record bins(double from, std::size_t part) const noexcept {
        const std::span time(time_.data(), ends_[part].bins);
        const auto first = static_cast<std::size_t>(std::ranges::lower_bound(time, from) - time.begin());
        return {.time = time.subspan(first), .output = std::span(value_.data(), time.size()).subspan(first)};
    }

private:
    struct Sums {
        double time, value, samples;
    };

    struct End {
        double time;
        std::size_t bins;
    };

    /// Each part may run over by one sample.
    static constexpr std::size_t most_bins = 5 * bins_per_step / 2 + 4;

    double length_ = 0;
    double now_ = 0;
    double bin_start_ = 0;
    double last_value_ = 0;
    double squared_changes_ = 0;
    double samples_at_rest_ = 0;
    double samples_ = 0;
    Sums bin_{};
    std::size_t bins_ = 0;
    std::size_t parts_ = 0;
    std::array<End, 3> ends_{};
    std::array<double, most_bins> time_{};
    std::array<double, most_bins> value_{};
};

}  // namespace takt::tuning
