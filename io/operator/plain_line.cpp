#include "io/operator/plain_line.hpp"

#include <boost/locale/utf.hpp>

#include <iterator>

namespace takt {

std::string plain_line(std::string_view text) {
    namespace utf = boost::locale::utf;
    constexpr utf::code_point replacement = 0xFFFD;
    std::string line;
    for (const auto* next = text.begin(); next != text.end();) {
        const auto* const start = next;
        utf::code_point character = utf::utf_traits<char>::decode(next, text.end());
        if (character == utf::illegal || character == utf::incomplete) {
            character = replacement;
            next = start + 1;
        } else if (character == 0xFFFE || character == 0xFFFF) {
            character = replacement;
        } else if (character < ' ' || (character >= 0x7F && character <= 0x9F)) {
            character = ' ';
        }
        utf::utf_traits<char>::encode(character, std::back_inserter(line));
    }
    return line;
}

}  // namespace takt
