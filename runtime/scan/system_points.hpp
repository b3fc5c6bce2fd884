#pragma once

/// The `sys.` points.

#include "blocks/core/declaration.hpp"

namespace takt {

enum class State : std::uint8_t { STOP, RUN, HALT };

constexpr std::string_view name_of(State state) {
    return std::array{"STOP", "RUN", "HALT"}[static_cast<std::size_t>(state)];
}

/// `sys.state` and its siblings.
struct SystemPoints {
    Udint checksum, blocks_in_error;
    Uint state, heartbeat, tasks, forces, reloads;
    Bool retain_fault, cold_start, warm_start, first_scan;

    /// A device may have the name of a point after these, and then hides it.
    static constexpr std::size_t reserved_names = 5;

    static constexpr Declaration declaration{
        "sys",
        member("state", &SystemPoints::state, "0 STOP, 1 RUN, 2 HALT"),
        member("heartbeat", &SystemPoints::heartbeat, "Counts the finished scans of all tasks, and wraps round"),
        member("checksum", &SystemPoints::checksum, "Of the loop file, without its layout and comments"),
        member("blocks_in_error", &SystemPoints::blocks_in_error, "Blocks whose STATUS shows an error"),
        member("tasks", &SystemPoints::tasks, "Number of tasks"),
        member("forces", &SystemPoints::forces, "Number of forced points"),
        member("reloads", &SystemPoints::reloads, "Online changes since Takt started"),
        member("retain_fault", &SystemPoints::retain_fault, "State cannot be saved, or the store was damaged"),
        member("cold_start", &SystemPoints::cold_start, "Takt started from the file. A program sees it for one scan"),
        member("warm_start", &SystemPoints::warm_start,
               "Takt started from saved state. A program sees it for one scan"),
        member("first_scan", &SystemPoints::first_scan, "The program's first scan, and its first after STOP or HALT"),
    };
};

/// `sys.MAST.overruns` and its siblings. The counts wrap round.
struct TaskPoints {
    Time period, exec_last, exec_min, exec_max, latency_last, latency_max;
    Udint scans, overruns, missed;

    static constexpr Declaration declaration{
        "sys.TASK",
        member("exec_last", &TaskPoints::exec_last, "Length of the last scan"),
        member("exec_min", &TaskPoints::exec_min, "Shortest scan"),
        member("exec_max", &TaskPoints::exec_max, "Longest scan"),
        member("latency_last", &TaskPoints::latency_last, "From the last release to the start of its scan"),
        member("latency_max", &TaskPoints::latency_max, "Greatest latency"),
        member("overruns", &TaskPoints::overruns, "Scans that ended after the next release"),
        member("missed", &TaskPoints::missed, "Releases that were skipped"),
        member("scans", &TaskPoints::scans, "Finished scans"),
        member("period", &TaskPoints::period, "The task's period"),
    };
};

/// The first bytes of every task's image.
struct ImageHeader {
    TaskPoints points;
    /// The number of the last outside write that the task has taken.
    Ulint last_write;
    /// The number of the last request for a picture that the task has served.
    Ulint last_picture;
    /// The task time of the last scan.
    Time now;
};

inline ImageHeader image_header(const std::byte* image) noexcept {
    ImageHeader header{};
    std::memcpy(&header, image, sizeof header);
    return header;
}

}  // namespace takt
