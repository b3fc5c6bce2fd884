#include <fmt/format.h>

#include "blocks/core/names.hpp"
#include "blocks/schneider/analog_io/channels.hpp"
#include "runtime/compile/names/shape.hpp"
#include "runtime/compile/passes.hpp"
#include "runtime/points/quality.hpp"
#include "runtime/scan/system_points.hpp"
#include "runtime/symbols/lookup.hpp"

namespace takt {
namespace {

/// An ANL_IN or ANL_OUT takes its ranges from its channel.
void set_ranges(Field& shape, const ChannelDescription& channel) {
    if (!channel.scale) {
        return;
    }
    const auto& [raw_min, raw_max, min, max] = *channel.scale;
    for (const auto& [name, number] : {std::pair{"raw", raw_min},
                                       {"raw_min", raw_min},
                                       {"raw_max", raw_max},
                                       {"phys_min", min},
                                       {"phys_max", max}}) {
        if (Field* member = find_named(shape.members, name)) {
            member->initial = Value::saturated(Type::REAL, number);
        }
    }
}

/// A simulation opens no device, and its inputs are good.
void add_quality(Symbols& symbols, std::uint32_t input, Mode mode) {
    const Quality quality = mode == Mode::simulation ? Quality::good : Quality::no_reading;
    if (Field* good = find_named(symbols.variables[input].shape->members, "good")) {
        good->initial = Value(quality == Quality::good);
        return;
    }
    const auto add = [&](std::string_view part, Value initial, std::string comment) {
        const Variable& value = symbols.variables[input];
        const std::uint32_t index = symbols.add({.name = fmt::format("{}.{}", value.name, part),
                                                 .shape = shape_of(initial),
                                                 .device = value.device,
                                                 .companions = {input},
                                                 .comment = std::move(comment)});
        symbols.variables[input].companions.push_back(index);
    };
    add("GOOD", Value(quality == Quality::good), "The input is fresh and within its valid range");
    add("QUALITY", Value(static_cast<Usint>(quality)), "Why the input is not good; 0 if it is");
}

void declare_input(Compilation& compilation, const DeviceDescription& device, const ChannelDescription& channel) {
    Symbols& symbols = compilation.symbols();
    Diagnostics& diagnostics = compilation.diagnostics;
    const auto target = look_up(symbols, channel.point, Scope{}, diagnostics);
    if (!target) {
        return;
    }
    Variable& variable = symbols.variables[target->index];
    const std::string_view structure = variable.shape->structure;
    if (channel.point.value.find('.') != std::string::npos ||
        (!structure.empty() && structure != AnlIn::declaration.name)) {
        diagnostics.error(channel.point.at, fmt::format("a device cannot feed {}", channel.point.value),
                          "an input goes to a whole variable, of an elementary type or ANL_IN");
    } else if (!variable.device.empty()) {
        diagnostics.error(channel.point.at,
                          fmt::format("{} is already an input of device {}", variable.name, variable.device),
                          "give each device its own variable, and choose with SEL");
    } else {
        variable.device = device.name.value;
        set_ranges(*variable.shape, channel);
        add_quality(symbols, target->index, compilation.application.mode);
    }
}

}  // namespace

void declare_devices(Compilation& compilation) {
    Symbols& symbols = compilation.symbols();
    const bool simulated = compilation.application.mode == Mode::simulation;
    const DevicePoints initial{.state = simulated ? DevicePoints::ok : DevicePoints::starting,
                               .inputs_ok = simulated,
                               .outputs_ok = simulated};
    for (const DeviceDescription& device : compilation.description.devices) {
        const std::string name = system_variable_name(device.name.value);
        const auto reserved = std::span(symbols.variables.front().shape->members).first(SystemPoints::reserved_names);
        if (symbols.variable_index.find(name) || find_named(reserved, device.name.value) != nullptr) {
            compilation.diagnostics.error(device.name.at, fmt::format("{} is taken, by a task or a system point", name),
                                          "give the device another name");
        }
        symbols.add({.name = name, .shape = shape_of(initial), .is_system = true});
        for (const ChannelDescription& channel : device.inputs) {
            declare_input(compilation, device, channel);
        }
        for (const ChannelDescription& channel : device.outputs) {
            if (const auto whole =
                    symbols.variable_index.find(channel.point.value.substr(0, channel.point.value.find('.')))) {
                symbols.variables[*whole].is_output = true;
            }
            const auto index = symbols.variable_index.find(channel.point.value);
            if (auto* shape = index ? &symbols.variables[*index].shape : nullptr;
                shape != nullptr && *shape && (*shape)->structure == AnlOut::declaration.name) {
                set_ranges(**shape, channel);
            }
        }
    }
}

}  // namespace takt
