#include "adapters/sqlite/reading.hpp"

#include <SQLiteCpp/Backup.h>
#include <sqlite3.h>
#include <unistd.h>

#include "adapters/sqlite/sqlite_store.hpp"
#include "adapters/sqlite/tables.hpp"

namespace cutplan {
namespace {

constexpr int read_wait_milliseconds = 5000;

/// Without its log the file is whole and no daemon has it open, but SQLite would insist on creating a log.
bool lacks_log_for_good(const std::filesystem::path& file) {
    return !std::filesystem::exists(file.string() + "-wal") && ::access(file.parent_path().c_str(), W_OK) != 0;
}

std::string immutable_uri(const std::filesystem::path& file) {
    std::string uri = "file:";
    for (const char byte : file.string()) {
        uri += byte == '%' ? "%25" : byte == '?' ? "%3f" : byte == '#' ? "%23" : std::string{byte};
    }
    return uri + "?immutable=1";
}

std::unique_ptr<sqlite::Connection> open_as_it_is(const std::filesystem::path& path) {
    return sqlite::with_store_errors(path, [&] {
        if (!std::filesystem::exists(path)) {
            throw StoreError{StoreError::Kind::other, path.string() + " does not exist; check the database's path"};
        }
        const std::filesystem::path file = std::filesystem::canonical(path);
        auto db =
            std::make_unique<sqlite::Connection>(lacks_log_for_good(file) ? immutable_uri(file) : file.string(),
                                                 SQLite::OPEN_READONLY | SQLite::OPEN_URI, read_wait_milliseconds);
        if (sqlite::checked_format(*db, path) == 0) {
            throw StoreError{StoreError::Kind::other, path.string() + " is empty; start the daemon on it first"};
        }
        return db;
    });
}

}  // namespace

std::unique_ptr<sqlite::Connection> sqlite::open_for_reading(const std::filesystem::path& path) {
    auto db = open_as_it_is(path);
    return with_store_errors(path, [&] {
        const int format = checked_format(*db, path);
        if (format == database_format()) {
            return std::move(db);
        }
        // A database with no name is a temporary file, which ends with its connection.
        auto copy = std::make_unique<Connection>("", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE, 0);
        if (const int result = SQLite::Backup{copy->database(), db->database()}.executeStep(); result != SQLITE_DONE) {
            throw SQLite::Exception{sqlite3_errstr(result), result};
        }
        migrate(*copy, format);
        copy->database().exec("PRAGMA query_only = ON");
        return copy;
    });
}

std::optional<ReleasedPlan> read_stored_plan(const std::filesystem::path& database, PlanId id) {
    const auto db = sqlite::open_for_reading(database);
    return sqlite::with_store_errors(database, [&] { return sqlite::read_plan(*db, id); });
}

void back_up_database(const std::filesystem::path& database, const std::filesystem::path& destination, Timestamp now) {
    const auto source = open_as_it_is(database);
    const std::filesystem::path partial = destination.string() + ".partial-" + std::to_string(::getpid());
    sqlite::with_store_errors(destination, [&] {
        if (std::filesystem::exists(destination)) {
            throw StoreError{StoreError::Kind::other, destination.string() + " already exists; name a new file"};
        }
        sqlite::write_copy(*source, database, partial, destination, now);
    });
}

}  // namespace cutplan
