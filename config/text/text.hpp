#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "runtime/description/diagnostics.hpp"

namespace takt {

// Every text that Takt reads comes in here, and is kept by the diagnostics as UTF-8 with LF line ends.
// Each function returns the position of the file as a whole.

constexpr std::size_t usual_megabytes = 64;

std::optional<Position> read_source(const std::filesystem::path& path, Diagnostics& diagnostics,
                                    std::size_t most_megabytes = usual_megabytes);
std::optional<Position> decode_source(std::string name, std::string_view bytes, Diagnostics& diagnostics);

constexpr std::string_view no_break_space = "\u00A0";

/// Without the spaces, no-break spaces and tabs at its ends.
std::string_view trimmed(std::string_view text);

/// Takes the first line off the text, and gives it without its line end.
std::string_view take_line(std::string_view& text);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

constexpr bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

}  // namespace takt
