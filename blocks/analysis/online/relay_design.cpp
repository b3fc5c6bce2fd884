#include "blocks/analysis/online/relay_design.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "blocks/analysis/models/frequency.hpp"
#include "blocks/analysis/numerics/least_squares.hpp"

namespace takt::tuning {
namespace {

using std::numbers::pi;

/// Where the fits start, in periods of the oscillation. A search of every time scale could end half a period out.
/// The integrator comes last, since it wins a tie.
constexpr std::array guesses{
    Model{.lag = 0.08, .lag2 = 0.02, .delay = 0.35},
    Model{.lag = 0.6, .lag2 = 0.15, .delay = 0.1},
    Model{.lag = 0.1, .delay = 0.08, .integrating = true},
};

/// How many standard errors the settings allow for.
constexpr double margin = 3;
/// The error that is not white noise, as a share of the response. Both are root mean squares.
constexpr double most_relay_misfit = 0.3;
constexpr double most_phase_error = 0.1;

/// The peak sensitivity from a frequency up, with any filter time on the derivative.
double peak_sensitivity(const Model& model, const Pid& pid, double filter, double lowest) noexcept {
    const auto loop = [&](double w) {
        const double lag = w * filter;
        const auto derivative = std::complex(lag, 1.0) * (pid.kp * pid.td * w / (1 + lag * lag));
        return frequency_response(model, w) * (frequency_response(Pid{pid.kp, pid.ti, 0}, w) + derivative);
    };
    double nearest = 1;
    // Beyond the first turn of the phase, the gain alone must keep the curve from -1.
    const auto visit = [&](double w) {
        nearest = std::min(nearest, w * model.delay < 1.5 * pi ? std::abs(1.0 + loop(w)) : 1 - std::abs(loop(w)));
    };
    const Sweep sweep(lowest, model.delay);
    sweep.over_body(100, visit);
    sweep.over_tail(visit);
    return 1 / std::max(nearest, 1e-6);
}

/// The model with this much less phase at a frequency, through a longer main lag, and the same gain there.
Model with_longer_lag(Model model, double phase, double frequency) noexcept {
    if (!model.integrating) {
        const double turn = frequency * model.lag;
        const double longer = turn / std::max(1 - phase * turn, 0.01);
        model.gain *= std::hypot(1, longer) / std::hypot(1, turn);
        model.lag = longer / frequency;
    }
    return model;
}

}  // namespace

void RelayDesign::start(const Request& request, double period, double interval) noexcept {
    *this = {};
    request_ = request;
    period_ = period;
    interval_ = interval;
    begin_fit();
}

RelayDesign::Outcome RelayDesign::step(const Record& record) noexcept {
    switch (stage_) {
        case fitting: fit(record); return Outcome::going_on;
        case weighing:
            if (!weigh(record)) {
                return Outcome::poor_fit;
            }
            begin_design();
            return Outcome::going_on;
        case designing:
            if (settings_search_.step(plausible_models())) {
                settings_ = settings_search_.settings();
                // The search keeps the loop within Ms without the integral action too.
                settings_.ti = request_.integral ? settings_.ti : 0;
                stage_ = trimming;
            }
            return Outcome::going_on;
        case trimming:
            if (trim()) {
                stage_ = raising;
            }
            return Outcome::going_on;
        default: return raise() ? Outcome::complete : Outcome::going_on;
    }
}

void RelayDesign::begin_fit() noexcept {
    const Model& guess = guesses[guess_];
    model_search_.start_from({.lag = guess.lag * period_, .lag2 = guess.lag2 * period_, .delay = guess.delay * period_},
                             guess.integrating ? Order::integrating : Order::second, Start::moving);
}

void RelayDesign::fit(const Record& record) noexcept {
    if (!model_search_.step(record)) {
        return;
    }
    // A lag that the record cannot tell from an integrator is taken for one, which is the harder to control.
    const Fit& found = model_search_.fit();
    const double allowance = found.model.integrating ? margin * margin / static_cast<double>(record.time.size()) : 0;
    if (found.model.gain > 0 && (fit_.model.gain == 0 || found.squared_error < fit_.squared_error * (1 + allowance))) {
        fit_ = found;
    }
    if (++guess_ < guesses.size()) {
        begin_fit();
    } else {
        stage_ = weighing;
    }
}

bool RelayDesign::weigh(const Record& record) noexcept {
    Response response(fit_.model, record);
    LeastSquares<4> squares;
    double misfit = 0;
    double last_error = 0;
    for (std::size_t i = 0; i < record.time.size(); ++i) {
        const ResponseParts parts = response.at(record.time[i]);
        const double error = record.output[i] - fit_.output(parts);
        // White noise adds nothing to the products of neighbours.
        misfit += error * last_error;
        last_error = error;
        squares.add({1, parts.slow, parts.fast, fit_.model.gain * parts.forced, 0});
    }
    const double signal = squares.solve().last_information;
    if (!(signal > 0)) {
        return false;
    }
    phase_error_ = std::sqrt(fit_.squared_error / static_cast<double>(record.time.size()) / signal);
    return misfit < most_relay_misfit * most_relay_misfit * signal && phase_error_ < most_phase_error;
}

/// The fit, and the two ways in which it may flatter the process. A lag T differs from a delay by only (wT)^2/2 in
/// gain, so the short lag may really be a delay. And the long lag may be longer, if the short one makes up for it.
std::array<Model, 3> RelayDesign::plausible_models() const noexcept {
    const double frequency = 2 * pi / period_;
    const double hidden_phase = std::sqrt(2 * margin * phase_error_);
    const Model likeliest = fit_.model.delayed_by(interval_ / 2);
    Model later = likeliest.delayed_by(margin * phase_error_ / frequency);
    double& lesser_lag = later.integrating ? later.lag : later.lag2;
    const double hidden_delay = std::min(lesser_lag, hidden_phase / frequency);
    lesser_lag -= hidden_delay;
    later.delay += hidden_delay;
    return {likeliest, later, with_longer_lag(likeliest, hidden_phase / 2, frequency)};
}

void RelayDesign::begin_design() noexcept {
    settings_search_.start(request_.ms, request_.derivative ? Terms::pid : Terms::pi);
    stage_ = designing;
}

/// Whether the derivative action is final. If not, it takes some away.
bool RelayDesign::trim() noexcept {
    if (!request_.derivative) {
        return true;
    }
    if (settings_.td < interval_) {
        // No controller can form so short a derivative, and CONT_C would lengthen it.
        request_.derivative = false;
        begin_design();
        return false;
    }
    // The search knows only the filtered derivative, and has a finer grid of frequencies.
    const bool is_robust = keeps_within(1.03 * request_.ms, settings_);
    if (!is_robust) {
        settings_.kp *= 0.97;
        settings_.td *= 0.9;
    }
    return is_robust;
}

/// Whether the gain is final. If not, it takes up some of the room that the missing integral action leaves.
bool RelayDesign::raise() noexcept {
    const Pid stronger{1.04 * settings_.kp, 0, settings_.td};
    if (request_.integral || !std::isnormal(stronger.kp) || !keeps_within(request_.ms, stronger)) {
        return true;
    }
    settings_ = stronger;
    return false;
}

/// A derivative without a filter is the difference of two samples, which acts as a filter of half an interval.
bool RelayDesign::keeps_within(double ms, const Pid& pid) const noexcept {
    return std::ranges::all_of(plausible_models(), [&](const Model& model) {
        return std::ranges::all_of(std::array{interval_ / 2, pid.td / Pid::derivative_gain}, [&](double filter) {
            return peak_sensitivity(model, pid, filter, 0.5 / period_) < ms;
        });
    });
}

}  // namespace takt::tuning
