#pragma once

/// Who may log in to the panel: the file `users` in the state folder, with a line `name:role:hash` for each.

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace takt::web {

/// Each may do all that those before it may.
enum class UserRole : std::uint8_t { viewer, plant_operator, engineer };
constexpr std::array<std::string_view, 3> user_role_names{"viewer", "operator", "engineer"};

constexpr std::string_view name_of(UserRole role) { return user_role_names[static_cast<std::size_t>(role)]; }

struct User {
    std::string name;
    UserRole role = UserRole::viewer;
    /// Argon2id, with its salt and costs.
    std::string hash;
};

bool is_user_name(std::string_view name);

// Each throws std::runtime_error with the reason.
/// None if there is no file.
std::vector<User> read_users(const std::filesystem::path& folder);
/// Creates the folder if need be. Changes take turns, and a reader sees the whole of one or none of it.
void change_users(const std::filesystem::path& folder, const std::function<void(std::vector<User>&)>& change);

}  // namespace takt::web
