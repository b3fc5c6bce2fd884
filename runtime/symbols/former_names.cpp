#include "runtime/symbols/former_names.hpp"

#include <algorithm>

namespace takt {
namespace {

using Names = std::vector<std::string>;

// Each of these gives the present name first.
Names all_names_of(const Symbols& symbols, const Block& block);

Names all_names_of(const Symbols& symbols, const Scope& scope) {
    if (scope.instance) {
        return all_names_of(symbols, symbols.blocks[*scope.instance]);
    }
    return scope.was.empty() ? Names{scope.name} : Names{scope.name, scope.was};
}

Names all_names_within(const Names& outer, const std::string& name, const std::string& was) {
    // Each level of renamed instances would double them.
    constexpr std::size_t most = 16;
    const bool is_full = was.find('.') != std::string::npos;
    Names names;
    for (std::size_t i = 0; i < std::min(outer.size(), most); ++i) {
        names.push_back(outer[i] + "." + name);
        if (!was.empty() && !is_full) {
            names.push_back(outer[i] + "." + was);
        }
    }
    if (is_full) {
        names.push_back(was);
    }
    return names;
}

Names all_names_of(const Symbols& symbols, const Block& block) {
    return all_names_within(all_names_of(symbols, symbols.scopes[block.scope]), block.name, block.was);
}

Names without_first(Names names) {
    names.erase(names.begin());
    return names;
}

}  // namespace

Names former_names(const Symbols& symbols, const Block& block) { return without_first(all_names_of(symbols, block)); }

Names former_names(const Symbols& symbols, const Variable& variable) {
    const std::string was = variable.was.value_or(Name{}).value;
    if (!variable.instance) {
        return was.empty() ? Names{} : Names{was};
    }
    const std::string own_name = variable.name.substr(variable.name.rfind('.') + 1);
    return without_first(all_names_within(all_names_of(symbols, symbols.blocks[*variable.instance]), own_name, was));
}

}  // namespace takt
