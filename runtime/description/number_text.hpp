#pragma once

#include <charconv>
#include <concepts>
#include <optional>
#include <string_view>

namespace takt {

/// The number that is all of `text`, if it fits the type. It is decimal unless a `base` is given. The locale has no
/// say.
template <class T>
std::optional<T> number_from(std::string_view text, std::same_as<int> auto... base) {
    T number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base...);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace takt
