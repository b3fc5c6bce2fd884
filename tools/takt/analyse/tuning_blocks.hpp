#pragma once

#include <string>
#include <vector>

#include "tools/takt/analyse/tuning_advice.hpp"

namespace takt {

/// Settings in one controller's own form, units and direction.
struct BlockSettings {
    std::string_view type;
    tuning::Terms terms;
    /// A block of a loop file, without its wires.
    std::string yaml;
};

std::vector<BlockSettings> block_settings(const TuningAdvice& advice);

}  // namespace takt
