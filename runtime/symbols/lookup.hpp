#pragma once

#include "runtime/symbols/symbols.hpp"

namespace takt {

/// Finds what a dotted name stands for, or reports why it stands for nothing. The scope's own
/// blocks need no prefix. A name that leads to something already in error gives nothing and no further error.
std::optional<Target> look_up(const Symbols& symbols, const Name& path, const Scope& scope, Diagnostics& diagnostics);

/// Reports a bit that its value does not have. This waits until the value's type is known.
bool check_bit(const Symbols& symbols, const Target& target, Position at, Diagnostics& diagnostics);

/// The index of a pin or member, or an error that lists those that `owner` has.
std::optional<std::uint32_t> look_up_field(const std::vector<Field>& fields, const Name& name, std::string_view owner,
                                           std::string_view kind, Diagnostics& diagnostics);

}  // namespace takt
