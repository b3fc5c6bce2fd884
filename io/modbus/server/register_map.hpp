#pragma once

#include <array>
#include <span>
#include <vector>

#include "io/modbus/server/settings.hpp"
#include "runtime/points/point.hpp"

namespace takt::modbus {

/// A point at its address. The point carries the entry's own limits and lock.
struct Entry {
    std::uint32_t address;
    Point point;
    Encoding encoding;

    std::uint32_t end() const { return address + encoding.registers(); }
};

/// Which point is at which address: the file's entries, the STATUS words and the diagnostics.
class RegisterMap {
public:
    RegisterMap(const Settings& settings, const Application& application, Diagnostics& diagnostics);

    /// In order of address.
    std::span<const Entry> entries(Table table) const { return tables_[static_cast<std::size_t>(table)]; }

    /// The entries that have a part in these addresses.
    std::span<const Entry> touching(Table table, std::uint32_t address, std::uint32_t count) const;

private:
    std::array<std::vector<Entry>, table_names.size()> tables_;
};

}  // namespace takt::modbus
