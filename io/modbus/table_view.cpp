#include "io/modbus/table_view.hpp"

#include <algorithm>

namespace takt::modbus {

TableView::TableView(const RegisterMap& map, Table table, PointAccess& points)
    : map_(map),
      entries_(map.entries(table)),
      points_(points),
      encoded_(entries_.size()),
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
    const std::vector<Value> now = values(entries, pending);
    const auto encoded = std::span(encoded_).subspan(index_of(entries));
    for (std::size_t i = 0; i < entries.size(); ++i) {
        // Values are equal if their bits are, so a NaN or a zero's sign is no exception.
        if (encoded[i] != now[i]) {
            const Encoding& encoding = entries[i].encoding;
            std::copy_n(encoding.encode(now[i]).begin(), encoding.registers(), &registers_[entries[i].address]);
            encoded[i] = now[i];
        }
    }
    return std::span(registers_).subspan(range.address, range.count);
}

}  // namespace takt::modbus
