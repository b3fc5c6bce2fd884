#include <fmt/format.h>

#include <algorithm>

#include "blocks/core/names.hpp"
#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

/// The names of one kind that are in use, or that a `was` has claimed.
class Claims {
public:
    explicit Claims(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    void declare(const std::string& name) { declared_.insert(fold_case(name)); }

    /// `prefix` makes a full name of `was`.
    void claim(const Name& was, const std::string& prefix = "") {
        const std::string name = fold_case(prefix + was.value);
        if (declared_.contains(name)) {
            diagnostics_.error(was.at, fmt::format("was names {}, which is still in the file", was.value),
                               "remove was once the rename is done; to swap two names, take two steps");
        } else if (!claimed_.insert(name).second) {
            diagnostics_.error(was.at, fmt::format("{} is named by was twice", was.value),
                               "only one can take over its state; remove was from the copy");
        }
    }

private:
    Diagnostics& diagnostics_;
    std::set<std::string> declared_;
    std::set<std::string> claimed_;
};

void check_programs(Compilation& compilation) {
    Claims claims(compilation.diagnostics);
    for (const ProgramDescription& program : compilation.description.programs) {
        claims.declare(program.name.value);
    }
    for (const ProgramDescription& program : compilation.description.programs) {
        if (program.was) {
            claims.claim(*program.was);
        }
    }
}

void check_variables(const Symbols& symbols, Diagnostics& diagnostics) {
    if (std::ranges::none_of(symbols.variables, [](const Variable& variable) { return variable.was.has_value(); })) {
        return;
    }
    Claims claims(diagnostics);
    for (const Variable& variable : symbols.variables) {
        claims.declare(variable.name);
    }
    for (const Variable& variable : symbols.variables) {
        if (variable.was && variable.was->value.find('.') != std::string::npos) {
            diagnostics.error(variable.was->at, "was takes the old name of this variable", "write it without a dot");
        } else if (variable.was) {
            claims.claim(*variable.was, variable.name.substr(0, variable.name.rfind('.') + 1));
        }
    }
}

void name_blocks(Compilation& compilation) {
    Symbols& symbols = compilation.symbols();
    std::vector<std::pair<Name, std::string>> renames;
    for (std::uint32_t index = 0; index < symbols.named_blocks; ++index) {
        Block& block = symbols.blocks[index];
        for (const Setting& setting : compilation.sources[index]->pins) {
            if (!is_rename(symbols, block, setting)) {
                continue;
            }
            if (const auto* name = std::get_if<Reference>(&setting.value); name != nullptr && !name->negated) {
                block.was = name->path;
                const bool is_full = block.was.find('.') != std::string::npos;
                renames.emplace_back(Name{block.was, setting.at},
                                     is_full ? "" : symbols.scopes[block.scope].name + ".");
            } else if (!std::holds_alternative<Setting::Unreadable>(setting.value)) {
                compilation.diagnostics.error(setting.at, "was takes the old name of this block",
                                              "write it as in was: pid, or with its old program, as in was: tic1.pid");
            }
        }
    }
    Claims claims(compilation.diagnostics);
    for (std::uint32_t index = 0; index < symbols.named_blocks && !renames.empty(); ++index) {
        claims.declare(symbols.name(symbols.blocks[index]));
    }
    for (const auto& [was, prefix] : renames) {
        claims.claim(was, prefix);
    }
}

}  // namespace

bool is_rename(const Symbols& symbols, const Block& block, const Setting& setting) {
    return same_name(setting.key.value, "was") &&
           !(block.inner && symbols.scopes[*block.inner].variable_index.find("was"));
}

void note_renames(Compilation& compilation) {
    check_programs(compilation);
    check_variables(compilation.symbols(), compilation.diagnostics);
    name_blocks(compilation);
}

}  // namespace takt
