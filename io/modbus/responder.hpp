#pragma once

#include <memory>

#include "io/audit.hpp"
#include "io/modbus/pdu.hpp"
#include "io/modbus/register_map.hpp"
#include "runtime/point_access.hpp"

namespace takt {
struct Generation;
}

namespace takt::modbus {

/// Who asks.
struct Peer {
    /// For the audit log: `modbus 10.0.0.7`.
    std::string name;
    bool may_write = false;
};

/// Answers requests from the points of a map. It knows nothing of sockets.
class Responder {
public:
    /// A request that has been accepted or refused, and not yet answered.
    struct Exchange {
        Bytes reply;
        /// The write that the reply acknowledges. An empty ticket has landed from the start.
        PointAccess::Ticket ticket;
        /// What is still to be read; `reply` then holds only the function code.
        std::optional<Range> read;
    };

    /// Has the map's points published, so it is made before the generation's first scan.
    Responder(RegisterMap map, std::shared_ptr<Generation> generation, Audit& audit);

    Exchange begin(std::span<const std::uint8_t> pdu, const Peer& peer);

    /// Whether a scan has taken the exchange's write, if it has one.
    bool is_ready(const Exchange& exchange);

    /// The reply. Every read from now on shows the write, whether or not it has landed.
    Bytes finish(Exchange exchange);

private:
    bool is_mapped(const Range& range) const;
    std::vector<Value> values_of(Table table, std::span<const Entry> entries, PointAccess::Pending pending);
    std::vector<Register> read(const Range& range, PointAccess::Pending pending);
    Result<PointAccess::Ticket> write(const Request& request, const Peer& peer);

    RegisterMap map_;
    std::shared_ptr<Generation> generation_;
    PointAccess& points_;
    Audit& audit_;
    /// For each table, in the order of its entries.
    std::array<std::vector<PointAccess::Watched>, table_names.size()> watched_;
};

}  // namespace takt::modbus
