#include "config/text/literals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "blocks/core/names.hpp"
#include "config/text/text.hpp"
#include "runtime/description/number_text.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

struct Unit {
    std::string_view name;
    Time length;
};

/// Longest first, which is the order in which a literal gives them.
constexpr std::array<Unit, 8> units{
    {{"d", 24h}, {"h", 1h}, {"m", 1min}, {"min", 1min}, {"s", 1s}, {"ms", 1ms}, {"us", 1us}, {"ns", 1ns}}};

struct Prefix {
    std::string_view name;
    Type type;
};

/// The short forms of IEC 61131-3 and STEP 7. A type's full name is a prefix too.
constexpr std::array<Prefix, 6> prefixes{{{"T", Type::TIME},
                                          {"S5T", Type::TIME},
                                          {"B", Type::BYTE},
                                          {"W", Type::WORD},
                                          {"DW", Type::DWORD},
                                          {"L", Type::DINT}}};

/// Takes the characters at the front for which `belongs` holds.
std::string_view take(std::string_view& text, auto belongs) {
    const std::string_view front = text.substr(0, std::ranges::find_if_not(text, belongs) - text.begin());
    text.remove_prefix(front.size());
    return front;
}

Number take_sign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    return negative ? -1 : 1;
}

/// A number without a sign, and nothing after it. One underscore may stand between two digits.
template <class T, class... Format>
std::optional<Number> whole_of(std::string_view text, Format... format) {
    if (text.empty() || text.starts_with('_') || text.ends_with('_') || text.find("__") != std::string_view::npos ||
        text.starts_with('-')) {
        return std::nullopt;
    }
    std::string digits(text);
    std::erase(digits, '_');
    const auto value = number_from<T>(digits, format...);
    return value && std::isfinite(*value) ? std::optional<Number>(value) : std::nullopt;
}

std::optional<Literal> parse_number(std::string_view text) {
    const Number sign = take_sign(text);
    int base = 10;
    for (const auto& [prefix, radix] : {std::pair<std::string_view, int>{"2#", 2}, {"8#", 8}, {"16#", 16}}) {
        if (base == 10 && text.starts_with(prefix)) {
            text.remove_prefix(prefix.size());
            base = radix;
        }
    }
    if (const auto whole = whole_of<Ulint>(text, base)) {
        return Literal{.number = *whole == 0 ? 0 : sign * *whole};
    }
    const auto real = base == 10 ? whole_of<Lreal>(text) : std::nullopt;
    return real ? std::optional(Literal{.number = sign * *real, .is_real = true}) : std::nullopt;
}

std::optional<Literal> parse_time(std::string_view text) {
    const Number sign = take_sign(text);
    Number nanoseconds = 0;
    Time last_unit = Time::max();
    do {
        const auto count = whole_of<Number>(take(text, [](char c) { return is_digit(c) || c == '.' || c == '_'; }));
        text = trimmed(text);
        const Unit* unit = find_named(units, take(text, is_letter));
        if (!count || unit == nullptr || unit->length >= last_unit) {
            return std::nullopt;
        }
        nanoseconds += *count * static_cast<Number>(unit->length.count());
        last_unit = unit->length;
        text = trimmed(text.substr(text.size() > 1 && text.starts_with('_') ? 1 : 0));
    } while (!text.empty());
    return Literal{.number = sign * nanoseconds, .type = Type::TIME};
}

std::optional<Literal> parse_untyped(std::string_view text) {
    if (same_name(text, "true") || same_name(text, "false")) {
        return Literal{.number = same_name(text, "true") ? 1.0 : 0.0, .type = Type::BOOL};
    }
    auto number = parse_number(text);
    return number ? number : parse_time(text);
}

std::optional<Type> type_of_prefix(std::string_view text) {
    const std::size_t hash = text.find('#');
    if (hash == std::string_view::npos) {
        return std::nullopt;
    }
    const Prefix* prefix = find_named(prefixes, text.substr(0, hash));
    return prefix != nullptr ? prefix->type : find_type(text.substr(0, hash));
}

std::string hint_for(std::string_view text) {
    if (text.find(',') != std::string_view::npos) {
        return "a number has a decimal point, not a comma; an underscore may group its digits";
    }
    if (text.starts_with("0x") || text.starts_with("0X")) {
        return fmt::format("did you mean 16#{}?", text.substr(2));
    }
    const auto type = type_of_prefix(text);
    if (type && type != Type::TIME) {
        return fmt::format("type {} goes from {} to {}", name_of(*type), to_literal(lowest(*type)),
                           to_literal(highest(*type)));
    }
    return "literals look like true, 12, 1.5e3, 16#FF, INT#5, 100ms or T#1m30s";
}

}  // namespace

bool looks_like_literal(std::string_view text) {
    return same_name(text, "true") || same_name(text, "false") || text.find('#') != std::string_view::npos ||
           text.find_first_of("0123456789+-.") == 0;
}

std::optional<Literal> parse_literal(std::string_view text) {
    const auto type = type_of_prefix(text);
    std::optional<Literal> literal = parse_untyped(type ? text.substr(text.find('#') + 1) : text);
    if (!literal) {
        return std::nullopt;
    }
    if (const auto own = type ? type : literal->type; own && !literal->as(*own)) {
        return std::nullopt;
    }
    literal->type = type ? type : literal->type;
    literal->text = text;
    return literal;
}

std::optional<Literal> parse_literal(std::string_view text, Position at, Diagnostics& diagnostics) {
    auto literal = parse_literal(text);
    return literal ? literal : diagnostics.error(at, fmt::format("{} is not a valid literal", text), hint_for(text));
}

}  // namespace takt
