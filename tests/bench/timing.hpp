#pragma once

#include "runtime/clock/realtime.hpp"

namespace takt {

double seconds_of(auto work) {
    const Time start = monotonic_now();
    work();
    return to_seconds(monotonic_now() - start);
}

}  // namespace takt
