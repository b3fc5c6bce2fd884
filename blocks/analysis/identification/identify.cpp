#include "blocks/analysis/identification/identify.hpp"

#include <algorithm>
#include <numeric>

#include "blocks/analysis/identification/delay_range.hpp"
#include "blocks/analysis/identification/evidence.hpp"

namespace takt::tuning {
namespace {

/// A fit's time goes with its samples, so longer records are condensed to these many.
constexpr std::size_t usual_samples = 2000;
constexpr std::size_t most_samples = 6000;
/// Condensing leaves at least this many in the process's residence time.
constexpr double finest_need = 25;

constexpr double standard_errors = 3;
constexpr double rough_misfit = 0.12;
constexpr double poor_misfit = 0.4;
constexpr double uncertain_gain = 0.2;
constexpr double unclear_response = 0.35;

struct Candidate {
    Order order;
    Start start;
    Fit fit;

    /// What a structure must gain in likelihood, as chi-squared, to be preferred. A long lag cannot be told from an
    /// integrator, which is the simpler claim.
    double penalty() const {
        constexpr std::array by_order{4, 9, 0};
        return by_order[static_cast<std::size_t>(order)] + (start == Start::moving ? 12 : 0);
    }
};

double error_of(const Candidate& candidate) { return candidate.fit.squared_error; }

Fit surveyed(const Record& record, Order order, Start start) {
    ModelSearch search;
    search.start(order, start);
    return search.finish(record);
}

Fit descended(const Record& record, const Model& guess, Order order, Start start) {
    ModelSearch search;
    search.start_from(guess, order, start);
    return search.finish(record);
}

/// Each structure, at rest and not. The error has more than one valley, above all with a moving start, so each search
/// begins in two places.
std::vector<Candidate> candidates_for(const Record& record) {
    const Model prompt{
        .lag = 0.06 * record.duration(), .lag2 = 0.02 * record.duration(), .delay = 0.005 * record.duration()};
    std::vector<Candidate> all;
    for (const Start start : {Start::at_rest, Start::moving}) {
        const auto add = [&](Order order, const Fit& found) {
            const Fit other = descended(record, prompt, order, start);
            const auto& [better, worse] = std::ranges::minmax(found, other, {}, &Fit::squared_error);
            all.push_back({order, start, better});
            if (better.model.gain * worse.model.gain < 0) {
                all.push_back({order, start, worse});
            }
            return better;
        };
        const Fit first = add(Order::first, surveyed(record, Order::first, start));
        const Fit ramp = add(Order::integrating, surveyed(record, Order::integrating, start));
        const Model like_ramp{.lag = record.duration(), .lag2 = ramp.model.lag, .delay = ramp.model.delay};
        add(Order::second, descended(record, ramp.squared_error < first.squared_error ? like_ramp : first.model,
                                     Order::second, start));
    }
    const double least_lag2 = 0.1 * record.duration() / static_cast<double>(record.time.size());
    std::erase_if(all, [&](const Candidate& candidate) {
        return (candidate.order == Order::second && candidate.fit.model.lag2 < least_lag2) ||
               (candidate.start == Start::moving && !supports_moving_start(candidate.fit, record));
    });
    return all;
}

/// All structures fitted to one record, and the choice among them.
struct Comparison {
    explicit Comparison(const Record& record)
        : candidates(candidates_for(record)),
          samples(independent_samples(residuals(std::ranges::min(candidates, {}, error_of).fit, record))),
          chosen(std::ranges::min(candidates, {}, [&](const Candidate& candidate) {
              return samples * std::log(error_of(candidate)) + candidate.penalty();
          })) {}

    std::vector<Candidate> candidates;
    /// Those that are independent.
    double samples;
    Candidate chosen;
};

/// Condenses a long history. If that blurs the process, it cuts the history down to its busiest part.
History within_budget(History& history) {
    for (std::size_t budget = usual_samples;; budget = most_samples) {
        History few = condensed(history.record(), budget);
        if (history.time.size() <= budget) {
            return few;
        }
        const Record record = few.record();
        const Fit rough = std::ranges::min(
            {surveyed(record, Order::first, Start::moving), surveyed(record, Order::integrating, Start::moving)}, {},
            &Fit::squared_error);
        const double longest_per_sample = rough.model.residence_time() / finest_need;
        if (record.duration() <= longest_per_sample * static_cast<double>(budget)) {
            return few;
        }
        const double length = std::max(longest_per_sample * most_samples / 2, record.duration() / 10);
        if (budget == most_samples || (length < record.duration() && history.time.size() > most_samples)) {
            History part = busiest_part(history.record(), length);
            if (part.time.size() < usual_samples / 10 || part.input.size() < 2) {
                return few;
            }
            history = std::move(part);
        }
    }
}

/// For one delay, the output answers to inputs from before the record. Whether that shows in the residuals.
bool begins_with_the_unknown(const Candidate& chosen, const Record& record) {
    const std::vector<double> errors = residuals(chosen.fit, record);
    const auto count =
        std::ranges::upper_bound(record.time, record.time.front() + chosen.fit.model.delay) - record.time.begin();
    const double share = static_cast<double>(count) / static_cast<double>(errors.size());
    const double early_error = std::inner_product(errors.begin(), errors.begin() + count, errors.begin(), 0.0);
    return record.input.size() > 4 && share < 0.2 && early_error > std::max(0.1, 4 * share) * error_of(chosen);
}

void drop_outputs_before(double time, History& history) {
    const auto count = std::ranges::lower_bound(history.time, time) - history.time.begin();
    history.time.erase(history.time.begin(), history.time.begin() + count);
    history.output.erase(history.output.begin(), history.output.begin() + count);
}

std::optional<Refusal> lack_of_data(const Record& record) {
    if (record.time.size() < Identification::fewest_samples || record.input.empty() || record.duration() <= 0) {
        return Refusal::too_few_samples;
    }
    if (record.input.size() < 2 || record.input_time[1] >= record.time.back()) {
        return Refusal::steady_input;
    }
    const auto [low, high] = std::ranges::minmax(record.output);
    return low == high ? std::optional(Refusal::steady_output) : std::nullopt;
}

/// Lays the chosen model over every sample, where the search saw only their means.
void measure_fit(const Candidate& chosen, Identification& result) {
    const Record record = result.used.record();
    const auto count = static_cast<double>(record.time.size());
    result.start = chosen.start;
    result.fit = fit_gain(chosen.fit.model, record, chosen.start);
    result.error = std::sqrt(result.fit.squared_error / count);
    result.noise = std::min(result.error, noise_in(residuals(result.fit, record)));
    result.explained = 1 - result.fit.squared_error / squared_spread(record.output);
}

std::vector<Model> plausible_models(const Comparison& comparison, const Record& record, double gain_spread,
                                    Identification& result) {
    const Candidate& chosen = comparison.chosen;
    std::vector<Candidate> rivals = comparison.candidates;
    std::erase_if(rivals, [&](const Candidate& rival) { return rival.start != chosen.start; });
    const Candidate best = std::ranges::min(rivals, {}, error_of);
    const double limit = error_of(best) * (1 + standard_errors * standard_errors / comparison.samples);
    const auto [shortest, longest] = delay_range(best.fit.model, record, chosen.start, limit);

    std::vector<Model> models{result.fit.model, result.fit.model, shortest, longest};
    models[1].gain *= 1 + gain_spread;
    for (const Candidate& rival : rivals) {
        if (error_of(rival) != error_of(chosen) && error_of(rival) <= limit) {
            models.push_back(rival.fit.model);
        }
    }
    result.shortest_delay = std::ranges::min(models, {}, &Model::delay).delay;
    result.longest_delay = std::ranges::max(models, {}, &Model::delay).delay;
    for (Model& model : models) {
        model = model.delayed_by(result.interval / 2);
    }
    return models;
}

std::vector<Doubt> doubts_about(const Identification& result, const Record& record) {
    const double residence = result.fit.model.residence_time();
    const double half = result.start == Start::moving ? half_period(record) : 0;
    std::vector<Doubt> doubts;
    for (const auto& [doubt, holds] : {
             std::pair{Doubt::rough_fit, result.misfit > rough_misfit},
             {Doubt::uncertain_gain, result.gain_uncertainty > uncertain_gain},
             {Doubt::coarse_samples, !result.fit.model.integrating && residence < 5 * result.interval},
             {Doubt::one_cycle, half > 0 && half < 3 * residence},
             {Doubt::unsteady_start, result.start == Start::moving && !moves_again(record)},
         }) {
        if (holds) {
            doubts.push_back(doubt);
        }
    }
    return doubts;
}

std::optional<Refusal> weigh(const Comparison& comparison, const Record& record, Identification& result) {
    const auto& [order, start, fit] = comparison.chosen;
    const std::vector<double> errors = residuals(fit, record);
    if (is_only_feedback(record, errors)) {
        return Refusal::only_feedback;
    }
    const Signal signal = signal_of(fit, record, start);
    const auto uncertainty = [&](double of) {
        return standard_errors * std::sqrt(fit.squared_error / comparison.samples / of);
    };
    if (signal.whole <= 0) {
        return Refusal::no_clear_response;
    }
    // What noise alone might add up to, with the scatter of that sum.
    const auto count = static_cast<double>(errors.size());
    const double by_noise = (count + 2 * std::sqrt(count)) * std::pow(noise_in(errors), 2);
    result.misfit = std::sqrt(std::max(0.0, fit.squared_error - by_noise) / signal.whole);
    result.gain_uncertainty = uncertainty(std::max(signal.of_gain, 1e-12 * signal.whole));
    if (result.misfit > poor_misfit && result.explained > 0.3) {
        return Refusal::poor_fit;
    }
    if (result.misfit > poor_misfit || uncertainty(signal.whole) > unclear_response) {
        return Refusal::no_clear_response;
    }
    if (order != Order::integrating && fit.model.residence_time() < result.interval) {
        return Refusal::faster_than_samples;
    }
    result.plausible = plausible_models(comparison, record, uncertainty(signal.whole), result);
    if (std::ranges::any_of(result.plausible, [&](const Model& m) { return m.gain * result.fit.model.gain <= 0; })) {
        return Refusal::no_clear_response;
    }
    for (const Model& rival : result.plausible) {
        if (rival.integrating == fit.model.integrating) {
            result.gain_uncertainty = std::max(result.gain_uncertainty, std::abs(rival.gain / fit.model.gain - 1));
        }
    }
    // Some model fits any drift roughly, but then its gain is loose.
    if (result.misfit > rough_misfit && result.gain_uncertainty > uncertain_gain && result.explained < 0.99) {
        return Refusal::poor_fit;
    }
    if (start == Start::moving && !moves_again(record) && result.gain_uncertainty > uncertain_gain) {
        return Refusal::no_clear_response;
    }
    result.doubts = doubts_about(result, record);
    return std::nullopt;
}

}  // namespace

Identification identify(History history) {
    Identification result;
    result.spikes = remove_spikes(history);
    result.used = std::move(history);
    result.refusal = lack_of_data(result.used.record());
    if (result.refusal) {
        return result;
    }
    History few = within_budget(result.used);
    result.refusal = lack_of_data(few.record());
    if (result.refusal) {
        return result;
    }
    Comparison comparison(few.record());
    if (begins_with_the_unknown(comparison.chosen, few.record())) {
        const double known_from = few.time.front() + 1.2 * comparison.chosen.fit.model.delay;
        drop_outputs_before(known_from, few);
        drop_outputs_before(known_from, result.used);
        result.refusal = lack_of_data(few.record());
        if (result.refusal) {
            return result;
        }
        comparison = Comparison(few.record());
    }
    result.interval = typical_interval(result.used.record());
    measure_fit(comparison.chosen, result);
    result.refusal = weigh(comparison, few.record(), result);
    return result;
}

}  // namespace takt::tuning
