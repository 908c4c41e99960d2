#include <algorithm>

#include "adapters/sqlite/tables.hpp"
#include "core/model/length_text.hpp"

namespace cutplan::sqlite {
namespace {

/// `4 x 1250 + 1 x 830.5 (45°/0°)`, in millimetres.
std::string cuts_text(const Pattern& pattern) {
    std::string text;
    for (const Cut& cut : pattern.cuts) {
        text += (text.empty() ? "" : " + ") + std::to_string(cut.count) + " x " + decimal_text(cut.length, Unit::mm);
        text += cut.ends.square() ? "" : " (" + ends_text(cut.ends) + ")";
    }
    return text;
}

void read_patterns(Connection& db, ReleasedPlan& released, Plan& plan) {
    Rows rows = db.query(
        "SELECT stock_id, stock_length, repeat, rest, done, counted, cut_at, skipped, corrected FROM patterns "
        "WHERE plan_id = ? ORDER BY seq",
        released.id);
    while (rows.next()) {
        plan.patterns.push_back({rows.text(), rows.length(), rows.integer(), rows.length()});
        released.progress.push_back(
            {rows.integer(), {}, rows.flag(), rows.optional(&Rows::time), {}, rows.flag(), rows.flag()});
    }
}

void read_lots(Connection& db, ReleasedPlan& released) {
    Rows rows = db.query(
        "SELECT seq, count, heat, remnant_id, location, origin, taken, event_number, cut_at FROM lots "
        "WHERE plan_id = ? ORDER BY seq, first_repeat",
        released.id);
    while (rows.next()) {
        std::vector<Lot>& lots = released.progress.at(static_cast<std::size_t>(rows.integer() - 1)).lots;
        lots.push_back({rows.integer(), rows.text(), rows.text(), rows.text(), rows.text(), rows.flag(), rows.integer(),
                        rows.time()});
    }
}

void write_lots(Connection& db, PlanId id, std::size_t place, const std::vector<Lot>& stored,
                const std::vector<Lot>& lots) {
    const auto [first_gone, first_new] = std::mismatch(stored.begin(), stored.end(), lots.begin(), lots.end());
    Count first_repeat = 1;
    for (auto lot = lots.begin(); lot != first_new; ++lot) {
        first_repeat += lot->count;
    }
    if (first_gone != stored.end()) {
        db.run("DELETE FROM lots WHERE plan_id = ? AND seq = ? AND first_repeat >= ?", id, place + 1, first_repeat);
    }
    for (auto lot = first_new; lot != lots.end(); ++lot) {
        db.run("INSERT INTO lots VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", id, place + 1, first_repeat, lot->count,
               OrNull{lot->heat}, OrNull{lot->remnant}, OrNull{lot->location}, OrNull{lot->origin}, lot->taken,
               lot->number, lot->cut_at);
        first_repeat += lot->count;
    }
}

void read_shares(Connection& db, ReleasedPlan& released, Plan& plan) {
    Rows rows = db.query(
        "SELECT seq, first_piece, length, count, start_angle, end_angle, start_tilt, end_tilt, depth, "
        "line_id, order_id, label, quantity, s.surplus, turned, scrap "
        "FROM shares s JOIN orders ON number = order_number WHERE plan_id = ? ORDER BY seq, cut_position, first_piece",
        released.id);
    while (rows.next()) {
        const auto place = static_cast<std::size_t>(rows.integer() - 1);
        std::vector<Cut>& cuts = plan.patterns.at(place).cuts;
        std::vector<Count>& scrap = released.progress.at(place).scrap;
        const bool begins_cut = rows.integer() == 0 || cuts.empty();
        Cut cut{rows.length(), rows.integer(), {}, rows.ends(), rows.length()};
        if (begins_cut) {
            cuts.push_back(std::move(cut));
            scrap.push_back(0);
        }
        cuts.back().lines.push_back(
            {rows.text(), rows.text(), rows.text(), rows.integer(), rows.integer(), rows.turn()});
        scrap.back() += rows.integer();
    }
}

void read_unplanned(Connection& db, PlanId id, Plan& plan) {
    Rows rows = db.query(
        "SELECT has_least, line_id, order_id, quantity, reason, message FROM unplanned "
        "WHERE plan_id = ? ORDER BY position",
        id);
    while (rows.next()) {
        std::vector<Unplanned>& missing = rows.flag() ? plan.under_delivered : plan.unplanned;
        missing.push_back(
            {rows.text(), rows.text(), rows.integer(), known(parse_block_reason(rows.text())), rows.text()});
    }
}

/// Calls `visit(cut_position, first_piece, share, booking)` for every share of a pattern.
template <typename Visit>
void each_share(const ReleasedPlan& released, std::size_t place, const Visit& visit) {
    const std::vector<Cut>& cuts = released.plan->patterns[place].cuts;
    const PatternProgress& progress = released.progress[place];
    for (std::size_t position = 0; position < cuts.size(); ++position) {
        const std::vector<Booking> bookings =
            book_cut(cuts[position], progress.done, progress.scrap[position], released.dropped(place));
        Count first_piece = 0;
        for (std::size_t share = 0; share < bookings.size(); ++share) {
            visit(position, first_piece, cuts[position].lines[share], bookings[share]);
            first_piece += cuts[position].lines[share].quantity;
        }
    }
}

void insert_pattern(Connection& db, const ReleasedPlan& released, std::size_t place) {
    const Pattern& pattern = released.plan->patterns[place];
    const PatternProgress& progress = released.progress[place];
    db.run("INSERT INTO patterns VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", released.id, place + 1, pattern.stock,
           pattern.stock_length, progress.counted, pattern.repeat, pattern.rest, cuts_text(pattern), progress.done,
           progress.cut_at, progress.skipped, progress.corrected);
    write_lots(db, released.id, place, {}, progress.lots);
    each_share(released, place, [&](std::size_t position, Count first, const Share& share, const Booking& booking) {
        const Cut& cut = pattern.cuts[position];
        db.run(
            "INSERT INTO shares VALUES (?, ?, ?, ?, ?, ?, (SELECT number FROM orders WHERE order_id = ?), "
            "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            released.id, place + 1, position + 1, first, cut.length, cut.count, share.order, share.line,
            OrNull{share.label}, share.quantity, share.surplus, booking.released, booking.cut, booking.scrap,
            cut.ends.start, cut.ends.end, cut.ends.start_tilt, cut.ends.end_tilt, cut.depth, share.turned);
    });
}

void update_pattern(Connection& db, const ReleasedPlan& before, const ReleasedPlan& after, std::size_t place) {
    const PatternProgress& progress = after.progress[place];
    db.run("UPDATE patterns SET done = ?, cut_at = ?, skipped = ?, corrected = ? WHERE plan_id = ? AND seq = ?",
           progress.done, progress.cut_at, progress.skipped, progress.corrected, after.id, place + 1);
    write_lots(db, after.id, place, before.progress[place].lots, progress.lots);
    std::vector<Booking> stored;
    each_share(before, place, [&](std::size_t, Count, const Share&, const Booking& each) { stored.push_back(each); });
    auto earlier = stored.begin();
    each_share(after, place, [&](std::size_t position, Count first, const Share&, const Booking& booking) {
        if (booking != *earlier++) {
            db.run(
                "UPDATE shares SET released = ?, cut = ?, scrap = ? "
                "WHERE plan_id = ? AND seq = ? AND cut_position = ? AND first_piece = ?",
                booking.released, booking.cut, booking.scrap, after.id, place + 1, position + 1, first);
        }
    });
}

void insert_plan(Connection& db, const ReleasedPlan& released) {
    const Plan& plan = *released.plan;
    const Summary& summary = plan.summary;
    const Machine& machine = plan.machine;
    db.run(
        "INSERT INTO plans VALUES "
        "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        released.id, released.machine, released.material, state_name(released.state), released.released_at,
        released.ended_at, unit_name(plan.unit), summary.stock_used, summary.stock_cost, summary.cost_bound,
        summary.optimal, summary.patterns, summary.waste_percent, summary.open_stacks, method_name(summary.method),
        machine.kerf, machine.trim_start, machine.trim_end, machine.max_pieces, machine.max_distinct, machine.max_waste,
        machine.min_repeat, machine.max_open_stacks, machine.min_remnant, machine.setup_cost,
        machine.remnant_value.millionths, released.run_before, released.corrections, machine.max_angle);
    for (const Length length : released.stacks) {
        db.run("INSERT INTO open_stacks VALUES (?, ?)", released.id, length);
    }
    for (std::size_t place = 0; place < plan.patterns.size(); ++place) {
        insert_pattern(db, released, place);
    }
    db.run("INSERT OR IGNORE INTO places SELECT ?, order_number FROM shares WHERE plan_id = ?", released.machine,
           released.id);
    db.run(
        "INSERT INTO plan_labels SELECT plan_id, group_concat(DISTINCT printf('%s', label)) FROM shares "
        "WHERE plan_id = ? AND label IS NOT NULL GROUP BY plan_id",
        released.id);
    std::size_t position = 0;
    for (const bool has_least : {false, true}) {
        for (const Unplanned& missing : has_least ? plan.under_delivered : plan.unplanned) {
            db.run("INSERT INTO unplanned VALUES (?, ?, ?, ?, ?, ?, ?, ?)", released.id, position++, missing.order,
                   missing.line, missing.quantity, reason_name(missing.reason), missing.message, has_least);
        }
    }
}

}  // namespace

std::optional<ReleasedPlan> read_plan(Connection& db, PlanId id) {
    Rows row = db.query(
        "SELECT machine, material, state, released_at, ended_at, unit, stock_used, stock_cost, cost_bound, optimal, "
        "patterns, waste_percent, open_stacks, method, kerf, trim_start, trim_end, max_pieces, max_distinct, "
        "max_waste, min_repeat, max_open_stacks, min_remnant, setup_cost, remnant_value, max_angle, run_before, "
        "corrections FROM plans WHERE plan_id = ?",
        id);
    if (!row.next()) {
        return std::nullopt;
    }
    ReleasedPlan released{
        id, row.text(), row.text(), known(parse_plan_state(row.text())), row.time(), row.optional(&Rows::time)};
    Plan plan{known(parse_unit(row.text()))};
    plan.summary = {row.integer(), row.cost(), row.cost(),    row.flag(),
                    row.integer(), row.real(), row.integer(), known(parse_method(row.text()))};
    plan.machine = {row.length(),
                    row.length(),
                    row.length(),
                    row.optional(&Rows::integer),
                    row.optional(&Rows::integer),
                    row.optional(&Rows::length),
                    row.integer(),
                    row.optional(&Rows::integer),
                    row.optional(&Rows::length),
                    row.cost(),
                    {row.integer()},
                    row.optional(&Rows::angle)};
    released.run_before = row.integer();
    released.corrections = row.integer();
    for (Rows stacks = db.query("SELECT length FROM open_stacks WHERE plan_id = ? ORDER BY length", id);
         stacks.next();) {
        released.stacks.push_back(stacks.length());
    }
    read_patterns(db, released, plan);
    read_shares(db, released, plan);
    read_lots(db, released);
    read_unplanned(db, id, plan);
    released.plan = std::make_shared<const Plan>(std::move(plan));
    return released;
}

void write_plan(Connection& db, const Edit<ReleasedPlan>& edit) {
    const ReleasedPlan& after = *edit.after;
    if (!edit.before) {
        insert_plan(db, after);
        return;
    }
    if (edit.before->state != after.state || edit.before->corrections != after.corrections) {
        db.run("UPDATE plans SET state = ?, ended_at = ?, corrections = ? WHERE plan_id = ?", state_name(after.state),
               after.ended_at, after.corrections, after.id);
    }
    for (std::size_t place = 0; place < after.progress.size(); ++place) {
        if (edit.before->progress[place] != after.progress[place] ||
            edit.before->to_cut(place) != after.to_cut(place)) {
            update_pattern(db, *edit.before, after, place);
        }
    }
}

}  // namespace cutplan::sqlite
