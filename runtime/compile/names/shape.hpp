#pragma once

#include "blocks/core/declaration.hpp"

namespace takt {

/// The shape of a variable that starts with this value.
inline Field shape_of(Value initial) { return {.size = size_of(initial.type()), .initial = initial}; }

template <Structure T>
Field shape_of(const T& initial) {
    Field shape{.size = sizeof(T), .structure = T::declaration.name};
    for_each_item<T>([&](const auto& item) {
        const auto& value = initial.*item.pointer;
        const auto offset = reinterpret_cast<const std::byte*>(&value) - reinterpret_cast<const std::byte*>(&initial);
        shape.members.push_back({.name = std::string(item.text.name),
                                 .offset = static_cast<std::uint32_t>(offset),
                                 .size = sizeof value,
                                 .initial = Value(value),
                                 .help = item.text.help});
    });
    return shape;
}

}  // namespace takt
