#include "adapters/sqlite/sqlite_store.hpp"

#include <sqlite3.h>

#include <fstream>

#include "adapters/sqlite/gathered_log.hpp"
#include "adapters/sqlite/lock_file.hpp"
#include "adapters/sqlite/tables.hpp"

namespace cutplan {
namespace {

using sqlite::Connection;
using sqlite::OrNull;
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
                                           start_wait_milliseconds, sqlite::gathered_log_vfs());
    const int format = sqlite::checked_format(*db, path);
    // An order touches seven pages, so small ones make its commit quicker. Only a new file takes the size.
    db->database().exec("PRAGMA page_size = 2048; PRAGMA wal_autocheckpoint = 2000");
    // The size limit shrinks the log again after a long query has kept it from being reused.
    db->database().exec(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;"
        "PRAGMA journal_size_limit = 8388608");
    sqlite::migrate(*db, format);
    db->database().setBusyTimeout(write_wait_milliseconds);
    return db;
}

void read_floor(Connection& db, OpenState& open) {
    for (Rows rows = db.query("SELECT material, stock_id, length, quantity, reserved, cost, is_remnant FROM stock");
         rows.next();) {
        StockKey key{rows.text(), rows.text()};
        open.stock[std::move(key)] = {rows.length(), rows.integer(), rows.integer(), rows.optional(&Rows::cost),
                                      rows.flag()};
    }
    for (Rows rows = db.query("SELECT machine, held, latest, closed, in_doubt FROM machines"); rows.next();) {
        MachineRecord& machine = open.machines[rows.text()];
        machine = {rows.flag(), rows.integer(), rows.integer(), rows.flag()};
    }
    for (Rows rows = db.query("SELECT plan_id FROM outgoing"); rows.next();) {
        open.outgoing.push_back(rows.integer());
    }
    for (Rows rows = db.query("SELECT material, count FROM attempts"); rows.next();) {
        Count& count = open.attempts[rows.text()];
        count = rows.integer();
    }
    for (Rows rows = db.query("SELECT last_plan_id, backed_up_at FROM shop"); rows.next();) {
        open.last_plan_id = rows.integer();
        open.backed_up_at = rows.optional(&Rows::time);
    }
    open.last_number =
        std::max(db.integer("SELECT max(number) FROM orders"), db.integer("SELECT max(number) FROM events"));
}

void write_floor(Connection& db, const Changes& changes) {
    for (const auto& [key, record] : changes.stock) {
        if (record.gone()) {
            db.run("DELETE FROM stock WHERE material = ? AND stock_id = ?", key.material, key.id);
        } else {
            db.run("INSERT OR REPLACE INTO stock VALUES (?, ?, ?, ?, ?, ?, ?)", key.material, key.id, record.length,
                   record.quantity, record.reserved, record.cost, record.is_remnant);
        }
    }
    for (const auto& [id, machine] : changes.machines) {
        db.run("INSERT OR REPLACE INTO machines VALUES (?, ?, ?, ?, ?)", id, machine.held, machine.latest,
               machine.closed, machine.in_doubt);
    }
    for (const auto& [id, joins] : changes.outgoing) {
        db.run(joins ? "INSERT INTO outgoing VALUES (?)" : "DELETE FROM outgoing WHERE plan_id = ?", id);
    }
    for (const auto& [material, count] : changes.attempts) {
        if (count > 0) {
            db.run("INSERT OR REPLACE INTO attempts VALUES (?, ?)", material, count);
        } else {
            db.run("DELETE FROM attempts WHERE material = ?", material);
        }
    }
    if (changes.last_plan_id) {
        db.run("UPDATE shop SET last_plan_id = ?, backed_up_at = NULL", *changes.last_plan_id);
    }
}

void write_history(Connection& db, const Changes& changes) {
    if (changes.request) {
        db.run("INSERT INTO requests VALUES (?, ?)", changes.request->scope, changes.request->id);
    }
    for (const auto& [number, event] : changes.events) {
        db.run("INSERT INTO events VALUES (?, ?, ?, ?, nullif(?, 0), ?, ?)", number, event.at, event.kind,
               OrNull{event.order_id}, event.plan_id, OrNull{event.machine}, event.detail);
    }
    const auto mm = [](Wide nanometres) { return static_cast<double>(nanometres) / 1e6; };
    for (const Yield& yield : changes.yields) {
        db.run(
            "INSERT INTO yields VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) ON CONFLICT DO UPDATE SET "
            "stock_mm = stock_mm + ?4, product_mm = product_mm + ?5, surplus_mm = surplus_mm + ?6, "
            "scrap_mm = scrap_mm + ?7, remnant_mm = remnant_mm + ?8, stock_used = stock_used + ?9, "
            "changeovers = changeovers + ?10",
            date_text(yield.at), yield.machine, yield.material, mm(yield.stock), mm(yield.product), mm(yield.surplus),
            mm(yield.scrap), mm(yield.remnant), yield.stock_used, yield.changeovers);
    }
    for (const std::string& id : changes.cleared) {
        db.run("UPDATE orders SET finished_ms = NULL WHERE order_id = ?", id);
    }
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
        read_floor(*parts_->db, open);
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
        write_floor(db, changes);
        write_history(db, changes);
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
