#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "io/field/settings.hpp"

namespace takt::modbus {

/// The rates that libmodbus can set. It turns any other into 9600 without a word.
constexpr std::array<int, 15> baud_rates{300,   600,    1200,   2400,   4800,   9600,   19200,  38400,
                                         57600, 115200, 230400, 460800, 500000, 921600, 1000000};

/// The device answered one request with an exception.
class Refusal : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// A TCP connection or a serial line, on libmodbus, with a way round each of its traps.
/// Its calls throw Refusal or field::DeviceError.
class ClientLink {
public:
    explicit ClientLink(field::DeviceSettings first_device);
    ClientLink(const ClientLink&) = delete;
    ClientLink& operator=(const ClientLink&) = delete;
    ~ClientLink();

    /// A bit comes as a register of 0 or 1.
    std::vector<Register> read(const field::DeviceSettings& device, const Range& range);
    void write(const field::DeviceSettings& device, const Range& range, std::span<const Register> values);

    bool is_serial() const { return settings_.driver == field::DriverKind::modbus_rtu; }
    Ulint openings() const { return openings_; }

private:
    struct Connection;

    void prepare(const field::DeviceSettings& device, std::size_t request_bytes);
    void open(Time timeout);
    void check(int result, const field::DeviceSettings& device, const Range& range);
    Time character_time() const;

    /// Of these, only what the link's devices have in common is used.
    field::DeviceSettings settings_;
    std::unique_ptr<Connection> connection_;
    Ulint openings_ = 0;
    /// When the serial line will have been silent for long enough to send.
    Time free_from_{};
};

}  // namespace takt::modbus
