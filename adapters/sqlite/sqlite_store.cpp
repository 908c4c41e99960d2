#include "adapters/sqlite/sqlite_store.hpp"

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "adapters/sqlite/lock_file.hpp"
#include "adapters/sqlite/tables.hpp"

namespace cutplan {
namespace {

using sqlite::Connection;
using sqlite::Rows;
using sqlite::with_store_errors;

/// The caller has other work than waiting, and tries again.
constexpr int write_wait_milliseconds = 100;
constexpr int start_wait_milliseconds = 5000;

/// Checking a larger file could outlast the time that a service has to start. Its damage shows when it is read.
constexpr std::uintmax_t most_checked_bytes = std::uintmax_t{256} << 20U;

/// A backup is not in WAL mode, so a log beside it is from the database that it replaced. SQLite would play that log
/// into it, and so destroy it.
void set_foreign_log_aside(const std::filesystem::path& path) {
    constexpr std::size_t write_version_at = 18;
    constexpr std::size_t application_id_at = 68;
    std::string header(100, '\0');
    std::ifstream{path, std::ios::binary}.read(header.data(), std::ssize(header));
    const std::string name = std::filesystem::weakly_canonical(path);
    if (header[write_version_at] == 1 && header.substr(application_id_at, 4) == "CUTP" &&
        std::filesystem::exists(name + "-wal") && !std::filesystem::is_empty(name + "-wal")) {
        std::filesystem::remove(name + "-shm");
        std::filesystem::rename(name + "-wal", name + "-wal.replaced");
    }
}

/// SQLite would open such a file read-only, and keep it so even after the protection is lifted.
void refuse_write_protection(const std::filesystem::path& path) {
    for (const char* suffix : {"", "-wal", "-shm"}) {
        const std::string file = std::filesystem::weakly_canonical(path).string() + suffix;
        if (::faccessat(AT_FDCWD, file.c_str(), W_OK, AT_EACCESS) != 0 &&
            (errno == EACCES || errno == EPERM || errno == EROFS)) {
            throw StoreError{StoreError::Kind::disk,
                             file + " is write-protected; check its permissions, and how its disk is mounted"};
        }
    }
}

/// Looks at the file through a connection that cannot write, so that one that is refused stays as it was.
void check_before_writing(const std::filesystem::path& path) {
    if (!std::filesystem::exists(path) || std::filesystem::exists(path.string() + "-journal")) {
        return;  // A journal is from an interrupted first start, and only a writer can roll it back.
    }
    Connection db{path, SQLite::OPEN_READONLY, start_wait_milliseconds};
    sqlite::checked_format(db, path);
    if (std::filesystem::file_size(path) > most_checked_bytes) {
        return;
    }
    db.database().exec("PRAGMA ignore_check_constraints = ON");
    Rows verdict = db.query("PRAGMA quick_check(1)");
    if (const std::string flaw = verdict.next() ? verdict.text() : ""; flaw != "ok") {
        throw SQLite::Exception{flaw.substr(flaw.find('\n') + 1), SQLITE_CORRUPT};
    }
}

std::unique_ptr<Connection> open_for_writing(const std::filesystem::path& path) {
    auto db = std::make_unique<Connection>(path, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE | SQLite::OPEN_NOMUTEX,
                                           start_wait_milliseconds);
    const int format = sqlite::checked_format(*db, path);
    // The size limit shrinks the log again after a long query has kept it from being reused.
    db->database().exec(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;"
        "PRAGMA journal_size_limit = 8388608");
    if (format > 0 && format < database_format()) {
        const std::string copy = path.string() + ".format-" + std::to_string(format);
        const auto now = std::chrono::time_point_cast<Duration>(std::chrono::system_clock::now());
        with_store_errors(copy, [&] { sqlite::write_copy(*db, path, copy + ".partial", copy, now); });
    }
    sqlite::migrate(*db, format);
    db->database().setBusyTimeout(write_wait_milliseconds);
    return db;
}

}  // namespace

struct SqliteStore::Parts {
    std::filesystem::path path;
    std::optional<sqlite::LockFile> lock;
    std::unique_ptr<Connection> db;
};

SqliteStore::SqliteStore(const std::filesystem::path& path) : parts_{std::make_unique<Parts>()} {
    parts_->path = path;
    with_store_errors(path, [&] {
        if (path != ":memory:") {
            parts_->lock.emplace(path);
            refuse_write_protection(path);
            set_foreign_log_aside(path);
            check_before_writing(path);
        }
        parts_->db = open_for_writing(path);
    });
}

SqliteStore::~SqliteStore() = default;

OpenState SqliteStore::load() {
    OpenState open{.witnessed_plan_id = parts_->lock ? parts_->lock->noted_plan_id() : 0};
    with_store_errors(parts_->path, [&] {
        open.orders = sqlite::read_open_orders(*parts_->db);
        sqlite::read_floor(*parts_->db, open);
    });
    if (parts_->lock && open.last_plan_id > open.witnessed_plan_id) {
        parts_->lock->note_plan_id(open.last_plan_id);
    }
    return open;
}

std::optional<OrderRecord> SqliteStore::find_order(const std::string& id) {
    return with_store_errors(parts_->path, [&] { return sqlite::read_order(*parts_->db, id); });
}

std::optional<ReleasedPlan> SqliteStore::find_plan(PlanId id) {
    return with_store_errors(parts_->path, [&] { return sqlite::read_plan(*parts_->db, id); });
}

bool SqliteStore::has_request(const RequestKey& key) {
    return with_store_errors(parts_->path, [&] {
        return parts_->db->integer("SELECT 1 FROM requests WHERE scope = ? AND request_id = ?", key.scope, key.id) != 0;
    });
}

bool SqliteStore::has_document(const std::string& order_id, const std::string& document) {
    return with_store_errors(parts_->path, [&] {
        return parts_->db->integer("SELECT 1 FROM order_documents WHERE order_id = ? AND document = ?", order_id,
                                   document) != 0;
    });
}

std::vector<TimedWork> SqliteStore::timings(const std::string& machine) {
    return with_store_errors(parts_->path, [&] { return sqlite::read_timings(*parts_->db, machine); });
}

std::vector<std::string> SqliteStore::finished_orders(Timestamp until, std::size_t most) {
    return with_store_errors(parts_->path, [&] {
        std::vector<std::string> ids;
        Rows rows = parts_->db->query("SELECT order_id FROM orders WHERE finished_ms <= ? ORDER BY finished_ms LIMIT ?",
                                      until.time_since_epoch().count(), most);
        while (rows.next()) {
            ids.push_back(rows.text());
        }
        return ids;
    });
}

void SqliteStore::commit(const Changes& changes) {
    Connection& db = *parts_->db;
    const auto write_all = [&] {
        for (const auto& [id, edit] : changes.orders) {
            sqlite::write_order(db, edit, changes.document);
        }
        for (const auto& [id, edit] : changes.plans) {
            sqlite::write_plan(db, edit);
        }
        sqlite::write_floor(db, changes);
        sqlite::write_history(db, changes);
    };
    try {
        with_store_errors(parts_->path, [&] { db.transaction("BEGIN IMMEDIATE", write_all); });
    } catch (const StoreError& error) {
        if (error.kind() == StoreError::Kind::disk) {
            // Once the log is copied to the database, the next try can reuse its space.
            db.database().tryExec("PRAGMA wal_checkpoint(PASSIVE)");
        }
        throw;
    }
    if (parts_->lock && changes.last_plan_id) {
        parts_->lock->note_plan_id(*changes.last_plan_id);
    }
}

}  // namespace cutplan
