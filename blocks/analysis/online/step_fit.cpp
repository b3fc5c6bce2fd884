#include "blocks/analysis/online/step_fit.hpp"

#include <algorithm>
#include <cmath>

namespace takt::tuning {
namespace {

Order order_like(const Model& model) noexcept { return model.integrating ? Order::integrating : Order::second; }

double time_after_step(const Record& record) noexcept { return record.time.back() - record.input_time.back(); }

StepFit::Residual residual_of(const Fit& fit, const Record& record) noexcept {
    Response response(fit.model, record);
    double squared_changes = 0;
    double last = 0;
    for (std::size_t i = 0; i < record.time.size(); ++i) {
        const double error = record.output[i] - fit.output(response.at(record.time[i]));
        squared_changes += i > 0 ? (error - last) * (error - last) : 0;
        last = error;
    }
    const auto samples = static_cast<double>(record.time.size());
    return {std::sqrt(fit.squared_error / samples), std::sqrt(squared_changes / (2 * samples))};
}

/// By how much noise may raise the squared error of the true model over that of the best: three standard deviations.
double allowance(const StepFit::Residual& residual, double response) noexcept {
    // Errors with a correlation r from sample to sample count (1 + r)/(1 - r) times.
    const double smoothness = residual.rough > 0 ? residual.whole / residual.rough : 1;
    const double dependence = std::clamp(2 * smoothness * smoothness - 1, 1.0, 10.0);
    // No process follows its model more closely than this.
    const double least = 0.001 * response;
    return 9 * std::max(dependence * residual.whole * residual.whole, least * least);
}

}  // namespace

void StepFit::start() noexcept {
    stage_ = Stage::fitting;
    chooses_kind_ = true;
    search_.start(Order::second, Start::moving);
}

void StepFit::start_from(const Model& guess) noexcept {
    stage_ = Stage::fitting;
    chooses_kind_ = false;
    search_.start_from(guess, order_like(guess), Start::moving);
}

bool StepFit::step(const Record& record) noexcept {
    if (!search_.step(record)) {
        return false;
    }
    const Fit fit = search_.fit();
    if (stage_ == Stage::bounding_delay) {
        return narrow_bounds(fit);
    }
    if (stage_ == Stage::fitting || is_plausible(fit) || best_.model.lag > 20 * time_after_step(record)) {
        take_best(record);
    }
    if (stage_ == Stage::fitting && chooses_kind_ && fit.model.lag > time_after_step(record)) {
        stage_ = Stage::trying_integrator;
        search_.start_from({.lag = fit.model.lag2, .delay = fit.model.delay}, Order::integrating, Start::moving);
    } else {
        begin_bounding(record);
    }
    return false;
}

void StepFit::take_best(const Record& record) noexcept {
    best_ = search_.fit();
    residual_ = residual_of(best_, record);
    const double response = record.input.back() * moved_after(best_.model, time_after_step(record));
    plausible_error_ = best_.squared_error + allowance(residual_, response);
}

void StepFit::begin_bounding(const Record& record) noexcept {
    stage_ = Stage::bounding_delay;
    latest_ = best_.model;
    plausible_extra_ = time_after_step(record) / 1000;
    implausible_extra_ = time_after_step(record) / 4;
    try_delay();
}

/// Bisects, and returns whether the bounds are close enough. It errs towards the longer delay.
bool StepFit::narrow_bounds(const Fit& fit) noexcept {
    const double extra = std::sqrt(plausible_extra_ * implausible_extra_);
    (is_plausible(fit) ? plausible_extra_ : implausible_extra_) = extra;
    if (!is_plausible(fit) || latest_.delay < fit.model.delay) {
        latest_ = fit.model;
    }
    if (implausible_extra_ < 1.25 * plausible_extra_) {
        return true;
    }
    try_delay();
    return false;
}

void StepFit::try_delay() noexcept {
    const double extra = std::sqrt(plausible_extra_ * implausible_extra_);
    Model guess = best_.model.delayed_by(extra);
    double& lesser_lag = guess.integrating ? guess.lag : guess.lag2;
    lesser_lag = std::max(lesser_lag - extra, lesser_lag / 4);
    search_.start_with_delay_of(guess, order_like(guess), Start::moving);
}

}  // namespace takt::tuning
