#include "blocks/analysis/models/frequency.hpp"

#include <algorithm>

namespace takt::tuning {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// How far the output's phase is behind the input's, which rises with the frequency.
double phase_lag(const Model& model, double frequency) noexcept {
    return (model.integrating ? pi / 2 : 0) + std::atan(frequency * model.lag) + std::atan(frequency * model.lag2) +
           frequency * model.delay;
}

/// A frequency at which the loop still follows its low-frequency asymptote.
double below_every_corner(const Model& model, const Pid& pid) noexcept {
    const double loop_gain = std::abs(model.gain * pid.kp);
    double slowest = model.residence_time() + pid.ti + pid.td;
    if (loop_gain > 0) {
        slowest += (model.integrating ? 1 : pid.ti) / loop_gain;
    }
    return 0.01 / slowest;
}

}  // namespace

Complex frequency_response(const Model& model, double frequency) noexcept {
    Complex below(1 - frequency * frequency * model.lag * model.lag2, frequency * (model.lag + model.lag2));
    if (model.integrating) {
        below *= Complex(0, frequency);
    }
    return std::polar(1.0, -frequency * model.delay) * std::conj(below) * (model.gain / std::norm(below));
}

Complex frequency_response(const Pid& pid, double frequency) noexcept {
    const double lead = frequency * pid.td;
    const double filter = lead / Pid::derivative_gain;
    const Complex derivative = Complex(filter, 1) * (lead / (1 + filter * filter));
    const Complex integral(0, pid.ti > 0 ? -1 / (frequency * pid.ti) : 0);
    return pid.kp * (1.0 + integral + derivative);
}

Model with_some_delay(const Model& model) noexcept {
    constexpr double a_microsecond = 1e-6;
    Model delayed = model;
    delayed.delay = std::max({model.delay, 1e-4 * (model.lag + model.lag2), a_microsecond});
    return delayed;
}

UltimatePoint ultimate_point(const Model& model) noexcept {
    const Model process = with_some_delay(model);
    double low = 0;
    double high = pi / process.delay;
    for (int i = 0; i < 40; ++i) {
        const double middle = (low + high) / 2;
        (phase_lag(process, middle) < pi ? low : high) = middle;
    }
    return {std::copysign(1 / std::abs(frequency_response(process, high)), model.gain), 2 * pi / high};
}

Robustness robustness(const Model& model, const Pid& pid) noexcept {
    const Model process = with_some_delay(model);
    const auto loop = [&](double w) { return frequency_response(process, w) * frequency_response(pid, w); };
    const Sweep sweep(below_every_corner(process, pid), process.delay);

    // Nyquist's criterion: the crossings of the real axis to the left of -1 must cancel. A loop with two integrators
    // comes in along that axis, and counts as starting below it.
    int crossings = 0;
    double nearest = 1;
    Complex last(0, -1);
    sweep.over_body(1000, [&](double w) {
        const Complex now = 1.0 + loop(w);
        if ((now.imag() > 0) != (last.imag() > 0)) {
            const double share = last.imag() / (last.imag() - now.imag());
            if (std::lerp(last.real(), now.real(), share) < 0) {
                crossings += now.imag() > 0 ? 1 : -1;
            }
        }
        nearest = std::min(nearest, std::norm(now));
        last = now;
    });
    nearest = std::sqrt(nearest);
    sweep.over_tail([&](double w) { nearest = std::min(nearest, 1 - std::abs(loop(w))); });

    constexpr double touching = 1e-6;
    return {model.gain * pid.kp > 0 && crossings == 0 && nearest > touching, 1 / std::max(nearest, touching)};
}

}  // namespace takt::tuning
