#pragma once

/// The little of SQLite that the store needs.

#include <cstdint>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace takt::store {

using Blob = std::vector<std::byte>;
using Column = std::variant<std::int64_t, std::string, Blob>;
using Row = std::vector<Column>;

/// What a file holds is wrong. Any other std::runtime_error is about the disk, and may pass.
struct Damage : std::runtime_error {
    using runtime_error::runtime_error;
};

class Statement {
public:
    Statement(sqlite3* connection, const std::string& sql);

    /// Returns the rows of the result. May be called again.
    std::vector<Row> run(const Row& parameters = {});

private:
    Column column(int index) const;

    sqlite3* connection_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
};

/// Closing it undoes a transaction that was not committed.
class Database {
public:
    enum class Open : std::uint8_t { existing, create };

    Database(const std::filesystem::path& file, Open how);

    Statement prepare(const std::string& sql) { return {connection_.get(), sql}; }
    std::vector<Row> run(const std::string& sql) { return prepare(sql).run(); }

private:
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace takt::store
