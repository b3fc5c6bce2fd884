#include "blocks/core/catalogue.hpp"

#include <algorithm>
#include <iterator>

#include "blocks/core/names.hpp"

namespace takt {

void Catalogue::add_family(std::string_view family, void (*declare)(Catalogue&)) {
    const std::size_t first = types_.size();
    declare(*this);
    for (std::size_t i = first; i < types_.size(); ++i) {
        types_[i].family = family;
    }
}

void Catalogue::add(BlockType type) {
    if (BlockType* known = find_named(types_, type.name)) {
        std::ranges::move(type.variants, std::back_inserter(known->variants));
        return;
    }
    for (const Field& pin : type.pins()) {
        // A tuner only borrows the structure of its controller.
        if (pin.is_structure() && !pin.is_tuning && find_named(structures_, pin.structure) == nullptr) {
            Field& structure = structures_.emplace_back(pin);
            structure.name = pin.structure;
            structure.offset = 0;
        }
    }
    types_.push_back(std::move(type));
}

const BlockType* Catalogue::find(std::string_view name) const { return find_named(types_, name); }

}  // namespace takt
