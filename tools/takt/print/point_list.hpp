#pragma once

#include <string_view>

#include "runtime/application.hpp"
#include "tools/takt/print/json_text.hpp"

namespace takt {

/// The points that fit the pattern, as `takt points --json` prints them.
Json point_list(const Application& application, std::string_view pattern);

}  // namespace takt
