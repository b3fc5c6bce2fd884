#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// The name that `wrong` is most likely a slip for, if any is close enough. Of two that are as close, it is
/// the one that begins more like it: PIDFF for PIDF, and not PID.
std::optional<std::string_view> closest_name(std::string_view wrong, const std::vector<std::string_view>& names);

/// Points out a Cyrillic or Greek letter in `name` that looks like a Latin one.
std::optional<std::string> explain_lookalike(std::string_view name);

}  // namespace takt
