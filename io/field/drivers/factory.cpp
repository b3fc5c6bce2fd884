#include "io/field/drivers/factory.hpp"

#include "io/field/drivers/cards.hpp"
#include "io/field/drivers/modbus.hpp"

namespace takt::field {
namespace {

using Factory = std::unique_ptr<Driver> (*)(const DeviceSettings&);

Factory local_factory([[maybe_unused]] DriverKind kind) {
#ifdef TAKT_IIO
    if (kind == DriverKind::iio) {
        return make_iio_driver;
    }
#endif
#ifdef TAKT_COMEDI
    if (kind == DriverKind::comedi) {
        return make_comedi_driver;
    }
#endif
#ifdef TAKT_GPIO
    if (kind == DriverKind::gpio) {
        return make_gpio_driver;
    }
#endif
    return nullptr;
}

}  // namespace

bool is_built_in(DriverKind kind) { return is_modbus(kind) || local_factory(kind) != nullptr; }

std::unique_ptr<Driver> DriverFactory::make(const DeviceSettings& device) {
    if (const Factory make_local = local_factory(device.driver)) {
        return make_local(device);
    }
    if (!link_) {
        const bool is_serial = device.driver == DriverKind::modbus_rtu;
        link_ = std::make_shared<modbus::ClientLink>(modbus::Line{
            device.location, device.modbus.port, is_serial ? std::optional(device.modbus.serial) : std::nullopt});
    }
    return std::make_unique<ModbusDriver>(device, link_);
}

}  // namespace takt::field
