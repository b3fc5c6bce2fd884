#pragma once

#include <optional>
#include <string>

#include "config/scenario.hpp"

namespace takt {

struct Violation {
    Position at;
    /// When, what was found and what was expected.
    std::string message;
    /// The scenario's points at that time: `SP = 60, PV = 58.2`.
    std::string values;
};

/// Runs a scenario from a cold start, up to its first violation.
std::optional<Violation> run_scenario(const Application& application, const Scenario& scenario);

}  // namespace takt
