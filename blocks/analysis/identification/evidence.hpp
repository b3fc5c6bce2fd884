#pragma once

/// How far a record bears out a fit.

#include <vector>

#include "blocks/analysis/identification/model_search.hpp"

namespace takt::tuning {

/// The record's output less the fit's, for each sample.
std::vector<double> residuals(const Fit& fit, const Record& record);

/// The standard deviation of the part of the residuals that is new in each sample.
double noise_in(std::span<const double> residuals);

/// How many independent samples the residuals are worth. Drift and a wrong structure make them far fewer than there
/// are, and so widen every uncertainty.
double independent_samples(std::span<const double> residuals);

/// The sums of squares of what only the input's effect explains in the record.
struct Signal {
    /// With the lags and delay as they are.
    double whole;
    /// With the lags and delay free to stand in for the gain.
    double of_gain;
};

Signal signal_of(const Fit& fit, const Record& record, Start start);

/// Whether the input moves a second time, well after its first.
bool moves_again(const Record& record);

/// Whether the record bears out a fit's moving start. A starting state can mimic the answer to one early step, and so
/// bend the gain, even to the wrong sign. So the movement must show before the input first moves; or else the input
/// must move again later, and the output must not be flatter before it than the fit is.
bool supports_moving_start(const Fit& fit, const Record& record);

/// The sum of the squared differences from the mean.
double squared_spread(std::span<const double> values);

/// Whether the input follows from the output by a PI law, with no move of its own. A fit to such data finds the
/// inverse of the controller, not the process.
bool is_only_feedback(const Record& record, std::span<const double> residuals);

/// Half the period of an input that swings evenly about its mean all through the record; else 0.
double half_period(const Record& record);

}  // namespace takt::tuning
