#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace takt {

/// The decimal number that is all of `text`, if it fits the type. The locale has no say.
template <class T>
std::optional<T> number_from(std::string_view text) {
    T number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace takt
