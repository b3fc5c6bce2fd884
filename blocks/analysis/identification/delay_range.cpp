#include "blocks/analysis/identification/delay_range.hpp"

#include <algorithm>

namespace takt::tuning {
namespace {

/// The model with another delay, and lags that make up for it as far as they can.
Model with_delay(Model model, double delay) noexcept {
    double& lesser = model.integrating || model.lag2 + model.delay < delay ? model.lag : model.lag2;
    lesser = std::max(0.0, lesser + model.delay - delay);
    model.delay = delay;
    return model;
}

}  // namespace

DelayRange delay_range(const Model& best, const Record& record, Start start, double error_limit) noexcept {
    const double interval = record.duration() / static_cast<double>(record.time.size());
    // Bisects on the logarithm of the shift, since that may be a part of a sample or the whole delay.
    const auto furthest = [&](double direction, double beyond) {
        Model plausible = best;
        double within = std::min(interval / 50, beyond);
        for (int i = 0; i < 8 && within < beyond; ++i) {
            const double shift = i == 0 ? beyond : std::sqrt(within * beyond);
            ModelSearch search;
            search.start_with_delay_of(with_delay(plausible, best.delay + direction * shift),
                                       best.integrating ? Order::integrating : Order::second, start);
            if (const Fit& fit = search.finish(record); fit.squared_error <= error_limit) {
                plausible = fit.model;
                within = shift;
            } else {
                beyond = shift;
            }
        }
        plausible.delay = best.delay + direction * beyond;
        return plausible;
    };
    return {furthest(-1, best.delay), furthest(1, std::min(best.residence_time() + 50 * interval, record.duration()))};
}

}  // namespace takt::tuning
