#include "io/modbus/server/table_view.hpp"

#include <algorithm>
#include <utility>

namespace takt::modbus {

TableView::TableView(const RegisterMap& map, Table table, PointAccess& points)
    : map_(map),
      entries_(map.entries(table)),
      points_(points),
      encoded_(entries_.size()),
      editions_(entries_.size()),
      registers_(entries_.empty() ? 0 : entries_.back().end() + most_read(table)) {
    for (const Entry& entry : entries_) {
        watched_.push_back(points.watch(entry.point));
    }
}

std::vector<Value> TableView::values(std::span<const Entry> entries, PointAccess::Pending pending) const {
    return points_.read(std::span(watched_).subspan(index_of(entries), entries.size()), pending);
}

std::span<const Register> TableView::registers(const Range& range, PointAccess::Pending pending) {
    const std::span<const Entry> entries = map_.touching(range.table, range.address, range.count);
    // It is taken before the values, which are therefore never older than it says.
    const Ulint edition = pending == PointAccess::Pending::promised ? points_.edition() : 0;
    const auto editions = std::span(editions_).subspan(index_of(entries), entries.size());
    if (edition == 0 || std::ranges::count(editions, edition) != std::ssize(editions)) {
        update(entries, pending, edition);
    }
    return std::span(registers_).subspan(range.address, range.count);
}

void TableView::update(std::span<const Entry> entries, PointAccess::Pending pending, Ulint edition) {
    std::size_t index = index_of(entries);
    for (const Value value : values(entries, pending)) {
        // Values are equal if their bits are, so a NaN or a zero's sign is no exception.
        if (std::exchange(encoded_[index], value) != value) {
            const Entry& entry = entries_[index];
            std::copy_n(entry.encoding.encode(value).begin(), entry.encoding.registers(), &registers_[entry.address]);
        }
        editions_[index] = watched_[index].cell.task == system_task ? 0 : edition;
        ++index;
    }
}

}  // namespace takt::modbus
