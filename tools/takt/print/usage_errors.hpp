#pragma once

/// What to say of a word that the command line does not know.

#include <string>
#include <string_view>
#include <vector>

#include "tools/takt/print/outline.hpp"

namespace takt {

/// "did you mean X?" for the name that `word` is a slip for, or is short or long for. Else `otherwise`.
std::string suggest_word(std::string_view word, const std::vector<std::string_view>& names, std::string otherwise);

std::string unknown_command(const Outline& commands, std::string_view word);
std::string unknown_option(const CommandOutline& command, std::string_view word);

}  // namespace takt
