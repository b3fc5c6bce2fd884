#include <fmt/format.h>

#include <algorithm>

#include "runtime/compile/data_flow.hpp"
#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

constexpr std::size_t most_blocks = 1'000'000;
constexpr std::size_t deepest_nesting = 64;

/// What a list of blocks unfolds to.
struct Size {
    std::size_t blocks = 0;
    std::size_t variables = 0;
    std::size_t depth = 0;

    bool is_too_large() const { return blocks > most_blocks || variables > most_blocks || depth > deepest_nesting; }
};

std::size_t calls_in(const std::vector<Setting>& settings) {
    std::size_t count = 0;
    for (const Setting& setting : settings) {
        if (const auto* expression = std::get_if<Expression>(&setting.value)) {
            count += expression->calls.size();
        } else if (const auto* members = std::get_if<Setting::Members>(&setting.value)) {
            count += calls_in(*members);
        }
    }
    return count;
}

class Measure {
public:
    explicit Measure(Compilation& compilation)
        : definitions_(compilation.description.function_blocks),
          sizes_(definitions_.size()),
          diagnostics_(compilation.diagnostics) {
        for (std::size_t i = 0; i < definitions_.size(); ++i) {
            index_.add(definitions_[i].name.value, i);
        }
    }

    /// Measures each function block after those that it uses. Returns false if some contain each other.
    bool function_blocks() {
        std::vector<std::vector<std::uint32_t>> uses(definitions_.size());
        for (std::size_t i = 0; i < definitions_.size(); ++i) {
            for (const BlockDescription& block : definitions_[i].blocks) {
                if (const auto used = index_.find(block.type.value)) {
                    uses[i].push_back(*used);
                }
            }
        }
        const DataFlow flow = sort_by_data_flow(uses);
        std::ranges::for_each(flow.cycles, [&](const auto& cycle) { report_recursion(cycle); });
        for (const std::uint32_t i : flow.order) {
            const FunctionBlockDescription& definition = definitions_[i];
            sizes_[i].variables = definition.inputs.size() + definition.outputs.size() + definition.variables.size();
            add(sizes_[i], definition.blocks);
        }
        return flow.cycles.empty();
    }

    /// Returns the block at which `size` grew too large, if it did. It stops there, so no count can overflow.
    const BlockDescription* add(Size& size, const std::vector<BlockDescription>& blocks) const {
        for (const BlockDescription& block : blocks) {
            size.blocks += 1 + calls_in(block.pins);
            if (const auto definition = index_.find(block.type.value)) {
                const Size inner = sizes_[*definition];
                size = {size.blocks + std::min(inner.blocks, most_blocks),
                        size.variables + std::min(inner.variables, most_blocks + 1),
                        std::max(size.depth, inner.depth + 1)};
            }
            if (size.is_too_large()) {
                return &block;
            }
        }
        return nullptr;
    }

private:
    /// In a cycle each function block is used by the next.
    void report_recursion(const std::vector<std::uint32_t>& cycle) const {
        const FunctionBlockDescription& first = definitions_[cycle.front()];
        std::string chain = first.name.value;
        for (std::size_t i = cycle.size(); i > 0; --i) {
            chain += " -> " + definitions_[cycle[i - 1]].name.value;
        }
        const auto use = std::ranges::find_if(
            first.blocks, [&](const BlockDescription& block) { return index_.find(block.type.value) == cycle.back(); });
        diagnostics_.error(use->type.at, fmt::format("{} contains itself: {}", first.name.value, chain),
                           "function blocks are unfolded at load, so they cannot be recursive");
    }

    const std::vector<FunctionBlockDescription>& definitions_;
    NameIndex index_;
    std::vector<Size> sizes_;
    Diagnostics& diagnostics_;
};

}  // namespace

bool check_expansion(Compilation& compilation) {
    Measure measure(compilation);
    if (!measure.function_blocks()) {
        return false;
    }
    Size size;
    for (const ProgramDescription& program : compilation.description.programs) {
        if (const BlockDescription* last = measure.add(size, program.blocks)) {
            compilation.diagnostics.error(
                last->name.at,
                size.depth > deepest_nesting
                    ? fmt::format("function blocks are nested more than {} levels deep here", deepest_nesting)
                    : fmt::format("the file expands to more than {} blocks or variables here", most_blocks),
                "look for function blocks that hold many instances of each other");
            return false;
        }
    }
    return true;
}

}  // namespace takt
