#include "tools/takt/print/escaping.hpp"

#include <fmt/format.h>

namespace takt {

std::string xml_text(std::string_view text) {
    constexpr std::string_view markup = "<>&\"\n";
    std::string xml;
    for (std::size_t next = text.find_first_of(markup); next != std::string_view::npos;
         next = text.find_first_of(markup)) {
        xml += fmt::format("{}&#{};", plain_line(text.substr(0, next)), int{text[next]});
        text.remove_prefix(next + 1);
    }
    return xml + plain_line(text);
}

}  // namespace takt
