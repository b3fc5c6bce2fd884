#pragma once

#include <string>
#include <vector>

#include "blocks/core/block_type.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {

std::string_view role_name(Role role);

/// The types that a pin takes in one variant or another.
std::vector<std::string_view> types_of_pin(const BlockType& block, std::size_t pin);

/// A block's page of the manual, for a terminal and for the reference.
std::string text_page(const BlockType& block);
std::string markdown_page(const BlockType& block);
/// The part of that page after the pins.
std::string markdown_remarks(const BlockType& block);

std::string markdown_table(const TextTable& rows);

}  // namespace takt
