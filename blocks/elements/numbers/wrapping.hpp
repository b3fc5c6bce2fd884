#pragma once

/// Arithmetic on every type of ANY_MAGNITUDE with nothing undefined. Each function changes `result`, and returns
/// the block's status. An integer wraps round. A real never wraps: it becomes infinite, and the block holds.

#include <cmath>
#include <concepts>
#include <limits>

#include "blocks/core/status.hpp"
#include "blocks/core/value.hpp"

namespace takt {

/// Takes the low bits of an integer of another type.
template <std::integral T>
Status wrap_into(T& result, std::integral auto whole) noexcept {
    return Status::wrapped_if(__builtin_add_overflow(whole, 0, &result));
}

/// Rounds to the nearest integer, and a tie to the even one. Beyond the range of T it is an overflow that holds.
template <std::integral T>
Status round_into(T& result, Number number) noexcept {
    const Number whole = std::rint(number);
    if (whole < std::numeric_limits<T>::min() || whole > std::numeric_limits<T>::max()) {
        return Status::overflow;
    }
    result = static_cast<T>(whole);
    return {};
}

inline Status round_into(Time& result, Number nanoseconds) noexcept {
    Time::rep count = result.count();
    const Status status = round_into(count, nanoseconds);
    result = Time(count);
    return status;
}

template <class T>
Status add_to(T& result, T term) noexcept {
    if constexpr (std::integral<T>) {
        return Status::wrapped_if(__builtin_add_overflow(result, term, &result));
    } else {
        result += term;
        return {};
    }
}

inline Status add_to(Time& result, Time term) noexcept {
    Time::rep count = result.count();
    const Status status = add_to(count, term.count());
    result = Time(count);
    return status;
}

template <class T>
Status subtract_from(T& result, T term) noexcept {
    if constexpr (std::integral<T>) {
        return Status::wrapped_if(__builtin_sub_overflow(result, term, &result));
    } else {
        result -= term;
        return {};
    }
}

inline Status subtract_from(Time& result, Time term) noexcept {
    Time::rep count = result.count();
    const Status status = subtract_from(count, term.count());
    result = Time(count);
    return status;
}

template <class T>
Status negate(T& result) noexcept {
    const T operand = result;
    result = {};
    return subtract_from(result, operand);
}

template <class T, class Factor>
Status multiply_by(T& result, Factor factor) noexcept {
    if constexpr (std::integral<T>) {
        return Status::wrapped_if(__builtin_mul_overflow(result, factor, &result));
    } else if constexpr (std::floating_point<T>) {
        result *= factor;
        return {};
    } else {
        return round_into(result, static_cast<Number>(result.count()) * factor);
    }
}

/// Whether an integer division by `divisor` could trap: the lowest value of a type has no negative.
template <class T>
constexpr bool is_minus_one(T divisor) noexcept {
    return std::signed_integral<T> && divisor == static_cast<T>(-1);
}

template <class T, class Divisor>
Status divide_by(T& result, Divisor divisor) noexcept {
    if (divisor == 0) {
        return Status::division_by_zero;
    }
    if constexpr (std::same_as<T, Time>) {
        return round_into(result, static_cast<Number>(result.count()) / divisor);
    } else {
        if (is_minus_one(divisor)) {
            return negate(result);
        }
        result = static_cast<T>(result / divisor);
        return {};
    }
}

}  // namespace takt
