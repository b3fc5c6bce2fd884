#pragma once

#include <span>

#include "blocks/analysis/models/model.hpp"
#include "blocks/analysis/numerics/golden_section.hpp"

namespace takt::tuning {

constexpr double default_ms = 1.6;

/// Finds the settings with the most integral action, and so the least error after a load step, that keep a stable loop
/// and a peak sensitivity of at most Ms on every one of some models. For a well-damped response, the peak from setpoint
/// to process value is at most 1 + 2/3 (Ms - 1), and ti is at least 4 td.
///
/// It is plain data, and works in steps. A step looks at 260 frequencies of each model. PI takes 15 steps, PID 180.
class SettingsSearch {
public:
    /// `ms` is above 1.
    void start(double ms, Terms terms) noexcept;

    /// Whether the search has ended. Give the same models each time, with the likeliest first.
    bool step(std::span<const Model> models) noexcept;

    /// The best so far. kp is 0 if there is none, as when a gain is 0 or the gains differ in sign.
    const Pid& settings() const noexcept { return best_; }

private:
    void start_gains(std::span<const Model> models) noexcept;
    void try_gain(std::span<const Model> models) noexcept;
    double td() const noexcept;

    Lreal ms_ = default_ms;
    Bool with_derivative_ = false;
    Bool seeking_gain_ = false;
    Bool done_ = false;
    GoldenSection log_td_;
    GoldenSection gain_;
    Pid best_;

public:
    static constexpr Declaration declaration{
        "SettingsSearch",
        member("ms", &SettingsSearch::ms_),
        member("with_derivative", &SettingsSearch::with_derivative_),
        member("seeking_gain", &SettingsSearch::seeking_gain_),
        member("done", &SettingsSearch::done_),
        member("log_td", &SettingsSearch::log_td_),
        member("gain", &SettingsSearch::gain_),
        member("best", &SettingsSearch::best_),
    };
};

/// The whole search at once.
Pid settings_for(std::span<const Model> models, double ms, Terms terms) noexcept;

inline Pid settings_for(const Model& model, double ms, Terms terms) noexcept {
    return settings_for(std::span(&model, 1), ms, terms);
}

}  // namespace takt::tuning
