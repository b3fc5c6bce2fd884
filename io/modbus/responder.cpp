#include "io/modbus/responder.hpp"

#include <algorithm>

#include "runtime/station.hpp"

namespace takt::modbus {
namespace {

/// Whether the entries fill the range without a gap or half a value, and all may be written.
bool can_write(std::span<const Entry> entries, const Range& range) {
    std::uint32_t next = range.address;
    for (const Entry& entry : entries) {
        if (entry.address != next || !entry.point.writable()) {
            return false;
        }
        next = entry.end();
    }
    return next == range.end();
}

}  // namespace

Responder::Responder(RegisterMap map, std::shared_ptr<Generation> generation, Audit& audit)
    : map_(std::move(map)), generation_(std::move(generation)), points_(generation_->points), audit_(audit) {
    for (std::size_t table = 0; table < watched_.size(); ++table) {
        for (const Entry& entry : map_.entries(static_cast<Table>(table))) {
            watched_[table].push_back(points_.watch(entry.point));
        }
    }
}

Responder::Exchange Responder::begin(std::span<const std::uint8_t> pdu, const Peer& peer) {
    const std::uint8_t function = pdu[0];
    const auto refuse = [&](Exception exception) { return Exchange{exception_reply(function, exception)}; };
    if (function == identification_function) {
        return {identification_reply(pdu, generation_->application().name)};
    }
    if (is_write(function) && !peer.may_write) {
        return refuse(Exception::illegal_function);
    }
    const Result<Request> parsed = parse_request(pdu);
    if (const auto* exception = std::get_if<Exception>(&parsed)) {
        return refuse(*exception);
    }
    const auto& request = std::get<Request>(parsed);
    if (request.read && !is_mapped(*request.read)) {
        return refuse(Exception::illegal_address);
    }
    const Result<PointAccess::Ticket> written = request.write ? write(request, peer) : PointAccess::Ticket{};
    if (const auto* exception = std::get_if<Exception>(&written)) {
        return refuse(*exception);
    }
    return {request.read ? Bytes{function} : write_reply(pdu), std::get<PointAccess::Ticket>(written), request.read};
}

bool Responder::is_ready(const Exchange& exchange) {
    return exchange.ticket.tasks.none() || points_.has_landed(exchange.ticket);
}

Bytes Responder::finish(Exchange exchange) {
    if (exchange.ticket.tasks.any()) {
        points_.promise(exchange.ticket);
    }
    if (const auto& range = exchange.read) {
        return read_reply(exchange.reply[0], range->table, read(*range, PointAccess::Pending::promised));
    }
    return std::move(exchange.reply);
}

bool Responder::is_mapped(const Range& range) const {
    return range.end() <= table_size && !map_.touching(range.table, range.address, range.count).empty();
}

std::vector<Value> Responder::values_of(Table table, std::span<const Entry> entries, PointAccess::Pending pending) {
    const std::span<const PointAccess::Watched> watched = watched_[static_cast<std::size_t>(table)];
    return points_.read(watched.subspan(entries.data() - map_.entries(table).data(), entries.size()), pending);
}

std::vector<Register> Responder::read(const Range& range, PointAccess::Pending pending) {
    const std::span<const Entry> entries = map_.touching(range.table, range.address, range.count);
    const std::vector<Value> values = values_of(range.table, entries, pending);

    std::vector<Register> registers(range.count);
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const Entry& entry = entries[i];
        const auto words = entry.encoding.encode(values[i]);
        const std::uint32_t end = std::min(entry.end(), range.end());
        for (std::uint32_t address = std::max(entry.address, range.address); address < end; ++address) {
            registers[address - range.address] = words[address - entry.address];
        }
    }
    return registers;
}

Result<PointAccess::Ticket> Responder::write(const Request& request, const Peer& peer) {
    const Range& range = *request.write;
    const std::span<const Entry> entries = map_.touching(range.table, range.address, range.count);
    if (!can_write(entries, range) ||
        std::ranges::any_of(entries, [&](const Entry& entry) { return points_.is_forced(entry.point); })) {
        return Exception::illegal_address;
    }
    std::vector<Register> registers = request.values;
    if (request.kept_bits != 0) {
        // Another client's write may still be on its way, and its bits must not be undone.
        registers[0] |= static_cast<Register>(read(range, PointAccess::Pending::all)[0] & request.kept_bits);
    }
    std::vector<PointAccess::Write> writes;
    for (const Entry& entry : entries) {
        const auto value =
            entry.encoding.decode(std::span(registers).subspan(entry.address - range.address), entry.point.type);
        if (!value || !entry.point.admits(*value)) {
            return Exception::illegal_value;
        }
        writes.push_back({&entry.point, *value});
    }
    const std::vector<Value> before = values_of(range.table, entries, PointAccess::Pending::all);
    for (std::size_t i = 0; i < writes.size(); ++i) {
        audit_.write(peer.name, writes[i].point->name, before[i], writes[i].value);
    }
    return points_.write(writes);
}

}  // namespace takt::modbus
