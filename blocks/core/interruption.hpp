#pragma once

#include "blocks/core/declaration.hpp"

namespace takt {

constexpr std::string_view interruption_state = "interrupted";

/// State for a block whose work does not survive a gap, such as a tuner's test. The runtime sets it at a cold or warm
/// start, on the way back from STOP or HALT, and when the block goes into error; not at an online change.
/// The block clears it.
template <class Owner>
constexpr auto interruption(Bool Owner::* flag) {
    return state(interruption_state, flag);
}

}  // namespace takt
