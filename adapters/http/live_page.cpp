#include "adapters/http/live_page.hpp"

#include <charconv>

#include "adapters/history/look_ups.hpp"
#include "adapters/history/row_formats.hpp"
#include "adapters/history/stored_plan.hpp"
#include "adapters/http/floor_json.hpp"
#include "adapters/http/monitoring.hpp"
#include "adapters/http/target.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/model/input_error.hpp"
#include "embedded/page_assets.hpp"

namespace cutplan {
namespace http {
namespace {

constexpr std::string_view page_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'";
/// A cut sheet carries its own style, and has no script.
constexpr std::string_view sheet_policy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

constexpr std::chrono::seconds longest_query{3};
constexpr std::int64_t most_rows = 1000;

Reply reply_as(const std::string& format, std::string body) {
    static const std::map<std::string, std::string> types{
        {"html", "text/html"}, {"css", "text/css"},          {"js", "text/javascript"}, {"svg", "image/svg+xml"},
        {"csv", "text/csv"},   {"json", "application/json"}, {"text", "text/plain"}};
    return {.content_type = types.at(format) + "; charset=utf-8", .body = std::move(body)};
}

std::string take_format(Target& target, const char* otherwise) {
    auto given = target.parameters.extract("format");
    return given ? given.mapped() : otherwise;
}

}  // namespace

class Routes {
public:
    Routes(LivePageOptions options, const LiveState& state) : options_{std::move(options)}, state_{state} {}

    [[nodiscard]] std::optional<Reply> without_database(const Target& target) const {
        if (target.path == "/healthz") {
            return health_reply(state_);
        }
        if (target.path == "/api/floor") {
            return reply_as("json", floor_json(state_.snapshot(), options_.unit));
        }
        for (const auto& [name, content] : embedded::page_assets) {
            if (target.path == (name == "index.html" ? "/" : "/assets/" + std::string{name})) {
                Reply reply = reply_as(std::string{name.substr(name.rfind('.') + 1)}, std::string{content});
                reply.policy = page_policy;
                return reply;
            }
        }
        return std::nullopt;
    }

    Reply with_database(Target target) {
        try {
            return route(target).value_or(Reply{.status = 404, .body = "There is nothing at this address.\n"});
        } catch (const InputError& error) {
            return {.status = 400, .body = std::string{error.what()} + '\n'};
        } catch (const StoreError& error) {
            database_.reset();
            return {.status = 503, .body = std::string{error.what()} + '\n'};
        }
    }

private:
    std::optional<Reply> route(Target& target) {
        constexpr std::string_view history_path = "/api/history/";
        constexpr std::string_view plan_path = "/plans/";
        if (target.path == "/metrics") {
            return metrics();
        }
        if (target.path == "/api/open-orders") {
            return open_orders();
        }
        if (target.path.starts_with(history_path)) {
            const history::LookUp* look_up = history::find_look_up(target.path.substr(history_path.size()));
            return look_up != nullptr ? std::optional{rows(*look_up, target)} : std::nullopt;
        }
        return target.path.starts_with(plan_path) ? plan(target.path.substr(plan_path.size()), target) : std::nullopt;
    }

    Reply metrics() {
        try {
            return metrics_reply(state_, history::count_open_orders(database()));
        } catch (const StoreError&) {
            // The other metrics matter most just then.
            database_.reset();
            return metrics_reply(state_, {});
        }
    }

    Reply open_orders() {
        JsonWriter json;
        json.begin_object();
        for (const auto& [order_state, count] : history::count_open_orders(database())) {
            json.field(order_state, count);
        }
        return reply_as("json", json.end_object().take());
    }

    Reply rows(const history::LookUp& look_up, Target& target) {
        const std::string format = take_format(target, "json");
        if (format != "json" && format != "csv") {
            throw InputError{"invalid_value", "format", "must be json or csv"};
        }
        target.parameters.try_emplace("limit", "100");
        const history::Context context{.unit = options_.unit};
        const history::Query query = make_query(look_up, target.parameters, context, database());
        if (const auto limit = std::get<std::int64_t>(query.values.at("limit")); limit < 1 || limit > most_rows) {
            throw InputError{"invalid_value", "limit", "must be from 1 to 1000; `cutplan history` has no limit"};
        }
        history::RowExport found{format == "csv" ? history::ExportFormat::csv : history::ExportFormat::json};
        const std::string text = found.next(database().all(query));
        return reply_as(format, text + found.end());
    }

    std::optional<Reply> plan(std::string_view number, Target& target) const {
        PlanId id = 0;
        if (std::from_chars(number.begin(), number.end(), id).ptr != number.end()) {
            return std::nullopt;
        }
        const std::optional<ReleasedPlan> released = read_stored_plan(options_.database, id);
        if (!released) {
            return std::nullopt;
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

    history::HistoryDatabase& database() {
        return database_ ? *database_ : database_.emplace(options_.database, longest_query);
    }

    const LivePageOptions options_;
    const LiveState& state_;
    std::optional<history::HistoryDatabase> database_;
};

}  // namespace http

struct LivePage::Parts {
    Parts(const LivePageOptions& options, const LiveState& state)
        : routes{options, state},
          server{options.listen,
                 {[this](std::string_view target) { return routes.without_database(http::Target{target}); },
                  [this](std::string_view target) { return routes.with_database(http::Target{target}); }}} {}

    http::Routes routes;
    http::Server server;
};

LivePage::LivePage(const LivePageOptions& options, const LiveState& state)
    : parts_{std::make_unique<Parts>(options, state)} {}

LivePage::~LivePage() = default;

std::string LivePage::url() const {
    return parts_->server.url();
}

}  // namespace cutplan
