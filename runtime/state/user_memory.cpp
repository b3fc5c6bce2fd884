#include "runtime/state/user_memory.hpp"

#include <algorithm>

namespace takt {

// The blocks and then the variables are the nodes of a graph, with edges only into those that just pass values on.
// Peeling off the nodes that nothing leads to leaves the cycles, and what follows from them.
UserMemory find_user_memory(const Symbols& symbols) {
    const std::size_t blocks = symbols.blocks.size();
    std::vector<std::vector<std::size_t>> readers(blocks + symbols.variables.size());
    std::vector<std::size_t> sources(readers.size());
    const auto link = [&](const Target& source, std::size_t reader) {
        const Target home = symbols.resolve(source);
        readers[home.pin ? home.index : blocks + home.index].push_back(reader);
        ++sources[reader];
    };
    for (std::size_t index = 0; index < blocks; ++index) {
        if (const Block& block = symbols.blocks[index]; is_function(*block.type)) {
            std::ranges::for_each(block.wired, [&](const Block::Source& wire) { link(wire.other, index); });
        }
    }
    for (std::size_t index = 0; index < symbols.variables.size(); ++index) {
        const Variable& variable = symbols.variables[index];
        if (!variable.retain &&
            std::ranges::none_of(variable.writers, [](const auto& by) { return by.second.in_out; })) {
            std::ranges::for_each(variable.sources, [&](const Target& source) { link(source, blocks + index); });
        }
    }

    std::vector<std::size_t> free;
    for (std::size_t node = 0; node < sources.size(); ++node) {
        if (sources[node] == 0) {
            free.push_back(node);
        }
    }
    while (!free.empty()) {
        const std::size_t node = free.back();
        free.pop_back();
        std::ranges::copy_if(readers[node], std::back_inserter(free),
                             [&](std::size_t reader) { return --sources[reader] == 0; });
    }
    const auto first_variable = sources.begin() + static_cast<std::ptrdiff_t>(blocks);
    return {{sources.begin(), first_variable}, {first_variable, sources.end()}};
}

}  // namespace takt
