#pragma once

#include <optional>
#include <string>

#include "blocks/analysis/identification/history.hpp"
#include "config/csv/layout.hpp"

namespace takt {

/// Each column is given by its name, or by its number from 1.
struct RecordingColumns {
    std::string pv;
    std::string out;
    /// One column, or a date's and a clock's with a comma between. With neither this nor `dt`, it is looked for.
    std::optional<std::string> time;
    /// The time between rows, in place of a column.
    std::optional<Time> dt;
};

/// A loop's history from a CSV file. The process's input is the controller's output.
struct Recording {
    /// In seconds from the earliest row.
    tuning::History history;
    csv::Column pv;
    csv::Column out;
    /// Cells with text such as `Bad` in place of a number, or marked bad in the next column.
    std::size_t bad_cells = 0;

    /// The controller's output has a new value at `end`, after a time in which it is not known.
    struct BlindChange {
        double end = 0;
        double length = 0;
    };
    BlindChange longest_blind_change;
};

/// docs/tuning.md lists the forms that it reads.
std::optional<Recording> read_recording(Position file, const RecordingColumns& columns, Diagnostics& diagnostics);

}  // namespace takt
