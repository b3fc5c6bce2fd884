#pragma once

/// One database file that holds one save. Each function throws Damage, NewerFormat, or another std::runtime_error
/// for trouble with the disk.
///
/// The file has a rollback journal. A write-ahead log would write less, but SQLite takes a damaged log for a short
/// one, and goes back to an older save without a word.

#include <optional>

#include "runtime/store/tables.hpp"

namespace takt::store {

struct NewerFormat : std::runtime_error {
    using runtime_error::runtime_error;
};

/// Nothing if there is no such file.
std::optional<Save> read_save(const std::filesystem::path& file);

/// One transaction, which is on the disk when this returns. It checks the rows that are there, and writes those that
/// differ. A file that is not there appears whole or not at all.
void write_save(const std::filesystem::path& file, const Tables& tables);

/// Renames a file and its side files, `state.db` to `state.damaged-1.db` or the next that is free. Returns the new
/// path.
std::filesystem::path set_aside(const std::filesystem::path& file);

}  // namespace takt::store
