#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// "1 block", "2 blocks"
std::string counted(std::size_t count, std::string_view noun);

/// Breaks a paragraph at spaces into lines that fit a terminal. All but the first begin with `indent` spaces.
std::string wrapped(std::string_view text, std::size_t indent = 0);

using TextTable = std::vector<std::vector<std::string>>;

/// Rows in aligned columns, each line indented by two spaces. The last column is wrapped.
std::string aligned(const TextTable& rows);

/// Rows in aligned columns, with one line for each, so that other programs can filter them.
std::string columns(const TextTable& rows);

/// A line of a table that has a column for the time, and one for each name.
std::string table_row(const std::vector<std::string>& names, const std::string& time,
                      const std::vector<std::string>& cells);

}  // namespace takt
