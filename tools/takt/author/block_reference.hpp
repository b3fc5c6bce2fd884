#pragma once

#include <filesystem>
#include <map>

#include "blocks/core/catalogue.hpp"

namespace takt {

/// Block types by name.
using Family = std::map<std::string_view, const BlockType*>;

std::map<std::string_view, Family> families_of(const Catalogue& catalogue);

/// Writes the block reference as Markdown: a page for each family, and an index.
void write_reference(const Catalogue& catalogue, const std::filesystem::path& folder);

}  // namespace takt
