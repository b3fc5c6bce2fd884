#pragma once

/// From a recording of any length to a model, with what is known of its worth. Not for the scan: it allocates.

#include <optional>
#include <vector>

#include "blocks/analysis/identification/history.hpp"
#include "blocks/analysis/identification/model_search.hpp"

namespace takt::tuning {

/// Why a recording gives no model.
enum class Refusal : std::uint8_t {
    too_few_samples,
    steady_input,
    steady_output,
    only_feedback,
    faster_than_samples,
    no_clear_response,
    poor_fit,
};

/// Why a model should be taken with care.
enum class Doubt : std::uint8_t { rough_fit, uncertain_gain, coarse_samples, one_cycle, unsteady_start };

struct Identification {
    static constexpr std::size_t fewest_samples = 20;

    std::optional<Refusal> refusal;
    std::vector<Doubt> doubts;

    /// What was fitted: the recording without its spikes, or the busiest part of a very long one.
    History used;
    std::size_t spikes = 0;
    /// The median time between samples.
    double interval = 0;

    Fit fit;
    Start start = Start::at_rest;
    /// The share of the output's variance that the fit explains.
    double explained = 0;
    /// Root mean squares, in the output's unit.
    double error = 0;
    double noise = 0;
    /// The error that is not noise, as a share of the response to the input.
    double misfit = 0;
    /// Three standard errors, as a share of the gain.
    double gain_uncertainty = 0;
    /// What the recording allows, likewise at three standard errors.
    double shortest_delay = 0;
    double longest_delay = 0;

    /// The models that settings must suit, with the fitted one first: those that the recording cannot rule out, as a
    /// controller sees them that runs once in each `interval`.
    std::vector<Model> plausible;
};

Identification identify(History history);

}  // namespace takt::tuning
