#pragma once

#include "config/yaml/reader.hpp"
#include "io/modbus/server/settings.hpp"

namespace takt {

modbus::Settings read_modbus_section(const yaml::Reader& section);

/// The `scale` of a register, in a map or at a device.
std::optional<double> read_scale(const yaml::Reader& entry);

}  // namespace takt
