#pragma once

#include "blocks/analysis/online/relay_record.hpp"

namespace takt::tuning {

/// The relay experiment of the S7-200. The process value is a share of its scale, and the drive is a share of the
/// output's scale, counted from where the output was, in the direction that raises the process value.
class RelayExperiment {
public:
    static constexpr Uint crossings_needed = 12;
    static constexpr double most_hysteresis = 0.1;
    static constexpr double most_deviation = 0.25;

    enum class Outcome : std::uint8_t { going_on, complete, no_crossing, out_of_range, too_noisy };

    struct Plan {
        /// 0 for automatic.
        Lreal hysteresis, deviation;
        Lreal step, most_step;
        /// The most seconds between two crossings.
        Lreal watchdog;

        static constexpr Declaration declaration{
            "Plan",
            member("hysteresis", &Plan::hysteresis),
            member("deviation", &Plan::deviation),
            member("step", &Plan::step),
            member("most_step", &Plan::most_step),
            member("watchdog", &Plan::watchdog),
        };
    };

    struct Warnings {
        Bool small_deviation, uneven_peaks, small_peaks;

        static constexpr Declaration declaration{
            "Warnings",
            member("small_deviation", &Warnings::small_deviation),
            member("uneven_peaks", &Warnings::uneven_peaks),
            member("small_peaks", &Warnings::small_peaks),
        };
    };

    /// Call it at every run, also between tests. The relay looks at a smoothed process value, since a hysteresis of
    /// two standard deviations alone would let every 44th sample of noise switch it.
    void watch(double pv, bool is_first) noexcept { smooth_ = is_first ? pv : smooth_ + (pv - smooth_) / 4; }

    void start(const Plan& plan) noexcept;
    Outcome step(double pv, double dt) noexcept;

    double drive() const noexcept { return direction_ * plan_.step; }
    bool is_listening() const noexcept { return direction_ == 0; }
    Uint crossings() const noexcept { return crossings_; }
    /// With the hysteresis, deviation and step in use.
    const Plan& plan() const noexcept { return plan_; }
    const Warnings& warnings() const noexcept { return warnings_; }

    /// Of the last cycle, in seconds.
    double period() const noexcept { return half_cycle_ + half_cycle_before_; }
    double mean_interval() const noexcept { return now_ / samples_; }
    Record record() const noexcept { return record_.view(); }

private:
    Outcome listen(double pv) noexcept;
    void begin_swinging(double direction) noexcept;
    Outcome swing(double pv) noexcept;
    void cross() noexcept;
    void adjust_step() noexcept;

    Plan plan_{};
    RelayRecord record_;
    Lreal smooth_ = 0;
    /// The process value about which the relay swings. While listening, the mean so far.
    Lreal centre_ = 0;
    Lreal squared_noise_ = 0;
    /// Both count from the start of the listening, or of the swinging.
    Lreal now_ = 0, samples_ = 0;
    /// 1 or -1, and 0 while listening.
    Lreal direction_ = 0;
    Lreal last_crossing_ = 0, half_cycle_ = 0, half_cycle_before_ = 0;
    Lreal peak_ = 0, peak_before_ = 0, sum_of_peaks_ = 0;
    Uint crossings_ = 0;
    Bool has_restarted_ = false;
    Warnings warnings_{};

public:
    static constexpr Declaration declaration{
        "RelayExperiment",
        member("plan", &RelayExperiment::plan_),
        member("record", &RelayExperiment::record_),
        member("smooth", &RelayExperiment::smooth_),
        member("centre", &RelayExperiment::centre_),
        member("squared_noise", &RelayExperiment::squared_noise_),
        member("now", &RelayExperiment::now_),
        member("samples", &RelayExperiment::samples_),
        member("direction", &RelayExperiment::direction_),
        member("last_crossing", &RelayExperiment::last_crossing_),
        member("half_cycle", &RelayExperiment::half_cycle_),
        member("half_cycle_before", &RelayExperiment::half_cycle_before_),
        member("peak", &RelayExperiment::peak_),
        member("peak_before", &RelayExperiment::peak_before_),
        member("sum_of_peaks", &RelayExperiment::sum_of_peaks_),
        member("crossings", &RelayExperiment::crossings_),
        member("has_restarted", &RelayExperiment::has_restarted_),
        member("warnings", &RelayExperiment::warnings_),
    };
};

}  // namespace takt::tuning
