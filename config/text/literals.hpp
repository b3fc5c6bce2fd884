#pragma once

#include <optional>
#include <string_view>

#include "runtime/description/literal.hpp"

namespace takt {

/// Whether the text is meant as a literal and not as a name.
bool looks_like_literal(std::string_view text);

/// Reads an IEC 61131-3 literal, the same in every locale. docs/loop-file.md lists the forms.
std::optional<Literal> parse_literal(std::string_view text);

/// The same, with an error that says what is wrong.
std::optional<Literal> parse_literal(std::string_view text, Position at, Diagnostics& diagnostics);

}  // namespace takt
