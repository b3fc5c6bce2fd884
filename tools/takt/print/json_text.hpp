#pragma once

#include <nlohmann/json.hpp>

#include <string>

namespace takt {

/// It keeps its keys in the order in which they were given.
using Json = nlohmann::ordered_json;

/// On one line unless indented. What is not UTF-8 becomes U+FFFD.
inline std::string text_of(const Json& json, int indent = -1) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace takt
