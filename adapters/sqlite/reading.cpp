#include "adapters/sqlite/reading.hpp"

#include <fcntl.h>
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

void sync_folder_of(const std::filesystem::path& file) {
    const int folder = ::open(std::filesystem::absolute(file).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        ::fsync(folder);
        ::close(folder);
    }
}

void write_marked_copy(sqlite::Connection& source, const std::filesystem::path& file, Timestamp now) {
    source.run("VACUUM INTO ?", file.string());
    sqlite::Connection copy{file, SQLite::OPEN_READWRITE, 0};
    // This commit also syncs the whole copy. A backup of a backup keeps the older time.
    copy.database().exec("PRAGMA synchronous = FULL");
    copy.run("UPDATE shop SET backed_up_at = coalesce(backed_up_at, ?)", now);
}

}  // namespace

std::unique_ptr<sqlite::Connection> sqlite::open_for_reading(const std::filesystem::path& path) {
    return with_store_errors(path, [&] {
        if (!std::filesystem::exists(path)) {
            throw StoreError{StoreError::Kind::other, path.string() + " does not exist; check the database's path"};
        }
        const std::filesystem::path file = std::filesystem::canonical(path);
        auto db = std::make_unique<Connection>(lacks_log_for_good(file) ? immutable_uri(file) : file.string(),
                                               SQLite::OPEN_READONLY | SQLite::OPEN_URI, read_wait_milliseconds);
        if (checked_format(*db, path) == 0) {
            throw StoreError{StoreError::Kind::other, path.string() + " is empty; start the daemon on it first"};
        }
        return db;
    });
}

std::optional<ReleasedPlan> read_stored_plan(const std::filesystem::path& database, PlanId id) {
    const auto db = sqlite::open_for_reading(database);
    return sqlite::with_store_errors(database, [&] { return sqlite::read_plan(*db, id); });
}

void back_up_database(const std::filesystem::path& database, const std::filesystem::path& destination, Timestamp now) {
    const auto source = sqlite::open_for_reading(database);
    // Only a copy that is whole and marked gets the name.
    const std::filesystem::path partial = destination.string() + ".partial-" + std::to_string(::getpid());
    sqlite::with_store_errors(destination, [&] {
        if (std::filesystem::exists(destination)) {
            throw StoreError{StoreError::Kind::other, destination.string() + " already exists; name a new file"};
        }
        try {
            write_marked_copy(*source, partial, now);
            std::filesystem::rename(partial, destination);
        } catch (...) {
            std::error_code ignored;
            std::filesystem::remove(partial, ignored);
            throw;
        }
        sync_folder_of(destination);
    });
}

}  // namespace cutplan
