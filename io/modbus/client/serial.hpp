#pragma once

#include <array>

namespace takt::modbus {

/// The rates that libmodbus can set. It turns any other into 9600 without a word.
constexpr std::array<int, 15> baud_rates{300,   600,    1200,   2400,   4800,   9600,   19200,  38400,
                                         57600, 115200, 230400, 460800, 500000, 921600, 1000000};

struct SerialSettings {
    int baud = 9600;
    char parity = 'N';
    int stop_bits = 1;

    bool operator==(const SerialSettings&) const = default;
};

}  // namespace takt::modbus
