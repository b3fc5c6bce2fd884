#pragma once

#include <vector>

#include "runtime/symbols/symbols.hpp"

namespace takt {

/// Memory that a user has built from functions, by feeding a variable without `retain` back into itself: a count made
/// with ADD, a latch made with OR. With it goes all that functions compute from it. A restart clears it.
struct UserMemory {
    std::vector<bool> blocks;
    std::vector<bool> variables;
};

UserMemory find_user_memory(const Symbols& symbols);

}  // namespace takt
