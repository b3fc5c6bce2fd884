#pragma once

#include <vector>

#include "runtime/points/picture.hpp"

namespace takt {

/// The same force in another application, if that has its point with the same type.
std::optional<ForcedPoint> carry_force(const ForcedPoint& force, const Application& from, const Application& to);

/// Those that can be carried.
std::vector<ForcedPoint> carry_forces(const std::vector<ForcedPoint>& forces, const Application& from,
                                      const Application& to);

}  // namespace takt
