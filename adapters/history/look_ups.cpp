#include "adapters/history/look_ups.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/history/select.hpp"
#include "adapters/history/tracing.hpp"
#include "adapters/history/yield.hpp"
#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

// Each query walks one index from the newest row back, and stops at its limit. SQLite has no statistics to choose that
// index by, so CROSS JOIN fixes the order of the tables, and a plus sign keeps a column's index out.
namespace cutplan::history {
namespace {

struct States {
    std::vector<std::string_view> open;
    std::vector<std::string_view> ended;
};

const States& order_states() {
    static const States states{{"accepted", "planned", "released", "in_progress", "blocked"},
                               {"completed", "cancelled"}};
    return states;
}

/// Returns whether the states are rare ones, whose index is the one to walk.
bool filter_state(Select& select, std::string_view column, const States& states) {
    std::vector<std::string_view> known = states.open;
    known.insert(known.end(), states.ended.begin(), states.ended.end());
    known.emplace_back("open");
    std::vector<std::string> wanted = select.choices("state", known);
    if (std::erase(wanted, "open") > 0) {
        wanted.insert(wanted.end(), states.open.begin(), states.open.end());
    }
    const bool rare = !wanted.empty() && std::find(wanted.begin(), wanted.end(), "completed") == wanted.end();
    select.filter("state", fmt::format("{}{} IN ('{}')", rare ? "" : "+", column, fmt::join(wanted, "', '")));
    return rare;
}

struct Walk {
    std::string from;
    std::string key;
    /// The walk is over the lines `l`.
    bool over_lines = false;
};

/// Applies the filters of an order `o`, and chooses the index to walk.
Walk walk_orders(Select& select) {
    const bool few = filter_state(select, "o.state", order_states()) || select.has("order") || select.has("heat");
    Walk walk{"order_history o", "o.order_number"};
    if (!few && select.has("machine")) {
        walk = {"order_machines m CROSS JOIN order_history o ON o.order_number = m.order_number", "m.order_number"};
        select.where("m.machine = :machine");
    } else {
        if (!few && (select.has("material") || select.has("length") || select.has("label"))) {
            walk = {"line_history l CROSS JOIN order_history o ON o.order_number = l.order_number", "l.order_number",
                    true};
        }
        select.filter(
            "machine",
            "EXISTS (SELECT 1 FROM order_machines WHERE machine = :machine AND order_number = o.order_number)");
    }
    select.filter("order", "o.order_id = :order");
    select.filter("heat", "o.order_number IN (SELECT order_number FROM piece_heats WHERE heat = :heat)");
    select.filter("search", R"((o.order_id LIKE :search ESCAPE '\' OR o.customer LIKE :search ESCAPE '\'))");
    select.during({"order_history", "received_at", "order_number"}, "o", walk.key);
    return walk;
}

std::string orders_sql(Select& select) {
    const Walk walk = walk_orders(select);
    select.filter("material", walk.over_lines ? "l.material = :material"
                                              : "EXISTS (SELECT 1 FROM line_history WHERE material = :material "
                                                "AND order_number = o.order_number)");
    return select.sql(
        "SELECT o.order_id, o.revision, o.state, o.customer, o.priority, o.due, o.received_at, o.completed_at, "
        "o.pieces_ordered, o.pieces_cut, o.machine, o.reason, o.message, o.ready_at, o.late, o.late_reason FROM " +
            walk.from,
        fmt::format("{} ORDER BY {} DESC", walk.over_lines ? "GROUP BY " + walk.key : "", walk.key));
}

void filter_line(Select& select, std::string_view alias) {
    select.filter("line", fmt::format("{}.line_id = :line", alias));
    select.filter("length", fmt::format("{}.length_mm = :length", alias));
    select.filter("label", fmt::format(R"({}.label LIKE :label ESCAPE '\')", alias));
}

std::string lines_sql(Select& select) {
    const Walk walk = walk_orders(select);
    select.filter("material", "l.material = :material");
    filter_line(select, "l");
    return select.sql(
        "SELECT o.order_id, l.line_id, l.label, l.material, l.length_mm, l.quantity, l.released, l.cut, l.reason, "
        "l.message, l.start_angle, l.end_angle, l.start_tilt, l.end_tilt FROM " +
            walk.from + (walk.over_lines ? "" : " CROSS JOIN line_history l ON l.order_number = o.order_number"),
        fmt::format("ORDER BY {} DESC, l.position", walk.key));
}

/// Applies the filters of a plan `h`. `key` is its id in the table that is walked.
void filter_plan(Select& select, std::string_view key = "h.plan_id") {
    static const States states{{"released", "running"}, {"completed", "aborted"}};
    const bool few = filter_state(select, "h.state", states) || select.has("order");
    select.filter("plan", "h.plan_id = :plan");
    select.filter("order", "h.plan_id IN (SELECT plan_id FROM piece_history WHERE order_id = :order)");
    select.filter("heat", "h.plan_id IN (SELECT plan_id FROM heat_history WHERE heat = :heat)");
    select.filter("machine", fmt::format("{}h.machine = :machine", few || select.has("material") ? "+" : ""));
    select.filter("material", fmt::format("{}h.material = :material", few ? "+" : ""));
    select.during({"plan_history", "released_at", "plan_id"}, "h", key);
}

std::string plans_sql(Select& select) {
    filter_plan(select);
    return select.sql(
        "SELECT h.plan_id, h.machine, h.material, h.state, h.released_at, h.completed_at, h.stock_used, "
        "(SELECT sum(done) FROM pattern_history WHERE plan_id = h.plan_id) AS stock_cut, h.patterns, h.waste_percent "
        "FROM plan_history h",
        "ORDER BY h.plan_id DESC");
}

std::string patterns_sql(Select& select) {
    filter_plan(select);
    select.filter("order", "(t.plan_id, t.seq) IN (SELECT plan_id, seq FROM piece_history WHERE order_id = :order)");
    return select.sql(
        "SELECT t.plan_id, t.seq, h.machine, h.material, t.stock_id, t.stock_length_mm, t.repeat, t.done, t.rest_mm, "
        "t.cut_at, t.cuts FROM plan_history h CROSS JOIN pattern_history t ON t.plan_id = h.plan_id",
        "ORDER BY h.plan_id DESC, t.seq");
}

Walk walk_pieces(const Select& select) {
    const std::string plan_then_pieces = "plan_history h CROSS JOIN piece_history p ON p.plan_id = h.plan_id";
    const bool few = select.has("order") || select.has("plan") || select.has("heat");
    if (!few && select.has("length")) {
        return {"piece_history p CROSS JOIN plan_history h ON h.plan_id = p.plan_id", "p.plan_id"};
    }
    if (!few && select.has("label")) {
        return {"label_index x CROSS JOIN " + plan_then_pieces, "x.plan_id"};
    }
    return {plan_then_pieces, "h.plan_id"};
}

std::string pieces_sql(Select& select) {
    const Walk walk = walk_pieces(select);
    if (walk.key == "x.plan_id") {
        select.where(R"(x.labels LIKE :label ESCAPE '\' AND h.plan_id = +x.plan_id)");
    }
    filter_plan(select, walk.key);
    select.filter("order", "p.order_id = :order");
    select.filter("heat",
                  "EXISTS (SELECT 1 FROM piece_heats WHERE +heat = :heat AND (plan_id, seq, line_id, order_number) = "
                  "(p.plan_id, p.seq, p.line_id, p.order_number))");
    filter_line(select, "p");
    return select.sql(
        "SELECT p.order_id, p.line_id, p.label, p.material, p.length_mm, p.quantity, p.cut, p.scrap, p.surplus, "
        "p.machine, p.plan_id, h.state AS plan_state, p.seq, p.stock_id, p.stock_length_mm, p.first_repeat, "
        "p.last_repeat, p.cut_at, p.heat, p.location, p.origin, p.start_angle, p.end_angle, p.start_tilt, "
        "p.end_tilt, p.turned FROM " +
            walk.from,
        fmt::format("ORDER BY {} DESC, p.seq, p.cut_position, p.first_piece", walk.key));
}

std::string events_sql(Select& select) {
    const bool few = select.has("order") || select.has("plan");
    select.filter("order", "e.order_id = :order");
    select.filter("plan", "e.plan_id = :plan");
    select.filter("kind", fmt::format("{}e.kind = :kind", few ? "+" : ""));
    select.filter("machine", fmt::format("{}e.machine = :machine", few ? "+" : ""));
    const char* head = "SELECT event_number, at, kind, order_id, plan_id, machine, detail, user FROM event_log e";
    if (select.has("until") && !few && !select.has("kind") && !select.has("machine")) {
        select.where(select.span_of("e.at"));
        return select.sql(head, "ORDER BY at DESC, event_number DESC");
    }
    select.during({"event_log", "at", "event_number"}, "e", "e.event_number");
    return select.sql(head, "ORDER BY event_number DESC");
}

std::string stock_sql(Select& select) {
    const std::vector<std::string> kinds = select.choices("kind", {"remnant", "bought"});
    if (kinds.size() == 1) {
        select.where(kinds.front() == "remnant" ? "is_remnant" : "NOT is_remnant");
    }
    select.filter("material", "material = :material");
    select.filter("length", "length_mm = :length");
    select.filter("heat", "heat = :heat");
    select.filter("location", "location = :location");
    return select.sql(
        "SELECT material, stock_id, length_mm, quantity, reserved, free, is_remnant, heat, location, origin FROM "
        "stock_levels",
        "ORDER BY material, is_remnant, length_mm DESC, stock_id");
}

}  // namespace

const std::vector<LookUp>& look_ups() {
    static const std::vector<LookUp> all{
        {"orders",
         "Orders, how far they are, when they will be ready, and why any is blocked or late",
         {"order", "search", "heat", "machine", "material", "state", "since", "until", "limit"},
         orders_sql},
        {"lines",
         "The lines of orders",
         {"order", "line", "label", "length", "search", "machine", "material", "state", "since", "until", "limit"},
         lines_sql},
        {"plans",
         "Released plans",
         {"plan", "order", "machine", "material", "state", "since", "until", "limit"},
         plans_sql},
        {"patterns",
         "The patterns of plans, and how far each is cut",
         {"plan", "order", "machine", "material", "state", "since", "until", "limit"},
         patterns_sql},
        {"pieces",
         "Which plan, pattern and stock each line's pieces come from",
         {"order", "line", "label", "length", "heat", "plan", "machine", "material", "state", "since", "until",
          "limit"},
         pieces_sql},
        {"yield",
         "Stock cut, waste and changeovers, by whole days",
         {"by", "machine", "material", "since", "until", "limit"},
         yield_sql},
        {"events",
         "What happened, and when",
         {"order", "plan", "machine", "kind", "since", "until", "limit"},
         events_sql},
        {"stock",
         "Counted stock as it is now; its kinds are bought and remnant",
         {"material", "length", "kind", "heat", "location", "limit"},
         stock_sql},
        {"trace",
         "Which heats went into an order, or which orders got a heat",
         {"order", "heat", "plan", "line", "material", "limit"},
         trace_sql},
        {"find", "The piece or remnant that a label's code stands for", {"code", "limit"}, find_sql}};
    return all;
}

const LookUp* find_look_up(std::string_view name) {
    const auto found = std::find_if(look_ups().begin(), look_ups().end(),
                                    [name](const LookUp& look_up) { return look_up.name == name; });
    return found == look_ups().end() ? nullptr : &*found;
}

Query make_query(const LookUp& look_up, const Filters& filters, const Context& context, HistoryDatabase& database) {
    for (const auto& filter : filters) {
        if (std::find(look_up.filters.begin(), look_up.filters.end(), filter.first) == look_up.filters.end()) {
            throw InputError{"unknown_key", printable(filter.first),
                             fmt::format("is no filter of {}; try {}", look_up.name, fmt::join(look_up.filters, ", "))};
        }
    }
    Select select{filters, context, database};
    std::string sql = look_up.sql(select);
    return {std::move(sql), select.values()};
}

std::map<std::string, std::int64_t> count_open_orders(HistoryDatabase& database) {
    std::map<std::string, std::int64_t> counts;
    for (const std::string_view name : order_states().open) {
        const std::string state{name};
        const Rows count =
            database.all({"SELECT count(*) FROM order_history WHERE state = :state", {{"state", state}}});
        counts[state] = std::get<std::int64_t>(count.rows.front().front());
    }
    return counts;
}

Rows late_orders(HistoryDatabase& database, std::int64_t most) {
    return database.all({fmt::format("SELECT order_id, customer, state, due, ready_at, late_reason, reason, "
                                     "count(*) OVER () AS late_orders FROM order_history "
                                     "WHERE state IN ('{}') AND late ORDER BY due, order_number LIMIT :most",
                                     fmt::join(order_states().open, "', '")),
                         {{"most", most}}});
}

}  // namespace cutplan::history
