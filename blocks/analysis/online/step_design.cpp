#include "blocks/analysis/online/step_design.hpp"

#include <algorithm>
#include <cmath>

#include "blocks/analysis/models/frequency.hpp"

namespace takt::tuning {
namespace {

constexpr int most_slowdowns = 6;

}  // namespace

void StepDesign::start(const Models& models, const Demands& demands, double interval, double jitter) noexcept {
    std::ranges::transform(models, models_.begin(), [&](const Model& model) { return model.delayed_by(interval / 2); });
    demands_ = demands;
    interval_ = interval;
    jitter_ = jitter;
    slowdowns_ = 0;
    is_found_ = false;
    search_.start(demands.ms, demands.derivative_gain > 0 ? Terms::pid : Terms::pi);
}

bool StepDesign::step() noexcept {
    if (!is_found_) {
        is_found_ = search_.step(models_);
        return false;
    }
    const bool has_derivative = settings().td > 0;
    const double excess = output_noise() / demands_.output_noise;
    if (has_derivative ? excess <= 1 && suits_filter() : excess <= 1 || slowdowns_ == most_slowdowns) {
        return true;
    }
    if (!has_derivative) {
        // The gain of PI falls about as the delay and the lesser lag grow.
        for (Model& model : models_) {
            model.delay += (1.1 * excess - 1) * (model.delay + (model.integrating ? model.lag : model.lag2));
        }
        ++slowdowns_;
    }
    is_found_ = false;
    search_.start(demands_.ms, Terms::pi);
    return false;
}

double StepDesign::filter_time() const noexcept {
    const Pid& pid = settings();
    const double factor = demands_.parallel_gain > 0 ? std::abs(pid.kp) / demands_.parallel_gain : 1;
    return pid.td > 0 ? factor * pid.td / demands_.derivative_gain : 0;
}

double StepDesign::output_noise() const noexcept {
    return jitter_ * std::abs(settings().kp) * (1 + settings().td / (filter_time() + interval_));
}

/// The search takes the filter to be a tenth of td. Another one may cost a tenth more of Ms.
bool StepDesign::suits_filter() const noexcept {
    const Pid& pid = settings();
    const double filter = filter_time() + interval_ / 2;
    double nearest = 1;
    for (const Model& model : models_) {
        const auto loop = [&](double w) {
            const std::complex<double> s(0, w);
            return frequency_response(model, w) *
                   (frequency_response(Pid{pid.kp, pid.ti}, w) + pid.kp * pid.td * s / (1.0 + filter * s));
        };
        const Sweep sweep(0.1 / pid.ti, model.delay);
        sweep.over_body(160, [&](double w) { nearest = std::min(nearest, std::sqrt(std::norm(1.0 + loop(w)))); });
        sweep.over_tail([&](double w) { nearest = std::min(nearest, 1 - std::abs(loop(w))); });
    }
    // A slow filter could take the curve right across -1, which the distance would not show.
    return filter <= pid.td / 2 && nearest >= 1 / (1.1 * demands_.ms);
}

}  // namespace takt::tuning
