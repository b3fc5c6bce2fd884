#pragma once

#include "io/field/driver.hpp"

namespace takt::field {

// Each exists only if its library was found by the build.
std::unique_ptr<Driver> make_iio_driver(const DeviceSettings& device);
std::unique_ptr<Driver> make_comedi_driver(const DeviceSettings& device);
std::unique_ptr<Driver> make_gpio_driver(const DeviceSettings& device);

}  // namespace takt::field
