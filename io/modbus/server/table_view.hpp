#pragma once

#include <optional>
#include <span>
#include <vector>

#include "io/modbus/server/register_map.hpp"
#include "runtime/points/point_access.hpp"

namespace takt::modbus {

/// One table of a map as clients see it. It reads a point at most once for each scan, and encodes it only if it
/// has changed.
class TableView {
public:
    /// Has the table's points published. The map must outlive it.
    TableView(const RegisterMap& map, Table table, PointAccess& points);

    /// Of entries of this table.
    std::vector<Value> values(std::span<const Entry> entries, PointAccess::Pending pending) const;

    /// Of a range that touches an entry, with 0 for its gaps. They last until the next call.
    std::span<const Register> registers(const Range& range, PointAccess::Pending pending);

private:
    std::size_t index_of(std::span<const Entry> entries) const { return entries.data() - entries_.data(); }
    void update(std::span<const Entry> entries, PointAccess::Pending pending, Ulint edition);

    const RegisterMap& map_;
    std::span<const Entry> entries_;
    PointAccess& points_;
    /// By entry.
    std::vector<PointAccess::Watched> watched_;
    /// By entry: the value that its registers hold.
    std::vector<std::optional<Value>> encoded_;
    /// By entry: the edition of the points for which its registers are right, or 0.
    std::vector<Ulint> editions_;
    /// By address.
    std::vector<Register> registers_;
};

}  // namespace takt::modbus
