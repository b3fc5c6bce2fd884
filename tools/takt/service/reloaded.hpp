#pragma once

#include <functional>
#include <optional>
#include <string>

namespace takt {

/// How a reload ended, with what its command prints on standard output and on standard error.
struct Reloaded {
    bool ok = false;
    std::string output;
    std::string errors;
};

/// Blocks until the reload has ended. Any thread may call it. Without a file, it reads the running one again.
using Reload =
    std::function<Reloaded(const std::optional<std::string>& absolute_file, bool dry_run, const std::string& source)>;

}  // namespace takt
