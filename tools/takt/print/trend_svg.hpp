#pragma once

#include <span>
#include <string>

#include "tools/takt/print/trend.hpp"

namespace takt {

/// A panel for each unit and a lane for each BOOL, over one time axis. A value holds until the next sample.
std::string trend_svg(const Trend& trend);

/// One below another, each with its own time axis.
std::string trend_svg(std::span<const Trend> trends);

}  // namespace takt
