#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vector>

#include "blocks/core/names.hpp"
#include "config/yaml/tree.hpp"

namespace takt::yaml {

/// The entries of a mapping that is being read.
class Entries {
public:
    /// Adds the entry, unless its key is there in any letter case. Then it gives the line of that key.
    std::optional<std::uint32_t> add(const Name& key, const Node* value) {
        if (const auto line = line_of(key.value)) {
            return line;
        }
        entries_.reserve(few);
        entries_.push_back({key, value});
        return std::nullopt;
    }

    std::size_t size() const { return entries_.size(); }
    const Node* last_value() const { return entries_.empty() ? nullptr : entries_.back().value; }

    std::vector<Node::Entry> take() {
        entries_.shrink_to_fit();
        return std::move(entries_);
    }

private:
    /// Most mappings are so small that a search is quicker than an index.
    static constexpr std::size_t few = 16;

    std::optional<std::uint32_t> line_of(const std::string& key) {
        if (entries_.size() < few) {
            const auto found =
                std::ranges::find_if(entries_, [&](const auto& entry) { return same_name(entry.key.value, key); });
            return found != entries_.end() ? std::optional(found->key.at.line) : std::nullopt;
        }
        for (std::size_t i = lines_.size(); i < entries_.size(); ++i) {
            lines_.emplace(fold_case(entries_[i].key.value), entries_[i].key.at.line);
        }
        const auto found = lines_.find(fold_case(key));
        return found != lines_.end() ? std::optional(found->second) : std::nullopt;
    }

    std::vector<Node::Entry> entries_;
    std::unordered_map<std::string, std::uint32_t> lines_;
};

}  // namespace takt::yaml
