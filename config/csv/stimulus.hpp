#pragma once

#include <optional>
#include <vector>

#include "runtime/points/point.hpp"

namespace takt {

/// What `takt sim --input` writes, and when.
struct Stimulus {
    struct Change {
        Time time;
        std::size_t point;
        Value value;
    };

    std::vector<Point> points;
    /// In order of time.
    std::vector<Change> changes;
};

/// Reads a CSV source that the diagnostics hold: a header such as `time,A,B`, then rows.
std::optional<Stimulus> read_stimulus(Position file, const Application& application, Diagnostics& diagnostics);

}  // namespace takt
