#include <fmt/format.h>

#include "tools/takt/author/block_json.hpp"
#include "tools/takt/author/block_page.hpp"
#include "tools/takt/author/block_reference.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"

namespace takt {
namespace {

void print_list() {
    for (const auto& [family, blocks] : families_of(catalogue())) {
        TextTable rows;
        for (const auto& [name, block] : blocks) {
            rows.push_back({std::string(name), std::string(block->summary)});
        }
        fmt::print("{}\n{}\n", family, aligned(rows));
    }
    fmt::print("takt blocks TYPE describes one.\n");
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
        write_reference(catalogue(), *reference);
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
