/// The limits on the two peaks are circles around -1, which the Nyquist curve must not enter. The curve is linear in
/// each gain, so the gain at which it first touches a circle is the root of a quadratic. Raising kp from 0, and then
/// the integral gain from 0, never takes the curve across -1: whatever the search finds is stable.

#include "blocks/analysis/design/settings_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "blocks/analysis/models/frequency.hpp"

namespace takt::tuning {
namespace {

using Complex = std::complex<double>;

constexpr int frequencies = 240;
constexpr int gains_to_try = 14;
constexpr int tds_to_try = 12;
constexpr double unlimited = std::numeric_limits<double>::max();

struct Circle {
    double centre;
    double radius;

    /// The least k >= 0 for which from + k * along is in the circle.
    double first_touch(Complex from, Complex along) const noexcept {
        const Complex offset = from - centre;
        const double clearance = std::norm(offset) - radius * radius;
        const double approach = -(offset.real() * along.real() + offset.imag() * along.imag());
        const double discriminant = approach * approach - std::norm(along) * clearance;
        if (approach <= 0 || discriminant < 0) {
            return unlimited;
        }
        return std::max(0.0, clearance / (approach + std::sqrt(discriminant)));
    }
};

double first_touch(double ms, Complex from, Complex along) noexcept {
    const double mt = 1 + (ms - 1) * 2 / 3;
    const double radius = mt / (mt * mt - 1);
    return std::min(Circle{-1, 1 / ms}.first_touch(from, along), Circle{-mt * radius, radius}.first_touch(from, along));
}

/// The lag that limits control along with the delay. The longest lag does not, since it acts as an integrator.
double lesser_lag(const Model& model) noexcept { return model.integrating ? model.lag : model.lag2; }

/// As the search sees a model: with a positive gain, and some delay.
Model normalised(const Model& model) noexcept {
    Model process = with_some_delay(model);
    process.gain = std::abs(model.gain);
    return process;
}

Sweep sweep_for(const Model& process, std::span<const Model> models, double ms) noexcept {
    double slowest = process.delay;
    for (const Model& model : models) {
        slowest = std::max(slowest, model.delay + lesser_lag(model));
    }
    return {0.02 * std::min(ms - 1, 1.0) / slowest, process.delay};
}

double greatest_gain(std::span<const Model> models, double ms, double td) noexcept {
    double kp = unlimited;
    for (const Model& model : models) {
        const Model process = normalised(model);
        const auto loop = [&](double w) {
            return frequency_response(process, w) * frequency_response(Pid{1, 0, td}, w);
        };
        const Sweep sweep = sweep_for(process, models, ms);
        sweep.over_body(frequencies, [&](double w) { kp = std::min(kp, first_touch(ms, 0, loop(w))); });
        sweep.over_tail([&](double w) { kp = std::min(kp, (1 - 1 / ms) / std::abs(loop(w))); });
    }
    return kp;
}

double greatest_integral_gain(std::span<const Model> models, double ms, const Pid& pd) noexcept {
    double ki = pd.td > 0 ? pd.kp / (4 * pd.td) : unlimited;
    for (const Model& model : models) {
        const Model process = normalised(model);
        sweep_for(process, models, ms).over_body(frequencies, [&](double w) {
            const Complex response = frequency_response(process, w);
            ki = std::min(ki, first_touch(ms, response * frequency_response(pd, w), response * Complex(0, -1 / w)));
        });
    }
    return ki;
}

bool can_be_controlled(std::span<const Model> models) noexcept {
    return !models.empty() && std::ranges::all_of(models, [&](const Model& model) {
        return model.gain * models.front().gain > 0 && std::isfinite(model.gain + model.residence_time());
    });
}

}  // namespace

void SettingsSearch::start(double ms, Terms terms) noexcept {
    *this = {};
    ms_ = ms;
    with_derivative_ = terms == Terms::pid;
}

bool SettingsSearch::step(std::span<const Model> models) noexcept {
    done_ = done_ || ms_ <= 1 || !can_be_controlled(models);
    if (done_) {
        return true;
    }
    if (seeking_gain_) {
        try_gain(models);
    } else {
        start_gains(models);
    }
    return done_;
}

void SettingsSearch::start_gains(std::span<const Model> models) noexcept {
    if (log_td_.evaluations() == 0) {
        double delay = 0;
        for (const Model& model : models) {
            delay = std::max(delay, with_some_delay(model).delay);
        }
        log_td_.start(std::log(delay / 100), std::log(delay + lesser_lag(models.front())));
    }
    gain_.start(0, greatest_gain(models, ms_, td()));
    seeking_gain_ = true;
}

void SettingsSearch::try_gain(std::span<const Model> models) noexcept {
    const double kp = gain_.point();
    const double ki = greatest_integral_gain(models, ms_, {kp, 0, td()});
    if (ki > 0 && ki < unlimited && ki * best_.ti >= std::abs(best_.kp)) {
        best_ = {std::copysign(kp, models.front().gain), kp / ki, td()};
    }
    gain_.tell(ki);
    if (gain_.evaluations() == gains_to_try) {
        log_td_.tell(gain_.best_value());
        seeking_gain_ = false;
        done_ = !with_derivative_ || log_td_.evaluations() == tds_to_try;
    }
}

double SettingsSearch::td() const noexcept { return with_derivative_ ? std::exp(log_td_.point()) : 0; }

Pid settings_for(std::span<const Model> models, double ms, Terms terms) noexcept {
    SettingsSearch search;
    search.start(ms, terms);
    while (!search.step(models)) {
    }
    return search.settings();
}

}  // namespace takt::tuning
