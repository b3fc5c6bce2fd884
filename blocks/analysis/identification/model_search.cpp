/// The search moves in coordinates that have no bounds, and that a record fixes almost independently:
///     the logarithm of the residence time; the delay's share of it; and lag2's share of the lags.
/// A share is the squared sine of its coordinate. A delay that is kept has no coordinate, and no part in the first.

#include "blocks/analysis/identification/model_search.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "blocks/analysis/numerics/least_squares.hpp"

namespace takt::tuning {
namespace {

constexpr int time_scales = 28;
constexpr std::array delay_shares{0.03, 0.3, 0.6, 0.9};
constexpr int survey_steps = time_scales * static_cast<int>(delay_shares.size());

double share_at(double coordinate) noexcept { return std::sin(coordinate) * std::sin(coordinate); }

double coordinate_of(double part, double whole) noexcept {
    return whole > 0 ? std::asin(std::sqrt(std::min(part / whole, 1.0))) : 0;
}

Model shape_of(Order order, double lags, double lag2_share, double delay) noexcept {
    const double lag2 = order == Order::second ? lags * lag2_share : 0;
    return {.lag = lags - lag2, .lag2 = lag2, .delay = delay, .integrating = order == Order::integrating};
}

Model surveyed_shape(int step, Order order, const Record& record) noexcept {
    const auto samples = static_cast<double>(record.time.size());
    const auto [scale, share] = std::div(step, static_cast<int>(delay_shares.size()));
    const double total = record.duration() / samples * std::pow(2 * samples, scale / (time_scales - 1.0));
    const double delay = total * delay_shares[share];
    return shape_of(order, total - delay, 0.2, delay);
}

}  // namespace

Fit fit_gain(const Model& shape, const Record& record, Start start) noexcept {
    // A large offset would drown the sums of squares.
    const double origin = record.output.front();
    const double moving = start == Start::moving ? 1 : 0;
    Response response(shape, record);
    LeastSquares<4> squares;
    for (std::size_t i = 0; i < record.time.size(); ++i) {
        const ResponseParts parts = response.at(record.time[i]);
        squares.add({1, moving * parts.slow, moving * parts.fast, parts.forced, record.output[i] - origin});
    }
    const auto solution = squares.solve();
    const auto [offset, slow, fast, gain] = solution.weights;
    Fit fit{shape, origin + offset, slow, fast, solution.squared_error};
    fit.model.gain = gain;
    return fit;
}

void ModelSearch::start(Order order, Start start) noexcept {
    *this = {};
    order_ = static_cast<Usint>(order);
    moving_ = start == Start::moving;
}

void ModelSearch::start_from(const Model& guess, Order order, Start start) noexcept {
    this->start(order, start);
    stage_ = descending;
    descend_from(guess, 0.2);
}

void ModelSearch::start_with_delay_of(const Model& guess, Order order, Start start) noexcept {
    this->start(order, start);
    keeps_delay_ = true;
    best_.model.delay = guess.delay;
    stage_ = confirming;
    descend_from(guess, 0.2);
}

bool ModelSearch::step(const Record& record) noexcept {
    if (stage_ == surveying) {
        try_shape(surveyed_shape(steps_, order(), record), record);
        if (steps_ == survey_steps) {
            stage_ = descending;
            descend_from(best_.model, 0.2);
        }
    } else if (stage_ != done) {
        simplex_.tell(try_shape(shape_at(simplex_.point(), record), record));
        // One sample's share of the error is what noise alone can change. A fiftieth of that is of no account.
        const bool settled = simplex_.is_flat(0.02 / static_cast<double>(record.time.size()));
        if (steps_ == most_steps || (settled && stage_ == confirming)) {
            stage_ = done;
        } else if (settled) {
            // A simplex can collapse short of the minimum, and a fresh one shows it.
            stage_ = confirming;
            descend_from(best_.model, 0.05);
        }
    }
    return stage_ == done;
}

const Fit& ModelSearch::finish(const Record& record) noexcept {
    while (!step(record)) {
    }
    return best_;
}

double ModelSearch::try_shape(const Model& shape, const Record& record) noexcept {
    const Fit fit = fit_gain(shape, record, moving_ ? Start::moving : Start::at_rest);
    if (steps_++ == 0 || fit.squared_error < best_.squared_error) {
        best_ = fit;
    }
    return fit.squared_error;
}

void ModelSearch::descend_from(const Model& guess, double size) noexcept {
    const double lags = guess.lag + guess.lag2;
    const double total = std::max(guess.residence_time(), 1e-9);
    const double split = coordinate_of(2 * guess.lag2, lags);
    const std::size_t lag_count = order() == Order::second ? 2 : 1;
    if (keeps_delay_) {
        simplex_.start({std::log(std::max(lags, 0.01 * total)), split}, size, lag_count);
    } else {
        simplex_.start({std::log(total), coordinate_of(guess.delay, total), split}, size, lag_count + 1);
    }
}

Model ModelSearch::shape_at(const Simplex::Point& point, const Record& record) const noexcept {
    // Beyond these, the record cannot tell a lag from none, or from an integrator.
    const double total = std::clamp(std::exp(point[0]), 1e-7 * record.duration(), 100 * record.duration());
    if (keeps_delay_) {
        return shape_of(order(), total, share_at(point[1]) / 2, best_.model.delay);
    }
    const double delay = total * share_at(point[1]);
    return shape_of(order(), total - delay, share_at(point[2]) / 2, delay);
}

}  // namespace takt::tuning
