#include "blocks/analysis/online/relay_experiment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace takt::tuning {
namespace {

constexpr double samples_to_listen = 100;
constexpr double seconds_to_listen = 20;
/// A quiet signal would otherwise ask for a step too small to move a valve.
constexpr double least_hysteresis = 0.005;
constexpr double deviation_per_hysteresis = 4.5;
constexpr Uint first_crossing_without_restart = 4;
constexpr Uint adjusting_crossing = 5;

bool is_in_range(double pv) noexcept { return pv > 0 && pv < 1; }

}  // namespace

void RelayExperiment::start(const Plan& plan) noexcept {
    plan_ = plan;
    centre_ = squared_noise_ = now_ = samples_ = direction_ = 0;
    crossings_ = 0;
    has_restarted_ = false;
    warnings_ = {};
}

RelayExperiment::Outcome RelayExperiment::step(double pv, double dt) noexcept {
    now_ += dt;
    ++samples_;
    return is_listening() ? listen(pv) : swing(pv);
}

RelayExperiment::Outcome RelayExperiment::listen(double pv) noexcept {
    if (!is_in_range(pv)) {
        return Outcome::out_of_range;
    }
    if (plan_.hysteresis == 0) {
        const double surprise = pv - centre_;
        centre_ += surprise / samples_;
        squared_noise_ += surprise * (pv - centre_);
        // The sum of the intervals is rounded, and may fall just short.
        if (samples_ < samples_to_listen || now_ < seconds_to_listen - 1e-6) {
            return Outcome::going_on;
        }
        plan_.hysteresis = std::max(2 * std::sqrt(squared_noise_ / (samples_ - 1)), least_hysteresis);
    }
    if (static_cast<Real>(plan_.hysteresis) > static_cast<Real>(most_hysteresis)) {
        return Outcome::too_noisy;
    }
    if (plan_.deviation == 0) {
        plan_.deviation = std::min(deviation_per_hysteresis * plan_.hysteresis, most_deviation);
    }
    warnings_.small_deviation = plan_.deviation < 4 * plan_.hysteresis;
    centre_ = smooth_;
    begin_swinging(1);
    return Outcome::going_on;
}

void RelayExperiment::begin_swinging(double direction) noexcept {
    now_ = samples_ = last_crossing_ = peak_ = sum_of_peaks_ = 0;
    crossings_ = 0;
    direction_ = direction;
    record_.begin(0);
    record_.add_input(0, drive());
}

RelayExperiment::Outcome RelayExperiment::swing(double pv) noexcept {
    // On its way back from beyond the range, the process value is clipped, and still answers to the larger step.
    const bool is_returning = has_restarted_ && crossings_ == 0;
    if (!is_returning) {
        if (!is_in_range(pv)) {
            if (crossings_ >= first_crossing_without_restart || std::exchange(has_restarted_, true)) {
                return Outcome::out_of_range;
            }
            plan_.most_step = plan_.step /= 2;
            begin_swinging(pv > centre_ ? -1 : 1);
            return Outcome::going_on;
        }
        record_.add_output(now_, pv);
    }
    const double advance = direction_ * (smooth_ - centre_);
    peak_ = std::max(peak_, -advance);
    if (advance > plan_.hysteresis) {
        cross();
    }
    if (now_ - last_crossing_ > plan_.watchdog) {
        return Outcome::no_crossing;
    }
    return crossings_ == crossings_needed ? Outcome::complete : Outcome::going_on;
}

void RelayExperiment::cross() noexcept {
    ++crossings_;
    half_cycle_before_ = std::exchange(half_cycle_, now_ - last_crossing_);
    last_crossing_ = now_;
    if (crossings_ == adjusting_crossing) {
        adjust_step();
    }
    // The peak that follows the adjustment still comes from the step before.
    constexpr Uint first_counted = adjusting_crossing + 2;
    sum_of_peaks_ += crossings_ >= first_counted ? peak_ : 0;
    if (crossings_ == crossings_needed) {
        warnings_.small_peaks = sum_of_peaks_ / (crossings_needed - first_counted + 1) < 4 * plan_.hysteresis;
    }
    peak_before_ = std::exchange(peak_, std::abs(smooth_ - centre_));
    direction_ = -direction_;
    record_.add_input(now_, drive());
}

void RelayExperiment::adjust_step() noexcept {
    warnings_.uneven_peaks = std::max(peak_, peak_before_) > 8 * std::min(peak_, peak_before_);
    const double for_deviation = plan_.deviation / ((peak_ + peak_before_) / 2);
    // Unequal half cycles show a load, which the new step must still overcome.
    const double load = period() > 0 ? std::abs(half_cycle_ - half_cycle_before_) / period() : 0;
    plan_.step = std::min(plan_.step * std::max(for_deviation, std::min(2 * load, 1.0)), plan_.most_step);
}

}  // namespace takt::tuning
