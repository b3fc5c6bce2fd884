#pragma once

#include <span>

#include "io/web/http/asset.hpp"

namespace takt {

/// The files of the page. embed.cmake writes the definition.
std::span<const web::Asset> panel_assets();

}  // namespace takt
