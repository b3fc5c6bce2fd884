#include <fmt/format.h>

#include <map>

#include "tools/takt/author/block_json.hpp"
#include "tools/takt/author/block_page.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/print/output_file.hpp"

namespace takt {
namespace {

using Family = std::map<std::string_view, const BlockType*>;

std::map<std::string_view, Family> families() {
    std::map<std::string_view, Family> all;
    for (const BlockType& block : catalogue().types()) {
        all[block.family][block.name] = &block;
    }
    return all;
}

void print_list() {
    for (const auto& [family, blocks] : families()) {
        TextTable rows;
        for (const auto& [name, block] : blocks) {
            rows.push_back({std::string(name), std::string(block->summary)});
        }
        fmt::print("{}\n{}\n", family, aligned(rows));
    }
    fmt::print("takt blocks TYPE describes one.\n");
}

std::string anchor_of(std::string_view name) {
    std::string anchor(name);
    for (char& c : anchor) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return anchor;
}

void write_reference(const std::filesystem::path& folder) {
    constexpr std::string_view notice =
        "<!-- Written by `takt blocks --reference docs/blocks`. Edit the declarations. -->\n";
    std::filesystem::create_directories(folder);
    TextTable index{{"Family", "Blocks"}};
    for (const auto& [family, blocks] : families()) {
        std::string page = fmt::format(
            "{}# Blocks: {}\n\nEach also follows the [rules for every block](../block-rules.md).\n", notice, family);
        std::vector<std::string> links;
        for (const auto& [name, block] : blocks) {
            page += "\n" + markdown_page(*block);
            links.push_back(fmt::format("[{}]({}.md#{})", name, family, anchor_of(name)));
        }
        write_file(folder / fmt::format("{}.md", family), page);
        index.push_back({fmt::format("[{0}]({0}.md)", family), fmt::to_string(fmt::join(links, ", "))});
    }
    write_file(folder / "README.md",
               fmt::format("{}# Block reference\n\n`takt blocks TYPE` prints the same pages.\n\n{}", notice,
                           markdown_table(index)));
}

}  // namespace

ExitStatus BlocksCommand::operator()() const {
    const BlockType* block = type ? catalogue().find(*type) : nullptr;
    if (type && block == nullptr) {
        Diagnostics diagnostics;
        diagnostics.error({}, fmt::format("there is no block type {}", *type),
                          diagnostics.suggest(*type, names_of(catalogue().types()), "takt blocks lists them"));
        print_report(diagnostics);
        return exit_failure;
    }
    if (reference) {
        write_reference(*reference);
    } else if (json) {
        fmt::print("{}\n", blocks_json(block != nullptr ? std::span(block, 1) : std::span(catalogue().types())));
    } else if (block != nullptr) {
        fmt::print("{}", text_page(*block));
    } else {
        print_list();
    }
    return exit_success;
}

}  // namespace takt
