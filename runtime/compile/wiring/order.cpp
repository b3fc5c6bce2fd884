#include <fmt/format.h>

#include <algorithm>

#include "runtime/compile/data_flow.hpp"
#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

/// A block, and then the instances around it. A call counts as its user.
std::vector<std::uint32_t> ancestry(const Symbols& symbols, std::uint32_t block) {
    std::vector<std::uint32_t> chain{symbols.blocks[block].user.value_or(block)};
    while (const auto around = symbols.scopes[symbols.blocks[chain.back()].scope].instance) {
        chain.push_back(*around);
    }
    return chain;
}

/// Two blocks of one scope, of which `source` has to run first.
struct Link {
    std::uint32_t source;
    std::uint32_t reader;
    const Connection* connection;
};

/// An instance runs as a whole, so a link to what is inside it is a link to the instance.
std::optional<Link> link_of(const Symbols& symbols, std::uint32_t reader, const Connection& connection) {
    const auto source = connection.wire() != nullptr ? symbols.block_of(*connection.wire()) : std::nullopt;
    if (!source || symbols.blocks[*source].user || symbols.blocks[*source].program != symbols.blocks[reader].program) {
        return std::nullopt;
    }
    std::vector<std::uint32_t> sources = ancestry(symbols, *source);
    std::vector<std::uint32_t> readers = ancestry(symbols, reader);
    while (sources.size() > 1 && readers.size() > 1 && sources.back() == readers.back()) {
        sources.pop_back();
        readers.pop_back();
    }
    const bool is_own_pin = sources.back() == readers.back() && readers.size() > 1;
    return is_own_pin ? std::nullopt : std::optional(Link{sources.back(), readers.back(), &connection});
}

void report_cycle(Compilation& compilation, const std::vector<std::uint32_t>& cycle,
                  const std::vector<Link>& into_first) {
    const std::vector<Block>& blocks = compilation.symbols().blocks;
    std::string chain;
    for (const std::uint32_t block : cycle) {
        chain += blocks[block].name + " -> ";
    }
    const Connection& closing = *std::ranges::find(into_first, cycle.back(), &Link::source)->connection;
    compilation.diagnostics.error(closing.at,
                                  fmt::format("these blocks form a cycle: {}{}", chain, blocks[cycle.front()].name),
                                  fmt::format("feedback goes through a variable: let {} write one, and read that here",
                                              compilation.symbols().name(*closing.wire())));
}

}  // namespace

void order_blocks(Compilation& compilation) {
    const Symbols& symbols = compilation.symbols();
    std::vector<std::vector<Link>> links(symbols.named_blocks);
    std::vector<std::vector<std::uint32_t>> sources(symbols.named_blocks);
    for (std::uint32_t block = 0; block < symbols.blocks.size(); ++block) {
        for (const Connection& connection : compilation.connections[block]) {
            if (const auto link = link_of(symbols, block, connection)) {
                links[link->reader].push_back(*link);
                sources[link->reader].push_back(link->source);
            }
        }
    }
    // No link leaves its scope, so one sort of all the blocks sorts each scope.
    const DataFlow flow = sort_by_data_flow(sources);
    for (const auto& cycle : flow.cycles) {
        report_cycle(compilation, cycle, links[cycle.front()]);
    }
    compilation.order.resize(symbols.scopes.size());
    for (const std::uint32_t block : flow.order) {
        compilation.order[symbols.blocks[block].scope].push_back(block);
    }
}

}  // namespace takt
