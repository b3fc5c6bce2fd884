#pragma once

#include "blocks/analysis/identification/model_search.hpp"

namespace takt::tuning {

/// The models with the shortest and the longest delay that a record allows. The first has the longer lesser lag, so
/// between them they stand for whatever fast dynamics the noise hides.
struct DelayRange {
    Model shortest;
    Model longest;
};

/// Moves the delay of `best` each way, and fits the rest anew, until the squared error passes `error_limit`.
DelayRange delay_range(const Model& best, const Record& record, Start start, double error_limit) noexcept;

}  // namespace takt::tuning
