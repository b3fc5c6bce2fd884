#pragma once

/// What `takt doctor` finds out about a machine.

#include <filesystem>
#include <string>
#include <vector>

#include "blocks/core/types.hpp"

namespace takt {

struct Finding {
    std::string subject;
    std::string fact;
    /// What to change. Empty if all is well.
    std::string advice;
};

/// Reads proc/, sys/ and dev/ under `root`. A file that a kernel does not have is no error.
std::vector<Finding> examine_settings(const std::filesystem::path& root);

/// Wakes a thread as the scheduler wakes a task, for that long, and sees how late it comes.
Finding measure_latency(Time duration);

}  // namespace takt
