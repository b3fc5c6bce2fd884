#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace takt {

struct Decoded {
    /// UTF-8 with LF line ends, and without a byte-order mark.
    std::string text;
    /// Where in `text` the first letter from a code page stands, and the code page that was taken.
    std::optional<std::size_t> guessed_at;
    std::string_view code_page;
    /// The bytes were UTF-16 that breaks off where `text` ends.
    bool broken = false;
};

/// Decodes UTF-8 or UTF-16. A line that is neither is taken for Windows-1251 or Windows-1252.
Decoded decode(std::string bytes);

}  // namespace takt
