#pragma once

#include <array>

#include "blocks/analysis/design/settings_search.hpp"

namespace takt::tuning {

/// Finds settings for a real controller: one that is sampled, filters its derivative as PIDFF does, and sees noise.
/// It gives up the derivative, and then speed, until the demands are met.
///
/// It is plain data, and works in steps. A step looks at some 260 frequencies of each model.
class StepDesign {
public:
    using Models = std::array<Model, 4>;

    struct Demands {
        double ms = default_ms;
        /// The greatest standard deviation that the noise on the process value may give to the output.
        double output_noise = 0;
        /// kd; 0 for a controller without a derivative.
        double derivative_gain = 0;
        /// In the parallel structure, the factor that stands for kp in I and D; else 0.
        double parallel_gain = 0;
    };

    /// The controller runs every `interval`, and `jitter` is the standard deviation of the noise that it sees.
    void start(const Models& models, const Demands& demands, double interval, double jitter) noexcept;

    /// Whether the design has ended.
    bool step() noexcept;

    /// In the ideal form. kp is 0 if there are none.
    const Pid& settings() const noexcept { return search_.settings(); }

private:
    double filter_time() const noexcept;
    double output_noise() const noexcept;
    bool suits_filter() const noexcept;

    SettingsSearch search_;
    Models models_;
    Demands demands_;
    double interval_ = 0;
    double jitter_ = 0;
    int slowdowns_ = 0;
    bool is_found_ = false;
};

}  // namespace takt::tuning
