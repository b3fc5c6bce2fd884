#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "blocks/core/declaration.hpp"

namespace takt {

/// The standard deviation of a signal's white noise. Second differences leave out what moves smoothly.
class NoiseGauge {
public:
    double measure(double x) noexcept {
        samples_ = std::min(samples_ + 1, memory);
        if (samples_ > 2) {
            mean_bend_ += (std::abs(x - 2 * old_ + older_) - mean_bend_) / (samples_ - 2);
        }
        older_ = old_;
        old_ = x;
        return mean_bend_ / bend_per_sigma;
    }

private:
    static constexpr double memory = 200;
    /// sqrt(6) * sqrt(2/pi)
    static constexpr double bend_per_sigma = 1.954;

    Lreal old_ = 0, older_ = 0, mean_bend_ = 0, samples_ = 0;

public:
    static constexpr Declaration declaration{
        "NoiseGauge",
        member("old", &NoiseGauge::old_),
        member("older", &NoiseGauge::older_),
        member("mean_bend", &NoiseGauge::mean_bend_),
        member("samples", &NoiseGauge::samples_),
    };
};

/// Splits a signal into swings from peak to peak, so that an offset does not matter, and asks that they be regular,
/// which those of noise are not.
class SwingJudge {
public:
    /// A turn of less than `least_swing` is no turn.
    void step(double x, double seconds, double least_swing) noexcept {
        const double noise_band = std::max(least_swing, sigmas_in_noise_band * noise_.measure(x));
        age_ += seconds;
        if (age_ > 2 * period_) {
            // The next swing is overdue: whatever comes now is something new.
            regular_ = 0;
            found_ = false;
        }
        peak_ = rising_ ? std::max(peak_, x) : std::min(peak_, x);
        const double swing = std::abs(peak_ - from_);
        const double ripple = regular_ > 0 || age_ < period_ ? std::min(swing, last_swing_) / 2 : 0;
        if (std::abs(x - peak_) > std::max(noise_band, ripple)) {
            judge(age_ + last_age_, swing);
            from_ = peak_;
            peak_ = x;
            rising_ = !rising_;
            last_swing_ = swing;
            last_age_ = age_;
            age_ = 0;
        }
    }

    bool found() const noexcept { return found_; }
    /// In seconds.
    double period() const noexcept { return period_; }
    double amplitude() const noexcept { return swing_ / 2; }

private:
    static constexpr double sigmas_in_noise_band = 7;
    static constexpr double period_tolerance = 0.2;
    /// A swing that is smaller than this share of the usual one is dying away.
    static constexpr double least_share = 0.7;
    static constexpr Int swings_to_find = 12;
    /// Once found, an oscillation outlasts the two odd cycles that one upset makes.
    static constexpr Int cost_of_odd_swing = 4;

    void judge(double period, double swing) noexcept {
        const bool is_regular = std::abs(period - period_) < period_tolerance * period_ && swing > least_share * swing_;
        if (is_regular) {
            regular_ = std::min<Int>(static_cast<Int>(regular_ + 1), swings_to_find);
            period_ += (period - period_) / 4;
            swing_ += (swing - swing_) / 4;
        } else {
            regular_ = static_cast<Int>(found_ ? std::max(regular_ - cost_of_odd_swing, 0) : 0);
        }
        found_ = regular_ >= (found_ ? 1 : swings_to_find);
        if (regular_ == 0) {
            period_ = period;
            swing_ = swing;
        }
    }

    NoiseGauge noise_;
    /// The present swing: where it began, how far it has come, and the seconds since it was seen to begin.
    Lreal from_ = 0, peak_ = 0, age_ = 0;
    Lreal last_swing_ = 0, last_age_ = 0;
    /// Running means of the regular swings.
    Lreal period_ = 0, swing_ = 0;
    Int regular_ = 0;
    Bool rising_ = false, found_ = false;

public:
    static constexpr Declaration declaration{
        "SwingJudge",
        member("noise", &SwingJudge::noise_),
        member("from", &SwingJudge::from_),
        member("peak", &SwingJudge::peak_),
        member("age", &SwingJudge::age_),
        member("last_swing", &SwingJudge::last_swing_),
        member("last_age", &SwingJudge::last_age_),
        member("period", &SwingJudge::period_),
        member("swing", &SwingJudge::swing_),
        member("regular", &SwingJudge::regular_),
        member("rising", &SwingJudge::rising_),
        member("found", &SwingJudge::found_),
    };
};

/// Judges the swings of a signal, and averages it for a coarser scale.
class TimeScale {
public:
    struct Sample {
        double value, seconds;
    };

    /// Gives the mean of each eight samples.
    std::optional<Sample> step(Sample sample, double least_swing) noexcept {
        judge_.step(sample.value, sample.seconds, least_swing);
        sum_ += sample.value;
        seconds_ += sample.seconds;
        if (++count_ < samples_in_mean) {
            return std::nullopt;
        }
        count_ = 0;
        return Sample{std::exchange(sum_, 0) / samples_in_mean, std::exchange(seconds_, 0)};
    }

    const SwingJudge& judge() const noexcept { return judge_; }

private:
    static constexpr Int samples_in_mean = 8;

    SwingJudge judge_;
    Lreal sum_ = 0, seconds_ = 0;
    Int count_ = 0;

public:
    static constexpr Declaration declaration{
        "TimeScale",
        member("judge", &TimeScale::judge_),
        member("sum", &TimeScale::sum_),
        member("seconds", &TimeScale::seconds_),
        member("count", &TimeScale::count_),
    };
};

/// Finds a lasting oscillation. Filtered noise has swings of its own, which hide a slow oscillation, so it also looks
/// at means of 8, 64 and 512 samples, in which that noise is smaller and nearer to white.
class OscillationDetector {
public:
    void step(double x, double seconds, double least_swing) noexcept {
        std::optional sample = TimeScale::Sample{x, seconds};
        for (TimeScale* scale : {&by_1_, &by_8_, &by_64_, &by_512_}) {
            sample = sample ? scale->step(*sample, least_swing) : sample;
        }
    }

    /// The finest scale that sees an oscillation, since a coarser one may see only its alias. Null if none does.
    const SwingJudge* found() const noexcept {
        for (const TimeScale* scale : {&by_1_, &by_8_, &by_64_, &by_512_}) {
            if (scale->judge().found()) {
                return &scale->judge();
            }
        }
        return nullptr;
    }

private:
    TimeScale by_1_, by_8_, by_64_, by_512_;

public:
    static constexpr Declaration declaration{
        "OscillationDetector",
        member("by_1", &OscillationDetector::by_1_),
        member("by_8", &OscillationDetector::by_8_),
        member("by_64", &OscillationDetector::by_64_),
        member("by_512", &OscillationDetector::by_512_),
    };
};

}  // namespace takt
