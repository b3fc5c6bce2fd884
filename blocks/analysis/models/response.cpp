#include "blocks/analysis/models/response.hpp"

#include <algorithm>

namespace takt::tuning {
namespace {

/// The share of a step that a lag has passed on after an interval.
double risen(double interval, double lag) noexcept { return lag > 0 ? -std::expm1(-interval / lag) : 1; }

}  // namespace

Transition::Transition(const Model& model, double interval) noexcept : interval_(interval) {
    if (model.integrating) {
        const double inner_rise = risen(interval, model.lag);
        inner_decay_ = 1 - inner_rise;
        rise_ = interval;
        coupling_ = model.lag * inner_rise;
        return;
    }
    const auto [inner, outer] = std::minmax(model.lag, model.lag2);
    inner_decay_ = 1 - risen(interval, inner);
    rise_ = risen(interval, outer);
    outer_decay_ = 1 - rise_;
    if (inner > 0) {
        // inner / (outer - inner) * (outer_decay - inner_decay), in a form that holds as the lags become equal.
        const double z = interval / outer - interval / inner;
        coupling_ = interval / outer * outer_decay_ * (z < 0 ? std::expm1(z) / z : 1);
    }
}

Response::Response(const Model& model, const Record& record) noexcept
    : model_(model), record_(record), time_(record.time.front()) {}

}  // namespace takt::tuning
