#pragma once

#include "io/modbus/server/register_map.hpp"

namespace takt::modbus {

constexpr std::uint32_t first_system_register = 50000;
constexpr std::uint32_t end_of_system_registers = 61000;

/// The input registers that need no mapping, in order of address. docs/modbus.md gives the layout.
std::vector<Entry> system_registers(const Application& application, WordOrder order);

}  // namespace takt::modbus
