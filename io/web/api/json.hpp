#pragma once

/// The API's conventions for JSON.

#include <nlohmann/json.hpp>

#include <optional>

#include "blocks/core/value.hpp"

namespace takt::web {

using Json = nlohmann::json;

Json json_of(const std::optional<Value>& value);

template <class T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

/// What to add to a monotonic time to get the time since 1970.
Time calendar_offset();
Lint milliseconds_of(Time time);

/// What is not UTF-8 in a user's text becomes U+FFFD.
std::string text_of(const Json& json);

/// Throws a Failure if it is no object, or is nested deeply.
Json parse_object(std::string_view text);

}  // namespace takt::web
