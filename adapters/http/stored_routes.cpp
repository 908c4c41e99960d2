#include "adapters/http/stored_routes.hpp"

#include <charconv>
#include <utility>

#include "adapters/history/look_ups.hpp"
#include "adapters/history/row_formats.hpp"
#include "adapters/history/stored_plan.hpp"
#include "adapters/http/chart.hpp"
#include "adapters/http/monitoring.hpp"
#include "adapters/http/replies.hpp"
#include "adapters/http/station_json.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/model/input_error.hpp"

namespace cutplan::http {
namespace {

/// A cut sheet carries its own style, and has no script.
constexpr std::string_view sheet_policy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

constexpr std::chrono::seconds longest_query{3};
constexpr std::int64_t most_rows = 1000;

std::string take_format(Target& target, const char* otherwise) {
    auto given = target.parameters.extract("format");
    return given ? given.mapped() : otherwise;
}

std::string rows_json(const history::Rows& rows) {
    history::RowExport json{history::ExportFormat::json};
    const std::string text = json.next(rows);
    return text + json.end();
}

}  // namespace

Reply StoredRoutes::answer(Target target, const ShopSettings& shop) {
    // Until the daemon has opened the database, a connection may be to a private copy in an older format.
    if (!std::exchange(shop_is_open_, !state_.snapshot().machines.empty())) {
        database_.reset();
    }
    try {
        return route(target, shop);
    } catch (const StoreError& error) {
        database_.reset();
        return refusal(503, error.what());
    }
}

Reply StoredRoutes::route(Target& target, const ShopSettings& shop) {
    constexpr std::string_view history_path = "/api/history/";
    constexpr std::string_view plan_path = "/plans/";
    const std::string_view path = target.path;
    if (path == "/metrics") {
        return metrics();
    }
    if (path == "/api/chart") {
        return chart_reply(target, state_.snapshot(), shop);
    }
    if (path == "/api/open-orders") {
        return open_orders();
    }
    if (path == "/api/late-orders") {
        return late_orders(target);
    }
    if (path == "/api/order-dates") {
        return order_dates(target);
    }
    if (path == "/api/order-document") {
        return order_document(target);
    }
    if (path == "/api/station") {
        return station(target, shop);
    }
    if (path.starts_with(history_path)) {
        return rows(path.substr(history_path.size()), target, shop);
    }
    return path.starts_with(plan_path) ? plan(path.substr(plan_path.size()), target, shop) : not_found();
}

Reply StoredRoutes::metrics() {
    try {
        return metrics_reply(state_, history::count_open_orders(database()));
    } catch (const StoreError&) {
        // The other metrics matter most just then.
        database_.reset();
        return metrics_reply(state_, {});
    }
}

Reply StoredRoutes::open_orders() {
    JsonWriter json;
    json.begin_object();
    for (const auto& [order_state, count] : history::count_open_orders(database())) {
        json.field(order_state, count);
    }
    return reply_as("json", json.end_object().take());
}

Reply StoredRoutes::late_orders(const Target& target) {
    const history::Rows late = history::late_orders(database(), target.whole("limit", most_rows).value_or(100));
    JsonWriter json;
    json.begin_object().field("count", late.rows.empty() ? 0 : std::get<std::int64_t>(late.rows.front().back()));
    return reply_as("json", json.key("orders").raw(rows_json(late)).end_object().take());
}

Reply StoredRoutes::order_dates(const Target& target) {
    const std::string ids = JsonWriter{}.value(parse_json(target.text("orders"))).take();
    return reply_as(
        "json",
        rows_json(database().all({"SELECT order_id, due, ready_at, completed_at, late, late_reason FROM order_history "
                                  "WHERE order_id IN (SELECT value FROM json_each(:ids))",
                                  {{"ids", ids}}})));
}

Reply StoredRoutes::order_document(const Target& target) {
    const history::Rows found = database().all(
        {"SELECT document FROM order_documents WHERE order_id = :order", {{"order", target.text("order")}}});
    if (found.rows.empty()) {
        return refusal(404, "There is no such order.");
    }
    return reply_as("json", JsonWriter{}.value(parse_json(std::get<std::string>(found.rows.front().front()))).take());
}

Reply StoredRoutes::station(const Target& target, const ShopSettings& shop) {
    const std::string machine = target.text("machine");
    const LiveState::Snapshot now = state_.snapshot();
    const auto live = now.machines.find(machine);
    if (live == now.machines.end()) {
        return shop.machine(machine) == nullptr ? refusal(404, "No such machine is configured.")
                                                : refusal(503, "The daemon is starting.");
    }
    // From the database, as that has every request which has a receipt.
    Station station{.machine = machine, .live = live->second, .heat = target.text("heat")};
    const history::Rows latest =
        database().all({"SELECT plan_id FROM plan_history WHERE machine = :machine ORDER BY plan_id DESC LIMIT 2",
                        {{"machine", machine}}});
    for (const history::Row& row : latest.rows) {
        station.plans.push_back(read_stored_plan(file_, std::get<std::int64_t>(row.front())).value());
    }
    if (!station.plans.empty()) {
        station.stock = history::stock_in_rack(database(), station.plans.front());
    }
    return reply_as("json", station_json(station, shop));
}

Reply StoredRoutes::rows(std::string_view name, Target& target, const ShopSettings& shop) {
    const history::LookUp* look_up = history::find_look_up(name);
    if (look_up == nullptr) {
        return not_found();
    }
    const std::string format = take_format(target, "json");
    if (format != "json" && format != "csv") {
        throw InputError{"invalid_value", "format", "must be json or csv"};
    }
    target.parameters.try_emplace("limit", "100");
    const history::Context context{.unit = shop.unit, .zone = shop.time_zone};
    const history::Query query = make_query(*look_up, target.parameters, context, database());
    if (const auto limit = std::get<std::int64_t>(query.values.at("limit")); limit < 1 || limit > most_rows) {
        throw InputError{"invalid_value", "limit", "must be from 1 to 1000; `cutplan history` has no limit"};
    }
    history::RowExport found{format == "csv" ? history::ExportFormat::csv : history::ExportFormat::json};
    const std::string text = found.next(database().all(query));
    return reply_as(format, text + found.end());
}

Reply StoredRoutes::plan(std::string_view number, Target& target, const ShopSettings& shop) {
    PlanId id = 0;
    if (std::from_chars(number.begin(), number.end(), id).ptr != number.end()) {
        return not_found();
    }
    const std::optional<ReleasedPlan> released = read_stored_plan(file_, id);
    if (!released) {
        return not_found();
    }
    const history::PlanForm form{.format = take_format(target, "html"),
                                 .zone = shop.time_zone,
                                 .selection = {target.whole("seq", limits::max_quantity),
                                               target.whole("repeat", limits::max_quantity), target.text("heat")},
                                 .label_size = target.text("label-size").empty()
                                                   ? labels::LabelSize{}
                                                   : labels::parse_label_size(target.text("label-size"))};
    Reply reply = reply_as(form.format, history::render_plan(*released, form, database()));
    reply.policy = sheet_policy;
    return reply;
}

history::HistoryDatabase& StoredRoutes::database() {
    return database_ ? *database_ : database_.emplace(file_, longest_query);
}

}  // namespace cutplan::http
