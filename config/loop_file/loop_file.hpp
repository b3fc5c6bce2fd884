#pragma once

#include <optional>

#include "io/field/settings.hpp"
#include "io/modbus/server/settings.hpp"
#include "io/web/settings.hpp"
#include "runtime/description/description.hpp"

namespace takt {

struct LoopFile {
    Description description;
    std::optional<modbus::Settings> modbus;
    std::optional<web::Settings> web;
    std::vector<field::DeviceSettings> devices;
};

/// Reads a source that the diagnostics hold, and the files that it includes. It reads on past errors, and gives
/// nothing only if a file is missing, its YAML is broken, or its format is one that this Takt does not know.
std::optional<LoopFile> read_loop_file(Position file, Diagnostics& diagnostics);

}  // namespace takt
