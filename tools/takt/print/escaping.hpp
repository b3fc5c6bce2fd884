#pragma once

/// Makes a user's text safe to show.

#include <string>
#include <string_view>

#include "io/operator/plain_line.hpp"

namespace takt {

/// For the content of an XML element, or an attribute in double quotes. Line ends are kept.
std::string xml_text(std::string_view text);

}  // namespace takt
