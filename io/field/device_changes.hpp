#pragma once

#include "io/field/device.hpp"

namespace takt::field {

/// How the devices of two loop files differ, by name.
struct DeviceChanges {
    std::vector<std::string> added;
    std::vector<std::string> removed;
    std::vector<std::string> changed;
    /// A line for each channel that differs, in the devices that have changed.
    std::vector<std::string> channels;
};

DeviceChanges compare_devices(std::span<const DeviceSettings* const> from, const std::vector<Device>& to);

/// Whether they mean the same, however their files are laid out.
bool same_settings(const DeviceSettings& a, const DeviceSettings& b);

}  // namespace takt::field
