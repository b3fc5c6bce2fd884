#pragma once

/// The frame of the tuning benchmark. Each way of tuning is a test in tests/tuning that calls `run_batch`.
///     TAKT_BATCH=all   every process, in place of a sample; or the start of some names, such as P4
///     TAKT_SEED=7      other noise
///     TAKT_VERBOSE=1   a line for each process

#include <functional>
#include <optional>
#include <string_view>

#include "tests/support/tuning/judge.hpp"

namespace takt::batch {

/// The standard deviation of the measurement noise, as a share of the response.
constexpr double noise_share = 0.01;

/// What a tuner made of a process: settings, or the reason for none.
struct Outcome {
    std::optional<Controller> settings;
    std::string refusal;
};

using Tuner = std::function<Outcome(const Process&, std::uint32_t seed)>;

struct Report {
    int tried = 0;
    int accepted = 0;
    int unstable = 0;
    /// These are over the accepted tunings, on the true process.
    double median_ms = 0;
    double worst_ms = 0;
    /// The load-step IAE, over that of `amigo_pi` on the same process.
    double median_iae_ratio = 0;
    double worst_iae_ratio = 0;
};

/// Tunes and judges each process. Prints the figures, each refusal, and each Ms above 2.
Report run_batch(std::string_view title, const Tuner& tuner);

}  // namespace takt::batch
