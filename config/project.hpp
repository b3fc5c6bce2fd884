#pragma once

#include <optional>

#include "io/field/device.hpp"
#include "io/modbus/server/register_map.hpp"
#include "io/web/settings.hpp"
#include "runtime/compile/compiler.hpp"

namespace takt {

/// A loop file, checked and ready to run.
struct Project {
    struct Modbus {
        modbus::ServerSettings server;
        modbus::RegisterMap map;
    };

    Application application;
    std::optional<Modbus> modbus;
    std::vector<field::Device> devices;
    std::optional<web::Settings> web;
};

/// Reads and compiles a source that the diagnostics hold. Gives nothing if there is any error.
std::optional<Project> load_project(Position file, const Catalogue& catalogue, Mode mode, Diagnostics& diagnostics);

}  // namespace takt
