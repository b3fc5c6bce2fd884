#include "io/modbus/client/client_link.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <modbus.h>
#include <netdb.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <thread>

#include "runtime/clock/realtime.hpp"

namespace takt::modbus {
namespace {

using namespace std::chrono_literals;

/// USB adapters hand bytes on in bursts, some 16 ms apart.
constexpr Time adapter_delay = 30ms;

void set_timeout(int (*setter)(modbus_t*, std::uint32_t, std::uint32_t), modbus_t* context, Time time) {
    setter(context, static_cast<std::uint32_t>(time / 1s), static_cast<std::uint32_t>(time % 1s / 1us));
}

std::string reason_for(int error) {
    return error >= MODBUS_ENOBASE ? modbus_strerror(error) : std::generic_category().message(error);
}

/// libmodbus reports a name that is not found as a refused connection.
std::string why_not_connected(const std::string& host, int error) {
    addrinfo* addresses = nullptr;
    if (const int result = error == ECONNREFUSED ? getaddrinfo(host.c_str(), nullptr, nullptr, &addresses) : 0) {
        return gai_strerror(result);
    }
    if (addresses != nullptr) {
        freeaddrinfo(addresses);
    }
    return reason_for(error == EINPROGRESS ? ETIMEDOUT : error);
}

}  // namespace

struct ClientLink::Connection {
    Connection() = default;
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    ~Connection() {
        modbus_close(context);
        modbus_free(context);
        if (lock >= 0) {
            close(lock);
        }
    }

    modbus_t* context = nullptr;
    /// Keeps a second user off a serial port, under whatever name.
    int lock = -1;
};

ClientLink::ClientLink(Line line) : line_(std::move(line)) {}

ClientLink::~ClientLink() = default;

std::vector<Register> ClientLink::read(const Unit& unit, const Range& range) {
    prepare(unit, 0);
    const auto address = static_cast<int>(range.address);
    const auto count = static_cast<int>(range.count);
    if (holds_bits(range.table)) {
        std::vector<std::uint8_t> bits(range.count);
        const auto function = range.table == Table::coils ? modbus_read_bits : modbus_read_input_bits;
        check(function(connection_->context, address, count, bits.data()), unit, range);
        return {bits.begin(), bits.end()};
    }
    std::vector<Register> registers(range.count);
    const auto function = range.table == Table::holding ? modbus_read_registers : modbus_read_input_registers;
    check(function(connection_->context, address, count, registers.data()), unit, range);
    return registers;
}

void ClientLink::write(const Unit& unit, const Range& range, std::span<const Register> values) {
    prepare(unit, bytes_for(range.table, range.count));
    modbus_t* const context = connection_->context;
    const auto address = static_cast<int>(range.address);
    const auto count = static_cast<int>(range.count);
    const bool single = count == 1 && !unit.multiple_writes;
    if (holds_bits(range.table)) {
        const std::vector<std::uint8_t> bits(values.begin(), values.end());
        check(single ? modbus_write_bit(context, address, bits[0])
                     : modbus_write_bits(context, address, count, bits.data()),
              unit, range);
    } else {
        check(single ? modbus_write_register(context, address, values[0])
                     : modbus_write_registers(context, address, count, values.data()),
              unit, range);
    }
}

Time ClientLink::character_time() const {
    const SerialSettings& serial = *line_.serial;
    return Time(1s) * std::max(11, 9 + (serial.parity == 'N' ? 0 : 1) + serial.stop_bits) / serial.baud;
}

void ClientLink::prepare(const Unit& unit, std::size_t request_bytes) {
    constexpr Lint framing_bytes = 9;
    if (!connection_) {
        open(unit.timeout);
    }
    modbus_t* const context = connection_->context;
    Time timeout = unit.timeout;
    if (is_serial()) {
        std::this_thread::sleep_for(free_from_ - monotonic_now());
        modbus_flush(context);
        timeout += character_time() * (framing_bytes + static_cast<Lint>(request_bytes));
    }
    modbus_set_slave(context, unit.number);
    set_timeout(modbus_set_response_timeout, context, timeout);
}

void ClientLink::open(Time timeout) {
    const std::string& location = line_.location;
    auto connection = std::make_unique<Connection>();
    if (is_serial()) {
        connection->lock = ::open(location.c_str(), O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
        if (connection->lock < 0 || flock(connection->lock, LOCK_EX | LOCK_NB) != 0) {
            const int error = errno;
            throw LinkError(fmt::format("cannot open {}: {}", location,
                                        error == EWOULDBLOCK ? "it is already in use" : reason_for(error)));
        }
        const SerialSettings& serial = *line_.serial;
        connection->context = modbus_new_rtu(location.c_str(), serial.baud, serial.parity, 8, serial.stop_bits);
    } else {
        connection->context = modbus_new_tcp_pi(location.c_str(), std::to_string(line_.port).c_str());
    }
    set_timeout(modbus_set_response_timeout, connection->context, timeout);
    // On TCP the timeout is for the whole reply. A long serial reply needs more, so there it is for the first byte.
    set_timeout(modbus_set_byte_timeout, connection->context,
                is_serial() ? 10 * character_time() + 2 * adapter_delay : 0s);
    if (modbus_connect(connection->context) != 0) {
        const int error = errno;
        throw LinkError(
            fmt::format("cannot connect to {}: {}", is_serial() ? location : fmt::format("{}:{}", location, line_.port),
                        is_serial() ? reason_for(error) : why_not_connected(location, error)),
            error == ETIMEDOUT || error == EINPROGRESS);
    }
    connection_ = std::move(connection);
    ++openings_;
}

void ClientLink::check(int result, const Unit& unit, const Range& range) {
    const int error = errno;
    if (is_serial()) {
        // A frame ends with 3.5 characters of silence, and above 19200 baud with 1.75 ms.
        free_from_ = monotonic_now() + std::max<Time>(character_time() * 7 / 2, 1750us);
    }
    if (result >= 0) {
        return;
    }
    if (error == EMBXGPATH || error == EMBXGTAR) {
        throw LinkError(fmt::format("the gateway cannot reach unit {}", unit.number), error == EMBXGTAR);
    }
    if (error >= MODBUS_ENOBASE && error < EMBXGPATH) {
        throw Refusal(fmt::format("{} {} to {}: {}", table_names[static_cast<std::size_t>(range.table)], range.address,
                                  range.end() - 1, reason_for(error)));
    }
    // The rest of a bad reply may still come. On TCP a new connection is rid of it; a serial line has to fall silent.
    const bool port_is_sound = error == ETIMEDOUT || error >= MODBUS_ENOBASE;
    if (is_serial() && port_is_sound) {
        free_from_ +=
            adapter_delay +
            (error == ETIMEDOUT ? 0 : static_cast<Lint>(bytes_for(range.table, range.count))) * character_time();
    } else {
        connection_.reset();
    }
    throw LinkError(
        error == ETIMEDOUT ? fmt::format("no reply within {}", to_literal(unit.timeout)) : reason_for(error),
        error == ETIMEDOUT);
}

}  // namespace takt::modbus
