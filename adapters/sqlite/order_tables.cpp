#include "adapters/sqlite/tables.hpp"

namespace cutplan::sqlite {
namespace {

constexpr std::int64_t any_surplus = -1;

std::optional<Timestamp> from_milliseconds(std::optional<std::int64_t> count) {
    return count ? std::optional{Timestamp{std::chrono::milliseconds{*count}}} : std::nullopt;
}

std::optional<std::int64_t> in_milliseconds(std::optional<Timestamp> time) {
    return time ? std::optional{time->time_since_epoch().count()} : std::nullopt;
}

std::optional<std::int64_t> stored_surplus(const Order& order) {
    if (!order.surplus) {
        return std::nullopt;
    }
    return order.surplus->any ? any_surplus : order.surplus->millionths;
}

/// From a column of reasons and one of messages.
std::optional<Block> read_block(Rows& row) {
    const std::string reason = row.text();
    std::string message = row.text();
    return reason.empty() ? std::nullopt : std::optional{Block{known(parse_block_reason(reason)), std::move(message)}};
}

std::optional<std::string_view> reason_of(const std::optional<Block>& block) {
    return block ? std::optional{reason_name(block->reason)} : std::nullopt;
}

std::optional<std::string_view> message_of(const std::optional<Block>& block) {
    return block ? std::optional<std::string_view>{block->message} : std::nullopt;
}

void read_lines(Connection& db, OrderRecord& record, Order& order) {
    Rows rows = db.query(
        "SELECT line_id, material, length, quantity, max_quantity, label, min_quantity, start_angle, end_angle, "
        "start_tilt, end_tilt, depth, turn, released, cut, planned, reason, message, exhausted FROM lines "
        "WHERE order_number = ? ORDER BY position",
        record.number);
    while (rows.next()) {
        order.lines.push_back({rows.text(), rows.text(), rows.length(), rows.integer(), rows.optional(&Rows::integer),
                               rows.text(), rows.optional(&Rows::integer), rows.ends(), rows.profile()});
        record.lines.push_back({rows.integer(), rows.integer(), {rows.flag(), read_block(rows), rows.flag()}});
    }
}

void read_tallies(Connection& db, OrderRecord& record) {
    Rows rows = db.query(
        "SELECT plan_id, material, length, start_angle, end_angle, start_tilt, end_tilt, turned, line_id, released, "
        "cut "
        "FROM shares JOIN plans USING (plan_id) WHERE order_number = ? ORDER BY plan_id",
        record.number);
    while (rows.next()) {
        const PlanId plan = rows.integer();
        if (record.plans.empty() || record.plans.back() != plan) {
            record.plans.push_back(plan);
        }
        TallyKey key{rows.text(), {rows.length(), rows.ends()}};
        key.piece.ends = turned(key.piece.ends, rows.turn());
        key.line = rows.text();
        Tally& tally = record.tallies[key];
        tally.released += rows.integer();
        tally.cut += rows.integer();
    }
}

void insert_lines(Connection& db, const OrderRecord& record) {
    for (std::size_t position = 0; position < record.lines.size(); ++position) {
        const OrderLine& wanted = record.order->lines[position];
        const LineRecord& line = record.lines[position];
        db.run("INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
               record.number, position, wanted.id, wanted.material, wanted.length, wanted.quantity, wanted.max_quantity,
               OrNull{wanted.label}, line.released, line.cut, line.outlook.planned, reason_of(line.outlook.block),
               message_of(line.outlook.block), wanted.min_quantity, line.outlook.exhausted, wanted.ends.start,
               wanted.ends.end, wanted.ends.start_tilt, wanted.ends.end_tilt, wanted.profile.depth,
               wanted.profile.turn);
    }
}

void update_lines(Connection& db, const OrderRecord& before, const OrderRecord& after) {
    for (std::size_t position = 0; position < after.lines.size(); ++position) {
        const LineRecord& line = after.lines[position];
        if (line != before.lines[position]) {
            db.run(
                "UPDATE lines SET released = ?, cut = ?, planned = ?, reason = ?, message = ?, exhausted = ? "
                "WHERE order_number = ? AND position = ?",
                line.released, line.cut, line.outlook.planned, reason_of(line.outlook.block),
                message_of(line.outlook.block), line.outlook.exhausted, after.number, position);
        }
    }
}

/// What a revision states.
void write_order_content(Connection& db, const OrderRecord& record, const std::string& document) {
    const Order& order = *record.order;
    Count ordered = 0;
    for (const OrderLine& line : order.lines) {
        ordered += line.quantity;
    }
    db.run(
        "INSERT INTO orders (revision, customer, due, due_ms, priority, machine, surplus, pieces_ordered, late_cost, "
        "not_before, shortfall, number, order_id, received_at, state, pieces_cut) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'accepted', 0) ON CONFLICT (number) DO UPDATE SET "
        "revision = ?1, customer = ?2, due = ?3, due_ms = ?4, priority = ?5, machine = ?6, surplus = ?7, "
        "pieces_ordered = ?8, late_cost = ?9, not_before = ?10, shortfall = ?11",
        order.revision, OrNull{order.customer}, OrNull{order.due}, in_milliseconds(order.due_at), order.priority,
        OrNull{order.machine}, stored_surplus(order), ordered, order.late_cost, order.not_before,
        order.shortfall_millionths, record.number, order.id, record.received_at);
    if (!document.empty()) {
        db.run("INSERT OR REPLACE INTO documents VALUES (?, ?)", record.number, document);
    }
    if (!order.machine.empty()) {
        db.run("INSERT OR IGNORE INTO places VALUES (?, ?)", order.machine, record.number);
    }
    db.run("DELETE FROM lines WHERE order_number = ?", record.number);
    insert_lines(db, record);
}

}  // namespace

std::optional<OrderRecord> read_order(Connection& db, const std::string& id) {
    Rows row = db.query(
        "SELECT revision, due, due_ms, priority, customer, machine, surplus, late_cost, not_before, shortfall, "
        "number, received_at, completed_at, finished_ms, state, reason, message, ready_at, late, late_reason "
        "FROM orders WHERE order_id = ?",
        id);
    if (!row.next()) {
        return std::nullopt;
    }
    Order order{id,         row.integer(), row.text(), from_milliseconds(row.optional(&Rows::integer)), row.integer(),
                row.text(), row.text()};
    if (const std::optional<std::int64_t> surplus = row.optional(&Rows::integer)) {
        order.surplus = *surplus == any_surplus ? Surplus{.any = true} : Surplus{.millionths = *surplus};
    }
    order.late_cost = row.optional(&Rows::cost);
    order.not_before = row.optional(&Rows::time);
    order.shortfall_millionths = row.integer();
    OrderRecord record{row.integer(),
                       nullptr,
                       row.time(),
                       row.optional(&Rows::time),
                       from_milliseconds(row.optional(&Rows::integer)),
                       known(parse_order_state(row.text())),
                       read_block(row)};
    record.ready_at = row.optional(&Rows::time);
    record.late = row.flag();
    if (const std::string delay = row.text(); !delay.empty()) {
        record.late_reason = known(parse_delay(delay));
    }
    read_lines(db, record, order);
    read_tallies(db, record);
    record.order = std::make_shared<const Order>(std::move(order));
    return record;
}

std::vector<OrderRecord> read_open_orders(Connection& db) {
    std::vector<OrderRecord> orders;
    Rows ids = db.query(
        "SELECT order_id FROM orders WHERE state IN ('accepted', 'planned', 'released', 'in_progress', 'blocked')");
    while (ids.next()) {
        orders.push_back(known(read_order(db, ids.text())));
    }
    return orders;
}

void write_order(Connection& db, const Edit<OrderRecord>& edit, const std::string& document) {
    const OrderRecord& record = *edit.after;
    if (edit.before && edit.before->order == record.order) {
        update_lines(db, *edit.before, record);
    } else {
        write_order_content(db, record, document);
    }
    Count cut = 0;
    for (const LineRecord& line : record.lines) {
        cut += line.cut;
    }
    const std::optional<Delay> delay = record.why_late();
    db.run(
        "UPDATE orders SET state = ?, reason = ?, message = ?, completed_at = ?, finished_ms = ?, pieces_cut = ?, "
        "ready_at = ?, late = ?, late_reason = ? WHERE number = ?",
        state_name(record.state), reason_of(record.block), message_of(record.block), record.completed_at,
        in_milliseconds(record.finished_at), cut, record.ready_at, record.late,
        delay ? std::optional{delay_name(*delay)} : std::nullopt, record.number);
}

}  // namespace cutplan::sqlite
