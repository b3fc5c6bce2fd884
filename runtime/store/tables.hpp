#pragma once

/// Format 1: a save as the rows of four tables. docs/retained-state.md describes them.

#include <array>
#include <string_view>

#include "runtime/store/database.hpp"
#include "runtime/store/save.hpp"

namespace takt::store {

constexpr std::int64_t format_version = 1;

struct Table {
    std::string_view name;
    /// Beside `id`, which counts the rows from 0.
    std::string_view columns;
};

/// What changes from scan to scan has a table of its own, so that a save touches few pages.
constexpr std::array<Table, 4> schema{{
    {"field", "layout INTEGER, name TEXT, type TEXT, size INTEGER, type_in_file TEXT"},
    {"item", "name TEXT, type TEXT, layout INTEGER, in_file BLOB"},
    {"content", "bytes BLOB"},
    {"save", "unix_ms INTEGER, simulated INTEGER, checksum INTEGER"},
}};

/// In the order of the schema. Each row begins with its id.
using Tables = std::array<std::vector<Row>, schema.size()>;

Tables encode(const Save& save);

/// Throws Damage unless the rows match their checksum.
void verify(const Tables& tables);

/// Throws Damage unless the rows match their checksum, and every length and type is right.
Save decode(const Tables& tables);

}  // namespace takt::store
