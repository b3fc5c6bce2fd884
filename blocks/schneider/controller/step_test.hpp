#pragma once

#include <array>
#include <cmath>

#include "blocks/analysis/online/step_analysis.hpp"
#include "blocks/schneider/controller/para_autotune.hpp"
#include "blocks/schneider/controller/tuned_controller.hpp"

namespace takt::autotune {

/// One test, from its start to its verdict. It is kept as an array of words, which a run does not back up.
struct StepTest {
    using value_type = Lword;

    static constexpr Time least_tmax = 4s;

    ParaAutotune para;
    Controller controller;
    /// The output before the test, and in its two steps.
    std::array<double, 3> levels;
    /// How far RCPY has been from TRI, integrated over the second half of this step.
    double stray;
    tuning::StepRecord record;
    tuning::StepAnalysis analysis;

    /// Chooses the steps for a loop that stands at these values. Returns whether such a test can be made.
    bool plan(const ParaAutotune& asked, const Controller& tuned, Real pv, Real sp, Real out) noexcept {
        para = asked;
        controller = tuned;
        const bool is_cold = std::abs(double{pv} - sp) > 0.4 * controller.pv_span() &&
                             double{pv} - controller.pv_inf < 0.3 * controller.pv_span();
        levels = {out, out + asked_step(), is_cold ? out + 2 * asked_step() : out};
        const auto is_allowed = [&](double level) {
            return static_cast<Real>(level) >= controller.out_min && static_cast<Real>(level) <= controller.out_max;
        };
        return para.tmax >= least_tmax && std::abs(para.step_ampl) >= 1 && std::abs(para.step_ampl) <= 100 &&
               controller.pv_span() > 0 && controller.out_span() > 0 && is_allowed(levels[1]) &&
               (!is_cold || is_allowed(levels[2]));
    }

    void begin(Real pv, double perf) noexcept {
        const bool steps_back = levels[2] == levels[0];
        record.begin(to_seconds(para.tmax), pv);
        analysis.begin({.steps = {asked_step(), steps_back ? -asked_step() : asked_step()},
                        .least_response = 0.005 * controller.pv_span(),
                        .direction = controller.rev_dir ? -1.0 : 1.0,
                        .demands = demands(perf)});
    }

    double step() const noexcept { return levels[1] - levels[0]; }

    /// A transmitter may stop at the end towards which the step drives PV. At the other end, where a cold process
    /// rests, there is room for noise.
    bool is_in_range(Real pv) const noexcept {
        const double room = 0.02 * controller.pv_span();
        const bool rises = (step() > 0) != controller.rev_dir;
        return pv > controller.pv_inf - (rises ? room : 0) && pv < controller.pv_sup + (rises ? 0 : room);
    }

private:
    double asked_step() const noexcept { return para.step_ampl / 100.0 * controller.out_span(); }

    tuning::StepDesign::Demands demands(double perf) const noexcept {
        return {.ms = std::lerp(1.2, 2.0, perf),
                .output_noise = std::lerp(0.01, 0.05, perf) * controller.out_span(),
                .derivative_gain = controller.has_derivative ? controller.kd : 0,
                .parallel_gain = controller.settings.mix_par ? controller.scale_ratio() : 0};
    }
};

}  // namespace takt::autotune
