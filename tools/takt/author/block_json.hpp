#pragma once

#include <span>
#include <string>

#include "blocks/core/block_type.hpp"

namespace takt {

/// A JSON list with an object for each block type.
std::string blocks_json(std::span<const BlockType> blocks);

}  // namespace takt
