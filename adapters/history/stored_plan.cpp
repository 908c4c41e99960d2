#include "adapters/history/stored_plan.hpp"

#include <fmt/core.h>

#include "adapters/json/plan_writer.hpp"
#include "adapters/report/cut_sheet.hpp"

namespace cutplan::history {
namespace {

std::string minute_text(Timestamp time) {
    return fmt::format("{} {} UTC", date_text(time), time_text(time).substr(std::string_view{"2027-01-15T"}.size(), 5));
}

Heading heading_of(const ReleasedPlan& released) {
    Heading heading{fmt::format("Plan {}", released.id),
                    {{"Machine", released.machine},
                     {"State", std::string{state_name(released.state)}},
                     {"Cut so far", fmt::format("{} of {}", stock_cut(released), released.plan->summary.stock_used)},
                     {"Released", minute_text(released.released_at)}}};
    if (released.ended_at) {
        heading.facts.emplace_back("Ended", minute_text(*released.ended_at));
    }
    return heading;
}

std::string released_json(const ReleasedPlan& released) {
    JsonWriter json{2};
    json.begin_object().field("plan_id", released.id).field("machine", released.machine);
    json.field("material", released.material).field("state", state_name(released.state));
    json.field("released_at", released.released_at);
    if (released.ended_at) {
        json.field("ended_at", *released.ended_at);
    }
    write_plan_fields(json, *released.plan);
    json.key("progress").begin_array();
    for (std::size_t index = 0; index < released.progress.size(); ++index) {
        json.begin_object().field("seq", index + 1).field("done", released.progress[index].done).end_object();
    }
    return json.end_array().end_object().take() + '\n';
}

}  // namespace

Count stock_cut(const ReleasedPlan& released) {
    Count done = 0;
    for (const PatternProgress& progress : released.progress) {
        done += progress.done;
    }
    return done;
}

std::optional<std::string> render_plan(const ReleasedPlan& released, std::string_view format) {
    if (format == "json") {
        return released_json(released);
    }
    const ListPlan parts{{released.material, *released.plan}};
    if (format == "csv") {
        return plan_csv(parts);
    }
    if (format == "html") {
        return plan_html(parts, heading_of(released));
    }
    return format == "text" ? std::optional{plan_text(parts, heading_of(released))} : std::nullopt;
}

}  // namespace cutplan::history
