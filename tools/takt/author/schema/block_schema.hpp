#pragma once

/// The parts of the loop file's schema that follow from the block declarations.

#include "blocks/core/catalogue.hpp"
#include "tools/takt/author/schema/schema_terms.hpp"

namespace takt::schema {

/// A block with its pins. A type that the catalogue lacks may be a function block, and takes any pins.
Json block(const Catalogue& catalogue);

/// A variable, with the members of its `init` if it is a structure.
Json variable(const Catalogue& catalogue);
Key former_name();

}  // namespace takt::schema
