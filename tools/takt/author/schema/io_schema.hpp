#pragma once

/// The parts of the loop file's schema that face the outside.

#include "tools/takt/author/schema/schema_terms.hpp"

namespace takt::schema {

Json device();
Json modbus_section();
Json web_section();

}  // namespace takt::schema
