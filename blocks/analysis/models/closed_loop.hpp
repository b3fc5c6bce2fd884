#pragma once

#include <vector>

#include "blocks/analysis/models/model.hpp"

namespace takt::tuning {

/// What upsets a loop at rest: a unit step of the setpoint, or of a load at the process's input.
enum class Upset : std::uint8_t { setpoint, load };

/// The process value at `count` equal intervals after the upset, from 0 on. The derivative acts on the process value.
std::vector<double> closed_loop_response(const Model& model, const Pid& pid, Upset upset, double interval,
                                         std::size_t count);

}  // namespace takt::tuning
