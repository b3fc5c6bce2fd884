#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "io/modbus/client/serial.hpp"
#include "io/modbus/codec.hpp"
#include "io/modbus/tables.hpp"

namespace takt::modbus {

/// The device answered one request with an exception.
class Refusal : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// The unit did not answer, or answered nonsense.
struct LinkError : std::runtime_error {
    explicit LinkError(const std::string& reason, bool was_silent = false)
        : runtime_error(reason), timed_out(was_silent) {}

    bool timed_out;
};

/// What the units on a link have in common.
struct Line {
    /// The host, or the serial port.
    std::string location;
    std::uint16_t port = 0;
    /// Nothing for TCP.
    std::optional<SerialSettings> serial;
};

/// Whom a request is for.
struct Unit {
    int number;
    Time timeout;
    /// Functions 15 and 16 even for one value.
    bool multiple_writes;
};

/// A TCP connection or a serial line, on libmodbus, with a way round each of its traps.
/// Its calls throw Refusal or LinkError.
class ClientLink {
public:
    explicit ClientLink(Line line);
    ClientLink(const ClientLink&) = delete;
    ClientLink& operator=(const ClientLink&) = delete;
    ~ClientLink();

    /// A bit comes as a register of 0 or 1.
    std::vector<Register> read(const Unit& unit, const Range& range);
    void write(const Unit& unit, const Range& range, std::span<const Register> values);

    bool is_serial() const { return line_.serial.has_value(); }
    Ulint openings() const { return openings_; }

private:
    struct Connection;

    void prepare(const Unit& unit, std::size_t request_bytes);
    void open(Time timeout);
    void check(int result, const Unit& unit, const Range& range);
    /// On a serial line.
    Time character_time() const;

    Line line_;
    std::unique_ptr<Connection> connection_;
    Ulint openings_ = 0;
    /// When the serial line will have been silent for long enough to send.
    Time free_from_{};
};

}  // namespace takt::modbus
