#pragma once

/// The rules for what is written to a point: by an operator, from an input file or from a scenario.

#include <optional>
#include <string_view>

#include "runtime/points/point.hpp"

namespace takt {

/// `nan`, `inf` or `-inf` for a real type. In a simulation they pass any limits, to test faults.
std::optional<Value> non_finite_value(std::string_view text, Type type);

// Each reports why its answer is no.
bool check_writable(const Point& point, Position at, Diagnostics& diagnostics);
bool check_limits(const Point& point, Value value, const Name& text, Diagnostics& diagnostics);

}  // namespace takt
