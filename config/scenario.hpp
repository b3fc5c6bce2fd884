#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "blocks/core/catalogue.hpp"
#include "config/csv/stimulus.hpp"

namespace takt {

/// What is asked of one point. Equality and a tolerance are bounds too.
struct Condition {
    Point point;
    Value low;
    Value high;
    /// For messages: `TRUE`, `60 +- 0.1`, `at least 5`.
    std::string text;
    Position at;

    /// The bounds are finite, so NaN and infinity never hold.
    bool holds(Value value) const { return value.number() >= low.number() && value.number() <= high.number(); }
};

/// Conditions that are to hold together.
struct Expectation {
    enum class Kind : std::uint8_t { at, always, eventually };

    Kind kind;
    /// Both ends count. For `at` they are equal.
    Time from;
    Time to;
    /// Never empty.
    std::vector<Condition> conditions;
};

struct Scenario {
    std::string name;
    Stimulus stimulus;
    /// In order of their ends, and never empty.
    std::vector<Expectation> expectations;
};

/// A scenario file, checked against its loop file. docs/scenarios.md gives the format.
struct ScenarioFile {
    Application application;
    /// Never empty.
    std::vector<Scenario> scenarios;
};

/// Reads a scenario file and the loop file that it names. Gives nothing if either has an error.
std::optional<ScenarioFile> load_scenarios(const std::filesystem::path& path, const Catalogue& catalogue,
                                           Diagnostics& diagnostics);

}  // namespace takt
