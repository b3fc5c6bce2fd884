#pragma once

#include <memory>

#include "io/field/driver.hpp"

namespace takt::modbus {
class ClientLink;
}

namespace takt::field {

bool is_built_in(DriverKind kind);

/// Makes the drivers of one link, and keeps what they share.
class DriverFactory {
public:
    /// The driver keeps a reference to the settings.
    std::unique_ptr<Driver> make(const DeviceSettings& device);

private:
    std::shared_ptr<modbus::ClientLink> link_;
};

}  // namespace takt::field
