#include "adapters/sqlite/tables.hpp"

namespace cutplan::sqlite {

void read_floor(Connection& db, OpenState& open) {
    for (Rows rows = db.query("SELECT material, stock_id, length, quantity, reserved, cost, is_remnant, heat, "
                              "location, origin, stocktake, depth, turn FROM stock");
         rows.next();) {
        StockKey key{rows.text(), rows.text()};
        open.stock[std::move(key)] = {rows.length(),  rows.integer(), rows.integer(), rows.optional(&Rows::cost),
                                      rows.flag(),    rows.text(),    rows.text(),    rows.text(),
                                      rows.integer(), rows.profile()};
    }
    for (Rows rows = db.query("SELECT machine, held, latest, closed, in_doubt, recalled, silent FROM machines");
         rows.next();) {
        MachineRecord& machine = open.machines[rows.text()];
        machine = {rows.flag(), rows.integer(), rows.integer(), rows.flag(), rows.flag(), rows.flag()};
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

std::vector<TimedWork> read_timings(Connection& db, const std::string& machine) {
    std::vector<TimedWork> timings;
    for (Rows rows = db.query("SELECT stock_pieces, pieces, changeovers, material_changes, taken_ms FROM timings "
                              "WHERE machine = ? ORDER BY number",
                              machine);
         rows.next();) {
        timings.push_back({rows.integer(), rows.integer(), rows.integer(), rows.integer(), Duration{rows.integer()}});
    }
    return timings;
}

void write_floor(Connection& db, const Changes& changes) {
    for (const auto& [key, record] : changes.stock) {
        if (record.gone()) {
            db.run("DELETE FROM stock WHERE material = ? AND stock_id = ?", key.material, key.id);
        } else {
            db.run("INSERT OR REPLACE INTO stock VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", key.material, key.id,
                   record.length, record.quantity, record.reserved, record.cost, record.is_remnant, OrNull{record.heat},
                   OrNull{record.location}, OrNull{record.origin}, record.stocktake, record.profile.depth,
                   record.profile.turn);
        }
    }
    for (const auto& [id, machine] : changes.machines) {
        db.run("INSERT OR REPLACE INTO machines VALUES (?, ?, ?, ?, ?, ?, ?)", id, machine.held, machine.latest,
               machine.closed, machine.in_doubt, machine.recalled, machine.silent);
    }
    for (const auto& [id, timing] : changes.timings) {
        const TimedWork& work = timing.work;
        const std::int64_t number = db.integer("SELECT max(number) FROM timings WHERE machine = ?", id) + 1;
        db.run("INSERT INTO timings VALUES (?, ?, ?, ?, ?, ?, ?)", id, number, work.stock_pieces, work.pieces,
               work.changeovers, work.material_changes, work.taken.count());
        db.run("DELETE FROM timings WHERE machine = ? AND number <= ?", id, number - timing.kept);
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
        db.run("INSERT INTO events VALUES (?, ?, ?, ?, nullif(?, 0), ?, ?, ?)", number, event.at, event.kind,
               OrNull{event.order_id}, event.plan_id, OrNull{event.machine}, event.detail, OrNull{event.user});
    }
    const auto mm = [](Wide nanometres) { return static_cast<double>(nanometres) / 1e6; };
    for (const Yield& yield : changes.yields) {
        db.run(
            "INSERT INTO yields VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) ON CONFLICT DO UPDATE SET "
            "stock_mm = stock_mm + ?4, product_mm = product_mm + ?5, surplus_mm = surplus_mm + ?6, "
            "scrap_mm = scrap_mm + ?7, remnant_mm = remnant_mm + ?8, stock_used = stock_used + ?9, "
            "changeovers = changeovers + ?10",
            yield.day, yield.machine, yield.material, mm(yield.stock), mm(yield.product), mm(yield.surplus),
            mm(yield.scrap), mm(yield.remnant), yield.stock_used, yield.changeovers);
        if (yield.stock_used < 0) {
            db.run(
                "DELETE FROM yields WHERE day = ? AND machine = ? AND material = ? AND stock_used = 0 "
                "AND abs(product_mm) < 0.001",
                yield.day, yield.machine, yield.material);
        }
    }
    for (const std::string& id : changes.cleared) {
        db.run("UPDATE orders SET finished_ms = NULL WHERE order_id = ?", id);
    }
}

}  // namespace cutplan::sqlite
