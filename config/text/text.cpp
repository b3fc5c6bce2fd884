#include "config/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include "config/text/encoding.hpp"

namespace takt {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20U;
constexpr std::ptrdiff_t most_lines = 10'000'000;

Position position_in(Position file, std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    return {file.file, static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
            static_cast<std::uint32_t>(before.size() - before.rfind('\n'))};
}

bool is_control(unsigned char c) { return c < ' ' && c != '\t' && c != '\n'; }

std::nullopt_t refuse(std::string name, std::string_view reason, std::string hint, Diagnostics& diagnostics) {
    return diagnostics.error(diagnostics.add_source(std::move(name), {}),
                             fmt::format("cannot read the file: {}", reason), std::move(hint));
}

std::optional<Position> add_source(std::string name, std::string bytes, std::size_t most_megabytes,
                                   Diagnostics& diagnostics) {
    const std::string too_much = "check that it is the right file, or split it";
    if (bytes.size() > most_megabytes * megabyte) {
        return refuse(std::move(name), fmt::format("it is larger than {} MB", most_megabytes), too_much, diagnostics);
    }
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        return refuse(std::move(name), "it is a workbook, a document or an archive",
                      "save it as CSV or plain text, in UTF-8", diagnostics);
    }
    Decoded decoded = decode(std::move(bytes));
    if (std::ranges::count(decoded.text, '\n') > most_lines) {
        return refuse(std::move(name), fmt::format("it has more than {} lines", most_lines), too_much, diagnostics);
    }
    const Position file = diagnostics.add_source(std::move(name), std::move(decoded.text));
    const std::string_view text = diagnostics.text_of(file);
    if (const auto* control = std::ranges::find_if(text, is_control); control != text.end()) {
        return diagnostics.error(position_in(file, text, control - text.begin()), "there is a control character here",
                                 "save the file as plain text, in UTF-8");
    }
    if (decoded.broken) {
        return diagnostics.error(position_in(file, text, text.size()), "the file's UTF-16 breaks off here",
                                 "it was cut short, or added to in another encoding; save it again, as UTF-8");
    }
    if (decoded.guessed_at) {
        diagnostics.warning(position_in(file, text, *decoded.guessed_at),
                            fmt::format("this is not UTF-8, and is read as {}", decoded.code_page),
                            "save the file as UTF-8");
    }
    return file;
}

}  // namespace

std::optional<Position> read_source(const std::filesystem::path& path, Diagnostics& diagnostics,
                                    std::size_t most_megabytes) {
    const std::size_t largest_file = most_megabytes * megabyte;
    std::ifstream file(path, std::ios::binary);
    std::string bytes;
    std::array<char, 1U << 16U> chunk{};
    while (bytes.size() <= largest_file && (file.read(chunk.data(), chunk.size()) || file.gcount() > 0)) {
        bytes.append(chunk.data(), file.gcount());
    }
    if (!file.eof() && bytes.size() <= largest_file) {
        return refuse(path.string(), std::generic_category().message(errno), {}, diagnostics);
    }
    return add_source(path.string(), std::move(bytes), most_megabytes, diagnostics);
}

std::optional<Position> decode_source(std::string name, std::string_view bytes, Diagnostics& diagnostics) {
    return add_source(std::move(name), std::string(bytes), usual_megabytes, diagnostics);
}

std::string_view trimmed(std::string_view text) {
    const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
    while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
        text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
    }
    while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
        text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
    }
    return text;
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

}  // namespace takt
