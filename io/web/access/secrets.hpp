#pragma once

/// Passwords and tokens, by libsodium.

#include <optional>
#include <string>
#include <string_view>

namespace takt::web {

// Each takes 64 MB for about a tenth of a second.
std::string hash_password(std::string_view password);
/// With no hash it takes as long, so that the time does not tell whether a user exists.
bool password_matches(std::string_view password, const std::optional<std::string>& hash);

/// Random letters and digits that are not mistaken for each other, at five bits each.
std::string random_text(std::size_t length);

/// Stands for a token in a table, so that the time of a look-up tells nothing of the token.
std::string digest_of(std::string_view token);

std::optional<std::string> from_base64(std::string_view text);

}  // namespace takt::web
