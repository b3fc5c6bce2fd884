#pragma once

#include "blocks/analysis/identification/model_search.hpp"

namespace takt::tuning {

/// Fits a model to one step, and finds the longest delay that the record still allows. Noise hides a short delay
/// behind a second lag, and it is the delay that limits a controller's gain.
///
/// It is plain data, and works in steps, each of which is a pass or two over the record.
class StepFit {
public:
    /// What the model leaves unexplained, as standard deviations.
    struct Residual {
        double whole = 0;
        /// The part that changes from sample to sample, which no model could explain.
        double rough = 0;

        double smooth() const noexcept { return std::sqrt(std::max(whole * whole - rough * rough, 0.0)); }
    };

    /// Chooses between two lags and an integrator with one.
    void start() noexcept;
    /// Keeps to the kind of `guess`.
    void start_from(const Model& guess) noexcept;

    /// Whether the fit has ended. Give the same record each time, whose input changes once, from 0.
    bool step(const Record& record) noexcept;

    const Model& likeliest() const noexcept { return best_.model; }
    /// The best model with the longest delay.
    const Model& latest() const noexcept { return latest_; }
    const Residual& residual() const noexcept { return residual_; }

private:
    enum class Stage : std::uint8_t { fitting, trying_integrator, bounding_delay };

    void take_best(const Record& record) noexcept;
    void begin_bounding(const Record& record) noexcept;
    bool narrow_bounds(const Fit& fit) noexcept;
    void try_delay() noexcept;
    bool is_plausible(const Fit& fit) const noexcept { return fit.squared_error <= plausible_error_; }

    ModelSearch search_;
    Fit best_;
    Model latest_;
    Residual residual_;
    double plausible_error_ = 0;
    /// What can be added to the delay lies between these.
    double plausible_extra_ = 0;
    double implausible_extra_ = 0;
    Stage stage_ = Stage::fitting;
    bool chooses_kind_ = false;
};

/// How far a model moves in this time after a unit step.
inline double moved_after(const Model& model, double time) noexcept {
    return time > model.delay ? model.gain * Transition(model, time - model.delay)({}, 1).outer : 0;
}

}  // namespace takt::tuning
