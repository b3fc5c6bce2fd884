#pragma once

#include <vector>

#include "runtime/points/point.hpp"

namespace takt::field {

/// For each of a device's outputs, those that may drive the same thing the opposite way: BOOLs that come from different
/// outputs of one block, such as RAISE and LOWER of a SERVO, directly or through other BOOLs.
std::vector<std::vector<std::size_t>> find_opposites(const std::vector<Point>& outputs, const Symbols& symbols);

}  // namespace takt::field
