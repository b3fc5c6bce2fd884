#pragma once

#include <span>

#include "io/operator/parameters.hpp"

namespace takt {

/// In the shape of a loop file, to be merged into one. What has no place there is listed in comments.
std::string parameters_yaml(std::span<const Parameter> parameters);

}  // namespace takt
