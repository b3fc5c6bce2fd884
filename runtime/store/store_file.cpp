#include "runtime/store/store_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "runtime/store/state_folder.hpp"

namespace takt::store {
namespace {

namespace fs = std::filesystem;

constexpr std::array side_files{"-journal", "-wal", "-shm"};

fs::path with_suffix(fs::path file, const char* suffix) { return file += suffix; }

/// Removes a file or a folder of ours when it goes.
class Scratch {
public:
    explicit Scratch(fs::path path) : path_(std::move(path)) {}
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }

    const fs::path& path() const { return path_; }

private:
    fs::path path_;
};

Database open_existing(const fs::path& file) {
    // SQLite would take it for a new database, and delete its journal.
    if (fs::is_empty(file)) {
        throw Damage("it is empty");
    }
    // With more than 2 in this byte of its header, SQLite would read the file, but never write to it again.
    if (std::ifstream(file, std::ios::binary).seekg(18).get() > 2) {
        throw Damage("its header is wrong");
    }
    return {file, Database::Open::existing};
}

/// Every format has this table. The version is not in SQLite's header, where one flipped bit would make it a newer one.
void check_format(Database& database, const fs::path& file) {
    const std::vector<Row> rows = database.run("SELECT version FROM format");
    const auto* const version = rows.size() == 1 ? std::get_if<std::int64_t>(rows.front().data()) : nullptr;
    if (version == nullptr || *version < 1) {
        throw Damage("it has no format version");
    }
    if (*version > format_version) {
        throw NewerFormat(fmt::format("{} has format {}, and this version of Takt reads only format {}", file.string(),
                                      *version, format_version));
    }
}

Tables read_tables(Database& database) {
    if (database.run("PRAGMA quick_check(1)") != std::vector<Row>{{"ok"}}) {
        throw Damage("its pages do not fit together");
    }
    Tables tables;
    for (std::size_t i = 0; i < schema.size(); ++i) {
        tables[i] = database.run(fmt::format("SELECT * FROM {} ORDER BY id", schema[i].name));
    }
    return tables;
}

Save read_in_place(const fs::path& file) {
    Database database = open_existing(file);
    database.run("BEGIN");
    check_format(database, file);
    return decode(read_tables(database));
}

/// A save that was cut short must be undone before the file is read, and its own disk may not allow that.
Save read_a_copy(const fs::path& file) {
    std::string name = fs::temp_directory_path() / "takt-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw std::system_error(errno, std::generic_category(), "cannot undo its last save");
    }
    const Scratch folder(name);
    const fs::path copy = folder.path() / file.filename();
    for (const char* suffix : {"", "-journal"}) {
        fs::copy_file(with_suffix(file, suffix), with_suffix(copy, suffix));
        fs::permissions(with_suffix(copy, suffix), fs::perms::owner_write, fs::perm_options::add);
    }
    return read_in_place(copy);
}

void begin_writing(Database& database) {
    // EXTRA also syncs the removal of the journal, which is what commits.
    database.run("PRAGMA synchronous = EXTRA");
    database.run("BEGIN IMMEDIATE");
}

void write_changes(Database& database, const Tables& old_tables, const Tables& tables) {
    for (std::size_t i = 0; i < schema.size(); ++i) {
        const std::vector<Row>& old_rows = old_tables[i];
        const std::vector<Row>& rows = tables[i];
        const std::vector<char> marks(std::ranges::count(schema[i].columns, ',') + 2, '?');
        Statement replace =
            database.prepare(fmt::format("REPLACE INTO {} VALUES ({})", schema[i].name, fmt::join(marks, ", ")));
        for (std::size_t id = 0; id < rows.size(); ++id) {
            if (id >= old_rows.size() || rows[id] != old_rows[id]) {
                replace.run(rows[id]);
            }
        }
        database.run(fmt::format("DELETE FROM {} WHERE id >= {}", schema[i].name, rows.size()));
    }
    database.run("COMMIT");
}

void fill_new(Database database, const Tables& tables) {
    database.run("PRAGMA journal_mode = MEMORY");
    begin_writing(database);
    database.run("CREATE TABLE format (version INTEGER)");
    database.run(fmt::format("INSERT INTO format VALUES ({})", format_version));
    for (const Table& table : schema) {
        database.run(fmt::format("CREATE TABLE {} (id INTEGER PRIMARY KEY, {})", table.name, table.columns));
    }
    write_changes(database, {}, tables);
}

void create(const fs::path& file, const Tables& tables) {
    const Scratch draft(with_suffix(file, ".new"));
    fs::remove(draft.path());
    fill_new({draft.path(), Database::Open::create}, tables);
    // The journal of a file that has gone would be played into this one.
    if (std::ranges::any_of(side_files, [&](const char* suffix) { return fs::exists(with_suffix(file, suffix)); })) {
        set_aside(file);
    }
    fs::rename(draft.path(), file);
    sync_folder(file.parent_path());
}

}  // namespace

std::optional<Save> read_save(const fs::path& file) {
    if (!fs::exists(file)) {
        return std::nullopt;
    }
    try {
        return read_in_place(file);
    } catch (const Damage&) {
        throw;
    } catch (const NewerFormat&) {
        throw;
    } catch (const std::runtime_error&) {
        if (!fs::exists(with_suffix(file, "-journal"))) {
            throw;
        }
        return read_a_copy(file);
    }
}

void write_save(const fs::path& file, const Tables& tables) {
    if (!fs::exists(file)) {
        create(file, tables);
        return;
    }
    Database database = open_existing(file);
    check_format(database, file);
    // Another program may have left it with a write-ahead log.
    database.run("PRAGMA journal_mode = DELETE");
    begin_writing(database);
    const Tables old_tables = read_tables(database);
    verify(old_tables);
    write_changes(database, old_tables, tables);
}

fs::path set_aside(const fs::path& file) {
    // The database goes last, so that no journal is ever left under its name alone.
    std::vector<const char*> suffixes(side_files.begin(), side_files.end());
    suffixes.push_back("");
    fs::path aside;
    int number = 0;
    do {
        aside = fs::path(file).replace_extension(fmt::format("damaged-{}.db", ++number));
    } while (std::ranges::any_of(suffixes, [&](const char* suffix) { return fs::exists(with_suffix(aside, suffix)); }));
    for (const char* suffix : suffixes) {
        if (fs::exists(with_suffix(file, suffix))) {
            fs::rename(with_suffix(file, suffix), with_suffix(aside, suffix));
        }
    }
    sync_folder(file.parent_path());
    return aside;
}

}  // namespace takt::store
