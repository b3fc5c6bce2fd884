#pragma once

#include "runtime/description/description.hpp"

namespace takt {

/// Reads the text on a pin: a literal, a name with or without NOT, or a Structured Text expression.
Setting::Content parse_input(const Name& text, Diagnostics& diagnostics);

}  // namespace takt
