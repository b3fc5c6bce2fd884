#pragma once

#include "tools/takt/commands.hpp"
#include "tools/takt/print/json_text.hpp"

namespace takt {

/// Asks the runtime that owns the command's state folder. Throws std::runtime_error with the reason if there is none,
/// or if it refuses.
Json ask(const RemoteCommand& command, const Json& request, std::chrono::seconds patience = std::chrono::seconds(30));

/// The readings of these points. Throws as `ask` does, and if any of them has no value.
Json read_points(const RemoteCommand& command, const std::vector<std::string>& points);

}  // namespace takt
