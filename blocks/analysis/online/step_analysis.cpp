#include "blocks/analysis/online/step_analysis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "blocks/analysis/numerics/least_squares.hpp"

namespace takt::tuning {
namespace {

// As shares of the response to a step.
constexpr double most_drift = 0.6;
constexpr double most_late_drift = 0.15;
constexpr double most_noise = 0.15;
constexpr double most_misfit = 0.06;
constexpr double most_misfit_of_a_drift = 0.01;
constexpr double most_overshoot = 0.1;
constexpr double notable_undershoot = 0.02;
constexpr double most_undershoot = 0.3;
constexpr double least_settled = 0.7;

// As ratios between the two steps.
constexpr double notable_asymmetry = 1.25;
constexpr double most_asymmetry = 2;

// In passes over a record.
constexpr int design_step_work = 16;
constexpr double work_per_step_length = 40000;
constexpr double least_portion = 16;
constexpr double greatest_portion = 96;

std::size_t tenth_of(std::span<const double> values) noexcept { return values.size() / 10 + 1; }

double final_value(std::span<const double> values) noexcept {
    const std::span last = values.last(tenth_of(values));
    return std::accumulate(last.begin(), last.end(), 0.0) / static_cast<double>(last.size());
}

/// How a process value behaves while its input is steady.
struct Rest {
    /// The change from start to end, less what noise could account for.
    double drift;
    double scatter;
};

Rest rest_of(const Record& record) noexcept {
    LeastSquares<2> line;
    for (std::size_t i = 0; i < record.time.size(); ++i) {
        line.add(
            {1, (record.time[i] - record.time.front()) / record.duration(), record.output[i] - record.output.front()});
    }
    const auto fit = line.solve();
    const double scatter = std::sqrt(fit.squared_error / static_cast<double>(record.time.size() - 2));
    return {std::abs(fit.weights[1]) - 3 * scatter / std::sqrt(fit.last_information), scatter};
}

Rest late_rest_of(const StepRecord& record) noexcept { return rest_of(record.bins(record.step_time(0) / 2, 0)); }

double ratio(double a, double b) noexcept { return std::max(a / b, b / a); }

}  // namespace

void StepAnalysis::begin(const Plan& plan) noexcept {
    plan_ = plan;
    findings_ = {};
    stage_ = Stage::awaiting_step;
    step_ = 0;
}

bool StepAnalysis::advance(const StepRecord& record) noexcept {
    // Where runs are far apart each does more, so that the result does not take much longer than the test.
    double left =
        std::clamp(work_per_step_length * record.mean_interval() / record.length(), least_portion, greatest_portion);
    for (int done = 1; done > 0 && left > 0; left -= done) {
        done = findings_.is_refused() ? 0 : work(record);
    }
    return findings_.is_refused() || stage_ == Stage::done;
}

int StepAnalysis::work(const StepRecord& record) noexcept {
    switch (stage_) {
        case Stage::awaiting_step:
            if (record.finished_parts() < step_ + 2) {
                return 0;
            }
            begin_fit(record);
            return 1;
        case Stage::fitting:
            if (fit_.step(window(record))) {
                end_fit(record);
            }
            return 1;
        case Stage::designing:
            if (design_.step()) {
                findings_.refuse(Finding::inconsistent, settings().kp == 0);
                stage_ = Stage::done;
            }
            return design_step_work;
        case Stage::done: break;
    }
    return 0;
}

Record StepAnalysis::window(const StepRecord& record) const noexcept {
    Record window = record.bins(input_time_.front(), step_ + 1);
    window.input_time = input_time_;
    window.input = input_;
    return window;
}

/// Each step is fitted with the time before it, which shows how the process was already moving.
void StepAnalysis::begin_fit(const StepRecord& record) noexcept {
    double from = 0;
    if (step_ == 0) {
        screen(record);
        fit_.start();
    } else {
        // The first step must have passed through the delay by then.
        from = record.step_time(0) + std::clamp(1.2 * model().delay, 0.5 * record.length(), record.length());
        fit_.start_from(model());
    }
    input_time_ = {from, record.step_time(step_)};
    input_ = {0, plan_.steps[step_]};
    stage_ = Stage::fitting;
}

void StepAnalysis::end_fit(const StepRecord& record) noexcept {
    models_[2 * step_] = fit_.likeliest();
    models_[2 * step_ + 1] = fit_.latest();
    const double change = plan_.steps[step_] * moved_after(fit_.likeliest(), record.length());
    const auto fits_within = [&](double share) { return fit_.residual().smooth() <= share * std::abs(change); };
    if (step_ == 0 && !is_steady_) {
        // Only an integrating process has a right to drift: it does so at any output but one.
        findings_.refuse(Finding::not_steady, !model().integrating || !fits_within(most_misfit_of_a_drift));
        if (!findings_.is_refused()) {
            judge_size(record, change);
            judge_length(record);
        }
    } else if (step_ == 0) {
        judge_shape(record);
        judge_length(record);
    }
    findings_.refuse(Finding::inconsistent, !findings_.is_refused() && !fits_within(most_misfit));
    if (step_ == 1 && !findings_.is_refused()) {
        compare_steps(record);
    }

    stage_ = ++step_ < plan_.steps.size() ? Stage::awaiting_step : Stage::designing;
    if (stage_ == Stage::designing) {
        design_.start(models_, plan_.demands, record.mean_interval(), record.jitter());
    }
}

/// What needs no model, and spares the process a second step that would be of no use.
void StepAnalysis::screen(const StepRecord& record) noexcept {
    const Record before = record.bins(0, 0);
    const double change = final_value(record.bins(record.step_time(0), 1).output) - final_value(before.output);
    // Over a quarter of a step's length, so four times as much of the change may be due to it.
    const double late_drift = std::max(late_rest_of(record).drift, 0.0);
    const double response = std::max(std::abs(change) - 4 * late_drift, plan_.least_response);
    // An output that was frozen at a noisy value makes the process settle a little, which the fit allows for.
    is_steady_ = rest_of(before).drift <= most_drift * response && late_drift <= most_late_drift * response;
    if (is_steady_) {
        judge_size(record, change);
    }
}

void StepAnalysis::judge_size(const StepRecord& record, double change) noexcept {
    const double noise = std::max(record.jitter(), late_rest_of(record).scatter);
    findings_.refuse(Finding::too_small, std::abs(change) < plan_.least_response);
    findings_.refuse(Finding::too_noisy, noise > most_noise * std::max(std::abs(change), plan_.least_response));
    if (!findings_.is_refused() && change * plan_.steps[0] * plan_.direction < 0) {
        findings_.refuse(Finding::inconsistent);
        findings_.refuse(Finding::bad_parameter);
    }
}

void StepAnalysis::judge_shape(const StepRecord& record) noexcept {
    const std::span values = record.bins(record.step_time(0), 1).output;
    const double start = final_value(record.bins(0, 0).output);
    const double change = final_value(values) - start;
    const auto [lowest, highest] = std::ranges::minmax(values.first(values.size() - tenth_of(values)));
    const auto [least, most] = std::minmax({(lowest - start) / change, (highest - start) / change});
    const double noise = 3 * fit_.residual().rough / std::abs(change);

    findings_.refuse(Finding::overshoot, most - noise > 1 + most_overshoot);
    findings_.remark(Finding::inverse_response, -least - noise > notable_undershoot);
    findings_.refuse(Finding::inverse_response, -least - noise > most_undershoot);
}

void StepAnalysis::judge_length(const StepRecord& record) noexcept {
    const Model& process = model();
    if (process.integrating) {
        const bool is_ramping = process.residence_time() < record.length() / 3;
        findings_.remark(Finding::integrating, is_ramping);
        findings_.refuse(Finding::too_short, !is_ramping);
        return;
    }
    const auto settled_after = [&](double time) { return moved_after(process, time) / process.gain; };
    findings_.refuse(Finding::too_short, !(settled_after(record.length()) >= least_settled));
    findings_.remark(Finding::too_long, settled_after(record.length() / 10) > 0.95);
    // A response that is over within a few bins has no shape left to fit.
    findings_.refuse(Finding::too_long, settled_after(4 * record.length() / StepRecord::bins_per_step) > 0.95);
}

void StepAnalysis::compare_steps(const StepRecord& record) noexcept {
    const Model& second = fit_.likeliest();
    const double first_size = moved_after(model(), record.length());
    const double second_size = moved_after(second, record.length());
    const bool signs_agree = first_size * plan_.direction > 0 && second_size * plan_.direction > 0;
    if (!signs_agree) {
        findings_.refuse(Finding::inconsistent);
        return;
    }
    // Times that the record can hardly resolve must not differ by a large ratio.
    const double blur = 2 * record.bin_width() + (models_[1].delay - model().delay) + (models_[3].delay - second.delay);
    const double asymmetry = std::max(ratio(first_size, second_size),
                                      ratio(model().residence_time() + blur, second.residence_time() + blur));
    findings_.remark(Finding::asymmetric, asymmetry > notable_asymmetry);
    findings_.refuse(Finding::asymmetric, asymmetry > most_asymmetry);
}

}  // namespace takt::tuning
