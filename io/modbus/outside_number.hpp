#pragma once

/// Values as devices and clients count them, which is a TIME in milliseconds.

#include "blocks/core/value.hpp"

namespace takt {

constexpr Number outside_unit(Type type) { return type == Type::TIME ? 1e6 : 1; }

inline Number outside_number(Value value) { return value.number() / outside_unit(value.type()); }

/// Nothing if the number is beyond the type.
inline std::optional<Value> from_outside(Type type, Number number) {
    return Value::nearest(type, number * outside_unit(type));
}

}  // namespace takt
