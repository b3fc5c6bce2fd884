#include "config/csv/splitter.hpp"

#include <algorithm>

#include "config/csv/timestamp.hpp"
#include "config/text/text.hpp"

namespace takt::csv {
namespace {

constexpr std::size_t most_columns = 16'384;
constexpr std::size_t longest_cell = 32'768;

std::string_view first_word(std::string_view text) { return text.substr(0, text.find_first_of(" \t\n")); }

/// Whether the word after one space is still part of an aligned cell, as in `time (s)` and `2024-01-31 08:00`.
bool continues(std::string_view cell, std::string_view word) {
    return word.starts_with('(') || word.starts_with('[') || word == "AM" || word == "PM" ||
           (is_date(cell) && word.find(':') != std::string_view::npos);
}

}  // namespace

const Row* Splitter::next() {
    row_.clear();
    unescaped_.clear();
    while (row_.empty() && !rest_.empty()) {
        do {
            add_cell();
        } while (!rest_.empty() && take(1).front() == separator_);
        while (!row_.empty() && row_.back().value.empty()) {
            row_.pop_back();
        }
    }
    return row_.empty() || fault_ ? nullptr : &row_;
}

void Splitter::add_cell() {
    skip_spaces();
    const Position start = at_;
    const bool quoted = rest_.starts_with('"');
    const std::string_view inside = quoted ? quoted_text() : "";
    const std::string_view outside = trimmed(take(plain_length()));
    if (quoted && !outside.empty()) {
        fail({start, "there is more text after this cell's closing quote", "put the whole cell in quotes"});
    } else if (inside.size() + outside.size() > longest_cell) {
        fail({start, "this cell is longer than 32 kB",
              "check that it is the right file, and that each quote is closed"});
    } else if (row_.size() == most_columns) {
        fail({start, "this row has more than 16384 cells", "end each row with a line end"});
    }
    row_.push_back({quoted ? trimmed(inside) : outside, start});
}

std::string_view Splitter::quoted_text() {
    std::size_t end = rest_.find('"', 1);
    while (end != std::string_view::npos && rest_.substr(end + 1).starts_with('"')) {
        end = rest_.find('"', end + 2);
    }
    if (end == std::string_view::npos) {
        fail({at_, "this quote is never closed", "end the cell with a quote"});
        return {};
    }
    const std::string_view text = take(end + 1).substr(1, end - 1);
    if (text.find('"') == std::string_view::npos) {
        return text;
    }
    std::string& single = unescaped_.emplace_back();
    for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) {
        single += text[i];
    }
    return single;
}

std::size_t Splitter::plain_length() const {
    const auto end_from = [&](std::size_t start) -> std::size_t {
        const auto ends = [&](char c) { return c == separator_ || c == '\n'; };
        return std::ranges::find_if(rest_.substr(start), ends) - rest_.begin();
    };
    std::size_t length = end_from(0);
    while (separator_ == aligned && rest_.substr(length).starts_with(' ') &&
           continues(rest_.substr(0, length), first_word(rest_.substr(length + 1)))) {
        length = end_from(length + 1);
    }
    return length;
}

std::string_view Splitter::take(std::size_t length) {
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(text.size());
    for (const char c : text) {
        at_.line += c == '\n' ? 1 : 0;
        at_.column = c == '\n' ? 1 : at_.column + 1;
    }
    return text;
}

void Splitter::skip_spaces() {
    while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) {
        take(1);
    }
}

void Splitter::fail(const Fault& fault) {
    fault_ = fault_.value_or(fault);
    rest_ = {};
}

}  // namespace takt::csv
