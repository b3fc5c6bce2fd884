#pragma once

#include <array>

#include "blocks/core/types.hpp"

namespace takt {

/// What an algorithm works out from some times, such as dt and a lag, kept until one of them changes. It is no part of
/// the block's state and is not declared: it always gives what `compute` would.
template <class Result, std::size_t Count>
class Coefficients {
public:
    /// The first of the times is never negative.
    template <std::same_as<Time>... Times>
    const Result& of(auto compute, Times... times) noexcept {
        std::size_t index = 0;
        if (((times != times_[index++]) || ...)) [[unlikely]] {
            times_ = {times...};
            result_ = compute(to_seconds(times)...);
        }
        return result_;
    }

private:
    std::array<Time, Count> times_{Time::min()};
    Result result_{};
};

}  // namespace takt
