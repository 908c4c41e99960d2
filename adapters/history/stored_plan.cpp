#include "adapters/history/stored_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/json/plan_writer.hpp"
#include "adapters/report/cut_sheet.hpp"
#include "core/model/input_error.hpp"

namespace cutplan::history {
namespace {

std::string minute_text(Timestamp time, const TimeZone& zone) {
    return wall_time_text(time, zone) + (zone == TimeZone{} ? " UTC" : "");
}

/// Those that are given, and that of the next rest.
std::string remnant_ids(const ReleasedPlan& released, std::size_t place) {
    std::vector<std::string> ids;
    const auto add = [&ids](const std::string& id) {
        if (!id.empty() && std::find(ids.begin(), ids.end(), id) == ids.end()) {
            ids.push_back(id);
        }
    };
    for (const Lot& lot : released.progress[place].lots) {
        add(lot.remnant);
    }
    add(released.to_cut(place) > 0 ? next_remnant_id(released, place) : "");
    return fmt::format("{}", fmt::join(ids, ", "));
}

Heading heading_of(const ReleasedPlan& released, const TimeZone& zone) {
    Heading heading{fmt::format("Plan {}", released.id),
                    {{"Machine", released.machine},
                     {"State", std::string{state_name(released.state)}},
                     {"Cut so far", fmt::format("{} of {}", stock_cut(released), released.plan->summary.stock_used)},
                     {"Released", minute_text(released.released_at, zone)}}};
    if (released.ended_at) {
        heading.facts.emplace_back("Ended", minute_text(*released.ended_at, zone));
    }
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        heading.remnant_ids.push_back(remnant_ids(released, place));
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
        json.begin_object().field("seq", index + 1).field("done", released.progress[index].done);
        json.field_if_any("remnant", remnant_ids(released, index)).end_object();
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

std::map<std::string, StockLevel> stock_in_rack(HistoryDatabase& database, const ReleasedPlan& released) {
    const Rows found =
        database.all({"SELECT stock_id, ifnull(heat, ''), ifnull(location, ''), is_remnant FROM stock_levels WHERE "
                      "material = :material "
                      "AND stock_id IN (SELECT stock_id FROM pattern_history WHERE plan_id = :plan)",
                      {{"material", released.material}, {"plan", released.id}}});
    std::map<std::string, StockLevel> stock;
    for (const Row& row : found.rows) {
        stock[std::get<std::string>(row[0])] = {.is_remnant = row[3] == Cell{std::int64_t{1}},
                                                .heat = std::get<std::string>(row[1]),
                                                .location = std::get<std::string>(row[2])};
    }
    return stock;
}

std::string render_plan(const ReleasedPlan& released, const PlanForm& form, HistoryDatabase& database) {
    if (labels::is_label_format(form.format)) {
        return print_labels(labels_of(released, form.selection, stock_in_rack(database, released)), form.format,
                            form.label_size);
    }
    if (form.format == "json") {
        return released_json(released);
    }
    const ListPlan parts{{released.material, *released.plan}};
    if (form.format == "csv") {
        return plan_csv(parts);
    }
    if (form.format == "html") {
        return plan_html(parts, heading_of(released, form.zone));
    }
    if (form.format == "text") {
        return plan_text(parts, heading_of(released, form.zone));
    }
    throw InputError{"invalid_value", "format", "must be html, text, json, csv, labels or zpl"};
}

}  // namespace cutplan::history
