#include "blocks/analysis/identification/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "blocks/analysis/identification/history.hpp"
#include "blocks/analysis/numerics/least_squares.hpp"

namespace takt::tuning {
namespace {

double squared_changes(std::span<const double> values) {
    double sum = 0;
    for (std::size_t i = 1; i < values.size(); ++i) {
        sum += std::pow(values[i] - values[i - 1], 2);
    }
    return sum;
}

std::vector<double> sampled_input(const Record& record) {
    std::vector<double> inputs(record.time.size());
    std::ranges::transform(record.time, inputs.begin(), [&](double time) { return input_at(record, time); });
    return inputs;
}

double range_of(std::span<const double> values) {
    const auto [low, high] = std::ranges::minmax(values);
    return high - low;
}

/// As a share of the input's range. A measured input never stands quite still.
constexpr double least_move = 0.2;

std::size_t first_move(std::span<const double> inputs) {
    const double least = least_move * range_of(inputs);
    return std::ranges::find_if(inputs, [&](double u) { return std::abs(u - inputs.front()) >= least; }) -
           inputs.begin();
}

}  // namespace

std::vector<double> residuals(const Fit& fit, const Record& record) {
    std::vector<double> errors(record.time.size());
    Response response(fit.model, record);
    for (std::size_t i = 0; i < errors.size(); ++i) {
        errors[i] = record.output[i] - fit.output(response.at(record.time[i]));
    }
    return errors;
}

double noise_in(std::span<const double> residuals) {
    return std::sqrt(squared_changes(residuals) / 2 / static_cast<double>(residuals.size() - 1));
}

double independent_samples(std::span<const double> residuals) {
    const auto covariance = [&](std::size_t shift) {
        const auto later = residuals.subspan(shift);
        return std::inner_product(later.begin(), later.end(), residuals.begin(), 0.0);
    };
    // The sum of the autocorrelation up to its first zero. Pairs of shifts keep a zigzag from ending it early.
    const double variance = covariance(0);
    double sum = -variance;
    for (std::size_t shift = 0; shift + 1 < residuals.size() / 2; shift += 2) {
        const double pair = covariance(shift) + covariance(shift + 1);
        if (pair <= 0) {
            break;
        }
        sum += 2 * pair;
    }
    return static_cast<double>(residuals.size()) * (sum > variance ? variance / sum : 1);
}

Signal signal_of(const Fit& fit, const Record& record, Start start) {
    const auto nudged = [&](Lreal Model::* time) {
        Model model = fit.model;
        model.*time += 0.01 * model.*time + 1e-3 * (fit.model.*time > 0 ? model.residence_time() : 0);
        return Response(model, record);
    };
    std::array responses{Response(fit.model, record), nudged(&Model::lag), nudged(&Model::lag2), nudged(&Model::delay)};
    const double moving = start == Start::moving ? 1 : 0;
    LeastSquares<4> fixed;
    LeastSquares<7> free;
    for (const double time : record.time) {
        const ResponseParts parts = responses[0].at(time);
        const auto change = [&](std::size_t i) { return fit.output(responses[i].at(time)) - fit.output(parts); };
        const double slow = moving * parts.slow;
        const double fast = moving * parts.fast;
        const double forced = fit.model.gain * parts.forced;
        fixed.add({1, slow, fast, forced, 0});
        free.add({1, slow, fast, change(1), change(2), change(3), forced, 0});
    }
    return {fixed.solve().last_information, free.solve().last_information};
}

bool moves_again(const Record& record) {
    const std::vector<double> u = sampled_input(record);
    const std::size_t first = first_move(u);
    return range_of(std::span(u).subspan(first + (u.size() - first) / 8)) > least_move * range_of(u);
}

bool supports_moving_start(const Fit& fit, const Record& record) {
    const std::size_t lead_in = std::max<std::size_t>(1, first_move(sampled_input(record)));
    const std::vector<double> errors = residuals(fit, record);
    const double explained =
        squared_spread(record.output.first(lead_in)) - squared_spread(std::span(errors).first(lead_in));
    return explained > (moves_again(record) ? -4 : 12) * std::pow(noise_in(errors), 2);
}

double squared_spread(std::span<const double> values) {
    LeastSquares<1> about_mean;
    for (const double value : values) {
        about_mean.add({1, value - values.front()});
    }
    return about_mean.solve().squared_error;
}

bool is_only_feedback(const Record& record, std::span<const double> residuals) {
    // No controller moves so seldom.
    if (record.input.size() < 8) {
        return false;
    }
    const std::vector<double> u = sampled_input(record);
    const std::span<const double> y = record.output;
    // The input may be logged a row early or late.
    const auto row = [&](std::size_t i) {
        return LeastSquares<5>::Row{
            1, y[i] - y[0], y[i + 1] - y[i], y[i] - y[i - 1], y[i - 1] - y[i - 2], u[i] - u[i - 1]};
    };
    LeastSquares<5> squares;
    for (std::size_t i = 2; i + 1 < y.size(); ++i) {
        squares.add(row(i));
    }
    const auto law = squares.solve();
    double largest_error = 0;
    for (std::size_t i = 2; i + 1 < y.size(); ++i) {
        const auto terms = row(i);
        const double expected = std::inner_product(law.weights.begin(), law.weights.end(), terms.begin(), 0.0);
        largest_error = std::max(largest_error, std::abs(terms.back() - expected));
    }
    const bool has_own_move = largest_error > least_move * range_of(u) &&
                              largest_error > 6 * std::sqrt(law.squared_error / static_cast<double>(y.size()));
    // The inverse of a process with no delay is such a law too. Then the process explains the record better.
    const double left_by_law = law.squared_error / squared_changes(u);
    const double left_by_process = squared_changes(residuals) / squared_changes(y);
    return !has_own_move && left_by_law < std::min(0.2, 2 * left_by_process);
}

double half_period(const Record& record) {
    const std::vector<double> u = sampled_input(record);
    const auto [low, high] = std::ranges::minmax(u);
    std::vector<double> swings;
    bool is_high = u.front() > (low + high) / 2;
    for (std::size_t i = 0; i < u.size(); ++i) {
        if (is_high ? u[i] < std::lerp(low, high, 0.3) : u[i] > std::lerp(low, high, 0.7)) {
            is_high = !is_high;
            swings.push_back(record.time[i]);
        }
    }
    if (swings.size() < 5) {
        return 0;
    }
    const double half = (swings.back() - swings.front()) / static_cast<double>(swings.size() - 1);
    for (std::size_t i = 2; i < swings.size(); ++i) {
        if (std::abs(swings[i] - swings[i - 2] - 2 * half) > 0.3 * half) {
            return 0;
        }
    }
    return swings.front() - record.time.front() < 1.5 * half ? half : 0;
}

}  // namespace takt::tuning
