#include "blocks/analysis/design/rules.hpp"

#include <algorithm>

#include "blocks/analysis/models/frequency.hpp"

namespace takt::tuning {
namespace {

/// The ideal form of pi * (1 + td s).
Pid in_series(const Pid& pi, double td) noexcept {
    const double factor = 1 + td / pi.ti;
    return {pi.kp * factor, pi.ti * factor, td / factor};
}

/// The rules divide by the delay, and some give no gain without a lag.
Model for_a_rule(const Model& model) noexcept {
    Model usable = with_some_delay(model);
    if (!usable.integrating) {
        usable.lag = std::max(usable.lag, 1e-4 * usable.delay);
    }
    return usable;
}

}  // namespace

Model first_order_equivalent(const Model& model) noexcept {
    if (model.integrating) {
        // The integrator is a lag so long that its half makes no difference.
        return {.gain = model.gain, .delay = model.delay + model.lag / 2, .integrating = true};
    }
    return {.gain = model.gain, .lag = model.lag + model.lag2 / 2, .delay = model.delay + model.lag2 / 2};
}

Pid simc(const Model& model, Terms terms) noexcept {
    const auto [k, t, t2, l, integrating] = for_a_rule(terms == Terms::pi ? first_order_equivalent(model) : model);
    if (integrating) {
        return in_series({1 / (k * 2 * l), 8 * l}, t);
    }
    return in_series({t / (k * 2 * l), std::min(t, 8 * l)}, t2);
}

Pid amigo(const Model& model, Terms terms) noexcept {
    if (model.integrating) {
        // The rule's delay is where the asymptote of the step response starts.
        const double l = with_some_delay(model).residence_time();
        return terms == Terms::pi ? Pid{0.35 / (model.gain * l), 13.35 * l}
                                  : Pid{0.45 / (model.gain * l), 8 * l, l / 2};
    }
    const auto [k, t, t2, l, integrating] = for_a_rule(first_order_equivalent(model));
    if (terms == Terms::pi) {
        return {(0.15 + (0.35 - l * t / ((l + t) * (l + t))) * t / l) / k,
                0.35 * l + 13 * l * t * t / (t * t + 12 * l * t + 7 * l * l)};
    }
    return {(0.2 + 0.45 * t / l) / k, l * (0.4 * l + 0.8 * t) / (l + 0.1 * t), 0.5 * l * t / (0.3 * l + t)};
}

Pid lambda(const Model& model, Terms terms) noexcept {
    const auto [k, t, t2, l, integrating] = for_a_rule(first_order_equivalent(model));
    const double closed = std::max(t, 3 * l);
    // The derivative cancels the lag in the first-order Pade form of the delay, and half of the delay is left.
    const double td = terms == Terms::pid ? l / 2 : 0;
    const double span = closed + l - td;
    if (integrating) {
        const double ti = closed + span;
        return in_series({ti / (k * span * span), ti}, td);
    }
    return in_series({t / (k * span), t}, td);
}

Pid ziegler_nichols(const Model& model, Terms terms) noexcept {
    const auto [gain, period] = ultimate_point(model);
    return terms == Terms::pi ? Pid{0.45 * gain, period / 1.2} : Pid{0.6 * gain, period / 2, period / 8};
}

}  // namespace takt::tuning
