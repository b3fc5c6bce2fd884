#pragma once

#include <chrono>

#include "runtime/state/saved_state.hpp"

namespace takt {

/// Retained state, and when it was taken.
struct Save {
    /// By the wall clock, which may be set at any time: it is only for people to read.
    using Date = std::chrono::sys_time<std::chrono::milliseconds>;

    SavedState state;
    Date date;

    bool operator==(const Save&) const = default;
};

}  // namespace takt
