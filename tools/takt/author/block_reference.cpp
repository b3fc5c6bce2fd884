#include "tools/takt/author/block_reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "runtime/description/diagnostics.hpp"
#include "tools/takt/author/block_page.hpp"
#include "tools/takt/print/output_file.hpp"

namespace takt {
namespace {

using Types = std::set<Type>;

std::string anchor_of(std::string_view name) {
    std::string anchor(name);
    for (char& c : anchor) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return anchor;
}

std::string names_of_types(const Types& types) {
    std::vector<std::string_view> names;
    std::ranges::transform(types, std::back_inserter(names), [](Type type) { return name_of(type); });
    return listed(names);
}

/// The A_TO_B blocks of a family. There are hundreds, so those that follow one rule share a section.
class Conversions {
public:
    /// Returns false for any other block.
    bool add(const BlockType& block) {
        if (block.name.find("_TO_") == std::string_view::npos) {
            return false;
        }
        const Type from = block.pins()[Variant::common_pins].type();
        const Type to = block.pins()[Variant::common_pins + 1].type();
        rules_[block.summary][markdown_remarks(block)][from].insert(to);
        types_.insert({from, to});
        return true;
    }

    bool empty() const { return rules_.empty(); }

    std::string summary() const { return fmt::format("`A_TO_B` for any two of {}", names_of_types(types_)); }

    std::string sections() const {
        std::string text = fmt::format(
            "\n{}\n",
            wrapped("There is a block " + summary() +
                    ", such as INT_TO_REAL. Each has the input IN, of type A, and the output OUT, of type B. "
                    "The two types decide which rule it follows. `takt blocks INT_TO_REAL` prints the rule of one."));
        for (const auto& [heading, variants] : rules_) {
            text += fmt::format("\n## {}\n", heading);
            for (const auto& [remarks, targets] : variants) {
                text += "\n" + markdown_table(table_of(targets)) + remarks;
            }
        }
        return text;
    }

private:
    /// For each type, those to which it converts.
    using Targets = std::map<Type, Types>;

    static TextTable table_of(const Targets& targets) {
        std::map<Types, Types> sources;
        for (const auto& [from, to] : targets) {
            sources[to].insert(from);
        }
        TextTable rows{{"From", "To"}};
        for (const auto& [from, to] : targets) {
            if (from == *sources[to].begin()) {
                rows.push_back({names_of_types(sources[to]), names_of_types(to)});
            }
        }
        return rows;
    }

    /// By summary, and then by the rest of the page.
    std::map<std::string_view, std::map<std::string, Targets>> rules_;
    Types types_;
};

}  // namespace

std::map<std::string_view, Family> families_of(const Catalogue& catalogue) {
    std::map<std::string_view, Family> all;
    for (const BlockType& block : catalogue.types()) {
        all[block.family][block.name] = &block;
    }
    return all;
}

void write_reference(const Catalogue& catalogue, const std::filesystem::path& folder) {
    constexpr std::string_view notice =
        "<!-- Written by `takt blocks --reference docs/blocks`. Edit the declarations. -->\n";
    std::filesystem::create_directories(folder);
    TextTable index{{"Family", "Blocks"}};
    for (const auto& [family, blocks] : families_of(catalogue)) {
        Conversions conversions;
        std::string sections;
        std::vector<std::string> entries;
        for (const auto& [name, block] : blocks) {
            if (!conversions.add(*block)) {
                sections += "\n" + markdown_page(*block);
                entries.push_back(fmt::format("[{}]({}.md#{})", name, family, anchor_of(name)));
            }
        }
        if (!conversions.empty()) {
            sections.insert(0, conversions.sections());
            entries.push_back("and " + conversions.summary());
        }
        write_file(
            folder / fmt::format("{}.md", family),
            fmt::format("{}# Blocks: {}\n\nEach also follows the [rules for every block](../block-rules.md).\n{}",
                        notice, family, sections));
        index.push_back({fmt::format("[{0}]({0}.md)", family), fmt::to_string(fmt::join(entries, ", "))});
    }
    write_file(folder / "README.md",
               fmt::format("{}# Block reference\n\n`takt blocks TYPE` prints the same pages. "
                           "[Choosing a controller](../choosing-a-controller.md) compares the PID blocks.\n\n{}",
                           notice, markdown_table(index)));
}

}  // namespace takt
