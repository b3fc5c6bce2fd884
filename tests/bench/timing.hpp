#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "runtime/clock/realtime.hpp"

namespace takt {

double seconds_of(auto work) {
    const Time start = monotonic_now();
    work();
    return to_seconds(monotonic_now() - start);
}

/// The value that this share of the samples does not exceed.
template <class T>
T percentile(std::vector<T> samples, double share) {
    std::ranges::sort(samples);
    return samples.at(static_cast<std::size_t>(std::ceil(share * static_cast<double>(samples.size()))) - 1);
}

template <class T>
T median(std::vector<T> samples) {
    return percentile(std::move(samples), 0.5);
}

}  // namespace takt
