#include "adapters/http/stored_routes.hpp"

#include <charconv>

#include "adapters/history/look_ups.hpp"
#include "adapters/history/row_formats.hpp"
#include "adapters/history/stored_plan.hpp"
#include "adapters/http/monitoring.hpp"
#include "adapters/http/replies.hpp"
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

}  // namespace

Reply StoredRoutes::answer(Target target, const ShopSettings& shop) {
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
    if (path == "/api/open-orders") {
        return open_orders();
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
    const history::Context context{.unit = shop.unit};
    const history::Query query = make_query(*look_up, target.parameters, context, database());
    if (const auto limit = std::get<std::int64_t>(query.values.at("limit")); limit < 1 || limit > most_rows) {
        throw InputError{"invalid_value", "limit", "must be from 1 to 1000; `cutplan history` has no limit"};
    }
    history::RowExport found{format == "csv" ? history::ExportFormat::csv : history::ExportFormat::json};
    const std::string text = found.next(database().all(query));
    return reply_as(format, text + found.end());
}

Reply StoredRoutes::plan(std::string_view number, Target& target, const ShopSettings& /*shop*/) {
    PlanId id = 0;
    if (std::from_chars(number.begin(), number.end(), id).ptr != number.end()) {
        return not_found();
    }
    const std::optional<ReleasedPlan> released = read_stored_plan(file_, id);
    if (!released) {
        return not_found();
    }
    const std::string format = take_format(target, "html");
    std::optional<std::string> text = history::render_plan(*released, format);
    if (!text) {
        throw InputError{"invalid_value", "format", "must be html, text, json or csv"};
    }
    Reply reply = reply_as(format, std::move(*text));
    reply.policy = sheet_policy;
    return reply;
}

history::HistoryDatabase& StoredRoutes::database() {
    return database_ ? *database_ : database_.emplace(file_, longest_query);
}

}  // namespace cutplan::http
