#include "config/text/encoding.hpp"

#include <boost/locale/utf.hpp>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <iterator>

#include "config/text/text.hpp"

namespace takt {
namespace {

namespace utf = boost::locale::utf;

constexpr std::string_view byte_order_mark = "\uFEFF";

/// The length of the valid UTF-8 at the front.
std::size_t valid_length(std::string_view bytes) {
    for (const auto* next = bytes.begin(); next != bytes.end();) {
        const auto* start = next;
        if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, bytes.end()))) {
            return start - bytes.begin();
        }
    }
    return bytes.size();
}

/// Without a mark, UTF-16 shows by its digits and Latin letters: each has a zero byte, always on the same side.
std::optional<std::endian> utf16_order(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return bytes.front() == '\xFF' ? std::endian::little : std::endian::big;
    }
    const std::string_view sample = bytes.substr(0, 1U << 16U);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sample.size(); ++i) {
        zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
    }
    const auto [fewer, more] = std::ranges::minmax(zeros);
    if (more * 10 <= sample.size() || fewer * 10 > more) {
        return std::nullopt;
    }
    return zeros[1] == more ? std::endian::little : std::endian::big;
}

Decoded from_utf16(std::string_view bytes, std::endian order) {
    const std::size_t high = order == std::endian::little ? 1 : 0;
    std::u16string units(bytes.size() / 2, 0);
    for (std::size_t i = 0; i < units.size(); ++i) {
        const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(bytes[2 * i + index]); };
        units[i] = static_cast<char16_t>(byte(high) << 8U | byte(1 - high));
    }
    Decoded decoded{.broken = bytes.size() % 2 != 0};
    for (auto next = units.begin(); next != units.end();) {
        const utf::code_point character = utf::utf_traits<char16_t>::decode(next, units.end());
        if (!utf::is_valid_codepoint(character)) {
            decoded.broken = true;
            break;
        }
        utf::utf_traits<char>::encode(character, std::back_inserter(decoded.text));
    }
    return decoded;
}

/// Both code pages keep their letters from 16#C0 up. Western words mix those with ASCII letters; Russian ones do not.
const char* likely_code_page(std::string_view bytes) {
    std::ptrdiff_t cyrillic_lead = 0;
    while (!bytes.empty()) {
        const std::string_view line = take_line(bytes);
        for (std::size_t i = valid_length(line); i < line.size(); ++i) {
            if (static_cast<unsigned char>(line[i]) >= 0xC0) {
                const bool mixed = (i > 0 && is_letter(line[i - 1])) || (i + 1 < line.size() && is_letter(line[i + 1]));
                cyrillic_lead += mixed ? -1 : 1;
            }
        }
    }
    return cyrillic_lead > 0 ? "Windows-1251" : "Windows-1252";
}

/// The UTF-8 of each byte.
std::array<std::string, 256> characters_of(const char* code_page) {
    std::array<std::string, 256> characters;
    iconv_t converter = iconv_open("UTF-8", code_page);
    const bool known = std::bit_cast<std::intptr_t>(converter) != -1;
    for (std::size_t code = 0; code < characters.size(); ++code) {
        char byte = static_cast<char>(code);
        std::array<char, 4> character{};
        char* from = &byte;
        char* to = character.data();
        std::size_t from_size = 1;
        std::size_t to_size = character.size();
        const bool converted = known && iconv(converter, &from, &from_size, &to, &to_size) == 0;
        const std::string otherwise = code < 0x80 ? std::string(1, byte) : "\uFFFD";
        characters[code] = converted ? std::string(character.data(), to) : otherwise;
    }
    if (known) {
        iconv_close(converter);
    }
    return characters;
}

/// Line by line, since a file that two editors have saved may hold UTF-8 as well.
Decoded from_code_page(std::string_view bytes) {
    const char* code_page = likely_code_page(bytes);
    const auto characters = characters_of(code_page);
    Decoded decoded{.code_page = code_page};
    while (!bytes.empty()) {
        const std::string_view line = take_line(bytes);
        if (const std::size_t valid = valid_length(line); valid == line.size()) {
            decoded.text += line;
        } else {
            decoded.guessed_at = decoded.guessed_at.value_or(decoded.text.size() + valid);
            for (const unsigned char byte : line) {
                decoded.text += characters[byte];
            }
        }
        decoded.text += '\n';
    }
    return decoded;
}

/// Drops byte-order marks and the Ctrl-Z that ends a DOS file, and ends each line with LF.
void tidy(std::string& text) {
    std::string_view rest = text;
    while (rest.starts_with(byte_order_mark)) {
        rest.remove_prefix(byte_order_mark.size());
    }
    rest.remove_suffix(rest.ends_with('\x1A') ? 1 : 0);
    std::size_t size = 0;
    char before = 0;
    for (const char c : rest) {
        if (c != '\n' || before != '\r') {
            text[size++] = c == '\r' ? '\n' : c;
        }
        before = c;
    }
    text.resize(size);
}

}  // namespace

Decoded decode(std::string bytes) {
    if (const auto order = utf16_order(bytes)) {
        Decoded decoded = from_utf16(bytes, *order);
        tidy(decoded.text);
        return decoded;
    }
    tidy(bytes);
    return valid_length(bytes) == bytes.size() ? Decoded{std::move(bytes)} : from_code_page(bytes);
}

}  // namespace takt
