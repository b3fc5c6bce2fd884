#include "config/yaml/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blocks/core/names.hpp"
#include "config/text/literals.hpp"
#include "config/text/text.hpp"

namespace takt::yaml {

std::vector<Reader> Reader::entries() const {
    std::vector<Reader> entries;
    if (is(Node::Kind::mapping)) {
        entries.reserve(node_->entries.size());
        for (const auto& [key, value] : node_->entries) {
            entries.emplace_back(value, key, *diagnostics_);
        }
    } else if (node_ != nullptr && !is(Node::Kind::empty)) {
        error(fmt::format("{} takes a mapping", key_.value), "write its entries as key: value, without dashes");
    }
    return entries;
}

std::vector<Reader> Reader::items() const {
    if (is(Node::Kind::scalar)) {
        return {*this};
    }
    std::vector<Reader> items;
    if (is(Node::Kind::list)) {
        for (const Node* item : node_->items) {
            items.emplace_back(item, key_, *diagnostics_);
        }
    } else if (node_ != nullptr) {
        error(fmt::format("{} takes a list", key_.value), "write it as [a, b]");
    }
    return items;
}

void Reader::allow(const std::vector<std::string_view>& keys) const {
    for (const Reader& entry : entries()) {
        const Name& key = entry.key();
        if (std::ranges::none_of(keys, [&](std::string_view known) { return same_name(known, key.value); })) {
            diagnostics_->error(
                key.at, fmt::format("unknown key {} in {}", key.value, key_.value),
                diagnostics_->suggest(key.value, keys, fmt::format("the keys here are {}", listed(keys))));
        }
    }
}

Reader Reader::operator[](std::string_view key) const {
    if (node_ != nullptr) {
        for (const Node::Entry& entry : node_->entries) {
            if (same_name(entry.key.value, key)) {
                return {entry.value, entry.key, *diagnostics_};
            }
        }
    }
    return {nullptr, {std::string(key), key_.at}, *diagnostics_};
}

Reader Reader::required(std::string_view key, std::string_view example) const {
    Reader entry = (*this)[key];
    if (!entry && (is(Node::Kind::mapping) || is(Node::Kind::empty))) {
        entry.error(fmt::format("{} lacks the key {}", key_.value, key),
                    fmt::format("add it, as in {}: {}", key, example));
    }
    return entry;
}

Name Reader::declared_name() const {
    constexpr std::array<std::string_view, 8> reserved{"sys", "TRUE", "FALSE", "NOT", "AND", "OR", "XOR", "MOD"};
    if (is_digit(key_.value.front()) || !std::ranges::all_of(key_.value, is_name_character)) {
        diagnostics_->error(
            key_.at, fmt::format("{} is not a valid name", key_.value),
            diagnostics_->suggest(key_.value, {},
                                  "a name has Latin letters, digits and underscores, and does not begin with a digit"));
    } else if (std::ranges::any_of(reserved, [&](std::string_view word) { return same_name(word, key_.value); })) {
        diagnostics_->error(key_.at, fmt::format("{} is a reserved word", key_.value), "choose another name");
    }
    return key_;
}

std::optional<Name> Reader::name() const {
    if (node_ == nullptr) {
        return std::nullopt;
    }
    if (is(Node::Kind::list) || is(Node::Kind::mapping)) {
        return error(fmt::format("{} takes one value, not a {}", key_.value, is(Node::Kind::list) ? "list" : "mapping"),
                     "write it after the colon, without brackets");
    }
    if (trimmed(node_->text).empty()) {
        return error(fmt::format("{} has no value", key_.value), "give it one, or leave the key out");
    }
    return Name{std::string(trimmed(node_->text)), at()};
}

std::string Reader::text() const {
    if (is(Node::Kind::list) || is(Node::Kind::mapping)) {
        error(fmt::format("{} takes text", key_.value), "put it in quotes");
    }
    return node_ != nullptr ? node_->text : "";
}

std::optional<Located<Literal>> Reader::literal() const {
    const auto given = name();
    auto parsed = given ? parse_literal(given->value, at(), *diagnostics_) : std::nullopt;
    return parsed ? std::optional(Located<Literal>{std::move(*parsed), at()}) : std::nullopt;
}

std::optional<Value> Reader::value(Type type) const {
    const auto given = literal();
    return given ? fit(given->value, type, key_.value, at(), *diagnostics_) : std::nullopt;
}

std::optional<bool> Reader::boolean() const {
    const auto given = value(Type::BOOL);
    return given ? std::optional(given->as<Bool>()) : std::nullopt;
}

std::optional<Lreal> Reader::real() const {
    const auto given = value(Type::LREAL);
    return given ? std::optional(given->as<Lreal>()) : std::nullopt;
}

std::optional<Located<Time>> Reader::time() const {
    const auto given = value(Type::TIME);
    return given ? std::optional(Located<Time>{given->as<Time>(), at()}) : std::nullopt;
}

std::optional<Time> Reader::time(Time low, Time high) const {
    const auto given = time();
    if (given && (given->value < low || given->value > high)) {
        return error(fmt::format("{} cannot be {}", key_.value, to_literal(given->value)),
                     fmt::format("it may be from {} to {}", to_literal(low), to_literal(high)));
    }
    return given ? std::optional(given->value) : std::nullopt;
}

std::optional<Located<Lint>> Reader::integer(Lint low, Lint high) const {
    const auto given = name();
    if (!given) {
        return std::nullopt;
    }
    const auto parsed = parse_literal(given->value);
    const auto number = parsed ? parsed->as(Type::LINT) : std::nullopt;
    if (!number || number->as<Lint>() < low || number->as<Lint>() > high) {
        return error(fmt::format("{} cannot be {}", key_.value, given->value),
                     fmt::format("write a whole number from {} to {}", low, high));
    }
    return Located<Lint>{number->as<Lint>(), at()};
}

std::optional<std::size_t> Reader::index_in(std::span<const std::string_view> names) const {
    const auto given = name();
    if (!given) {
        return std::nullopt;
    }
    const auto found =
        std::ranges::find_if(names, [&](std::string_view known) { return same_name(known, given->value); });
    if (found == names.end()) {
        return error(fmt::format("{} cannot be {}", key_.value, given->value),
                     fmt::format("it is one of {}", fmt::join(names, ", ")));
    }
    return found - names.begin();
}

}  // namespace takt::yaml
