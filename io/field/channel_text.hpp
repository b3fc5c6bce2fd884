#pragma once

#include <string>

#include "io/field/settings.hpp"

namespace takt::field {

/// What a channel's entry means, in the words of a loop file.
std::string text_of(const ChannelSettings& channel, bool is_input);

}  // namespace takt::field
