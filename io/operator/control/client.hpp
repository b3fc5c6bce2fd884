#pragma once

#include <chrono>
#include <filesystem>
#include <string>

namespace takt::control {

/// Sends a line to the runtime that owns a state folder, and returns the line that it answers. Throws
/// std::runtime_error, in words for an operator.
std::string exchange(const std::filesystem::path& folder, const std::string& request, std::chrono::seconds patience);

}  // namespace takt::control
