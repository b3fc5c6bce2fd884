#pragma once

/// The full names that something may have had before a rename, by its own `was` and by those of what it is in. They
/// count only where its present name is not found, so a `was` that is left in the file does no harm.

#include <string>
#include <vector>

#include "runtime/symbols/symbols.hpp"

namespace takt {

std::vector<std::string> former_names(const Symbols& symbols, const Block& block);
std::vector<std::string> former_names(const Symbols& symbols, const Variable& variable);

/// What `find` gives for the present name, or else for the first former one for which it gives something.
template <class Named>
auto find_by_any_name(const Symbols& symbols, const Named& named, const std::string& present, auto find) {
    auto found = find(present);
    for (const std::string& name : found ? std::vector<std::string>{} : former_names(symbols, named)) {
        found = found ? found : find(name);
    }
    return found;
}

}  // namespace takt
