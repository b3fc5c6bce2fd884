#pragma once

#include <string>
#include <string_view>

namespace takt {

/// One line of valid UTF-8: a control character becomes a space, and what is no character becomes U+FFFD.
std::string plain_line(std::string_view text);

}  // namespace takt
