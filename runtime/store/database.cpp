#include "runtime/store/database.hpp"

#include <sqlite3.h>

#include <system_error>

namespace takt::store {
namespace {

/// Someone may be looking at the file with another program.
constexpr int patience_ms = 500;

bool means_damage(int code) {
    const int primary = code & 0xFF;
    // Our SQL is right, so a plain error says that a table or a column is not there.
    return primary == SQLITE_CORRUPT || primary == SQLITE_NOTADB || primary == SQLITE_ERROR ||
           code == SQLITE_IOERR_READ || code == SQLITE_IOERR_CORRUPTFS;
}

void check(sqlite3* connection, int code) {
    if (code == SQLITE_OK || code == SQLITE_DONE) {
        return;
    }
    // Not sqlite3_errmsg, which may quote the bytes of a damaged file.
    const char* const words = code == SQLITE_ERROR ? "its tables are not those of a store" : sqlite3_errstr(code);
    if (means_damage(code)) {
        throw Damage(words);
    }
    const int primary = code & 0xFF;
    const int cause = sqlite3_system_errno(connection);
    if ((primary == SQLITE_IOERR || primary == SQLITE_CANTOPEN) && cause != 0 && cause != ENOENT) {
        throw std::system_error(cause, std::generic_category(), words);
    }
    throw std::runtime_error(words);
}

int bind(sqlite3_stmt* statement, int index, std::int64_t number) {
    return sqlite3_bind_int64(statement, index, number);
}

int bind(sqlite3_stmt* statement, int index, const std::string& text) {
    return sqlite3_bind_text64(statement, index, text.data(), text.size(), SQLITE_STATIC, SQLITE_UTF8);
}

int bind(sqlite3_stmt* statement, int index, const Blob& blob) {
    // An empty vector has a null pointer, which would be stored as NULL.
    return blob.empty() ? sqlite3_bind_zeroblob(statement, index, 0)
                        : sqlite3_bind_blob64(statement, index, blob.data(), blob.size(), SQLITE_STATIC);
}

}  // namespace

Statement::Statement(sqlite3* connection, const std::string& sql)
    : connection_(connection), statement_(nullptr, sqlite3_finalize) {
    sqlite3_stmt* statement = nullptr;
    check(connection_, sqlite3_prepare_v2(connection_, sql.c_str(), -1, &statement, nullptr));
    statement_.reset(statement);
}

std::vector<Row> Statement::run(const Row& parameters) {
    sqlite3_stmt* const statement = statement_.get();
    sqlite3_reset(statement);
    for (int index = 0; const Column& parameter : parameters) {
        ++index;
        check(connection_,
              std::visit([&](const auto& value) { return store::bind(statement, index, value); }, parameter));
    }
    std::vector<Row> rows;
    int code = sqlite3_step(statement);
    for (; code == SQLITE_ROW; code = sqlite3_step(statement)) {
        const int count = sqlite3_column_count(statement);
        Row& row = rows.emplace_back();
        row.reserve(count);
        for (int index = 0; index < count; ++index) {
            row.push_back(column(index));
        }
    }
    check(connection_, code);
    return rows;
}

Column Statement::column(int index) const {
    const int type = sqlite3_column_type(statement_.get(), index);
    if (type == SQLITE_INTEGER) {
        return std::int64_t{sqlite3_column_int64(statement_.get(), index)};
    }
    if (type != SQLITE_TEXT && type != SQLITE_BLOB) {
        throw Damage("a column has the wrong type");
    }
    const auto* const bytes = static_cast<const std::byte*>(sqlite3_column_blob(statement_.get(), index));
    const int size = sqlite3_column_bytes(statement_.get(), index);
    if (type == SQLITE_BLOB) {
        return Blob(bytes, bytes + size);
    }
    return std::string(std::string_view(reinterpret_cast<const char*>(bytes), size));
}

Database::Database(const std::filesystem::path& file, Open how) : connection_(nullptr, sqlite3_close) {
    // A file that cannot be written is opened for reading. The path is absolute, so that none is taken for a URI.
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (how == Open::create ? SQLITE_OPEN_CREATE : 0);
    sqlite3* connection = nullptr;
    const int code = sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &connection, flags, nullptr);
    connection_.reset(connection);
    check(connection, code);
    sqlite3_extended_result_codes(connection, 1);
    sqlite3_busy_timeout(connection, patience_ms);
    // A later format may have a write-ahead log, which is not ours to fold in.
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

}  // namespace takt::store
