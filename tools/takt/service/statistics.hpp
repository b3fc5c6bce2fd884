#pragma once

#include <string>

#include "runtime/plc.hpp"

namespace takt {

/// The JSON of `--stats`.
std::string statistics_json(const Plc& plc, State state);

}  // namespace takt
