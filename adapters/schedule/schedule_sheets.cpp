#include "adapters/schedule/schedule_sheets.hpp"

#include <fmt/core.h>

#include "adapters/report/sheet_content.hpp"
#include "adapters/schedule/gantt.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "embedded/schedule_style.hpp"

namespace cutplan {
namespace {

struct Section {
    std::string heading{};
    Table table{};
    /// Somebody has to act on it.
    bool alarm = false;
};

std::string delay_phrase(Delay delay) {
    switch (delay) {
        case Delay::stock:
            return "stock is missing";
        case Delay::held_machine:
            return "a machine is held";
        case Delay::not_before:
            return "it may not start in time";
        case Delay::machine_limits:
            return "no machine can cut all of it";
        case Delay::capacity:
            break;
    }
    return "the machines are full";
}

Facts schedule_facts(const Book& book, const Schedule& schedule) {
    const ScheduleSummary& summary = schedule.summary;
    const std::string bound =
        summary.cost_bound == summary.stock_cost ? "the least" : "at least " + cost_text(summary.cost_bound);
    const std::string late_cost = summary.late_orders == 0 ? "" : ", costing " + cost_text(summary.late_cost);
    return {{"From", wall_time_text(schedule.now, book.zone)},
            {"Until", wall_time_text(summary.end, book.zone) + " (" + book.zone.name() + ")"},
            {"Stock pieces", count_text(summary.stock_used)},
            {"Stock cost", cost_text(summary.stock_cost) + " (" + bound + ")"},
            {"Changeovers", count_text(summary.changeovers)},
            {"Late orders",
             count_text(summary.late_orders) + " of " + count_text(std::ssize(schedule.orders)) + late_cost}};
}

Table orders_table(const Book& book, const Schedule& schedule, bool delayed) {
    Table table{{{"Order"}, {"Due"}, {"Ready"}}};
    if (delayed) {
        table.columns.insert(table.columns.end(), {{"Hours late", true}, {"Why"}});
    }
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < schedule.orders.size(); ++place) {
        if (schedule.orders[place].delay.has_value() == delayed) {
            places.push_back(place);
        }
    }
    const auto ready = [&](std::size_t place) { return schedule.orders[place].ready_at.value_or(Timestamp::max()); };
    std::stable_sort(places.begin(), places.end(), [&](std::size_t a, std::size_t b) { return ready(a) < ready(b); });
    const auto when = [&](const std::optional<Timestamp>& time) {
        return time ? wall_time_text(*time, book.zone) : "";
    };
    for (const std::size_t place : places) {
        const OrderForecast& order = schedule.orders[place];
        std::vector<std::string>& row =
            table.rows.emplace_back(std::vector{order.order_id, when(order.due), when(order.ready_at)});
        if (delayed) {
            row.insert(row.end(), {order.ready_at ? count_text(order.late_hours) : "", delay_phrase(*order.delay)});
        }
    }
    return table;
}

Table left_out_table(const Schedule& schedule) {
    Table table{{{"Order"}, {"Line"}, {"Pieces", true}, {"Why"}}};
    for (const Unplanned& missing : schedule.unplanned) {
        table.rows.push_back({missing.order, missing.line, count_text(missing.quantity), missing.message});
    }
    return table;
}

Table runs_table(const Book& book, const MachineSchedule& machine) {
    Table table{{{"Start"}, {"End"}, {"Material"}, {"Stock", true}, {"Cuts"}, {"Rest", true}, {"Orders"}}};
    for (const ScheduledRun& run : machine.runs) {
        std::string cuts;
        std::string orders;
        std::vector<std::string_view> named;
        for (const Cut& cut : run.pattern.cuts) {
            cuts += fmt::format("{}{} × {}", cuts.empty() ? "" : ", ", cut.count, bare_text(cut.length, book.unit));
            cuts += cut.ends.square() ? "" : " " + ends_text(cut.ends);
            for (const Share& share : cut.lines) {
                if (std::find(named.begin(), named.end(), share.order) == named.end()) {
                    orders += (named.empty() ? "" : ", ") + share.order;
                    named.push_back(share.order);
                }
            }
        }
        const std::string start = wall_time_text(run.start, book.zone);
        const std::string end = wall_time_text(run.end, book.zone);
        table.rows.push_back({start, end.starts_with(start.substr(0, 11)) ? end.substr(11) : end, run.material,
                              stock_phrase(run.pattern, book.unit), cuts, bare_text(run.pattern.rest, book.unit),
                              orders});
    }
    return table;
}

/// Those with nothing in them are left out.
std::vector<Section> sections_of(const Book& book, const Schedule& schedule) {
    std::vector<Section> sections{{"Late orders", orders_table(book, schedule, true), true},
                                  {"Not planned", left_out_table(schedule), true},
                                  {"Orders on time", orders_table(book, schedule, false)}};
    for (const MachineSchedule& machine : schedule.machines) {
        sections.push_back({"Machine " + machine.id, runs_table(book, machine)});
    }
    std::erase_if(sections, [](const Section& section) { return section.table.rows.empty(); });
    return sections;
}

}  // namespace

std::string schedule_csv(const Book& book, const Schedule& schedule) {
    Table table;
    for (const char* name :
         {"machine", "run",      "start",      "end",         "material",  "stock",  "stock_length", "repeat",
          "length",  "unit",     "count",      "order",       "line",      "label",  "quantity",     "surplus",
          "due",     "ready_at", "late_hours", "start_angle", "end_angle", "turned", "start_tilt",   "end_tilt"}) {
        table.columns.push_back({name});
    }
    std::map<std::string_view, const OrderForecast*> forecasts;
    for (const OrderForecast& order : schedule.orders) {
        forecasts[order.order_id] = &order;
    }
    const auto when = [](const std::optional<Timestamp>& time) { return time ? time_text(*time) : ""; };
    for (const MachineSchedule& machine : schedule.machines) {
        for (std::size_t place = 0; place < machine.runs.size(); ++place) {
            const ScheduledRun& run = machine.runs[place];
            for (const Cut& cut : run.pattern.cuts) {
                for (const Share& share : cut.lines) {
                    const OrderForecast& order = *forecasts.at(share.order);
                    table.rows.push_back({machine.id,
                                          std::to_string(place + 1),
                                          when(run.start),
                                          when(run.end),
                                          run.material,
                                          run.pattern.stock,
                                          decimal_text(run.pattern.stock_length, book.unit),
                                          std::to_string(run.pattern.repeat),
                                          decimal_text(cut.length, book.unit),
                                          std::string{unit_name(book.unit)},
                                          std::to_string(cut.count),
                                          share.order,
                                          share.line,
                                          share.label,
                                          std::to_string(share.quantity),
                                          std::to_string(share.surplus),
                                          when(order.due),
                                          when(order.ready_at),
                                          std::to_string(order.late_hours),
                                          decimal_text(cut.ends.start),
                                          decimal_text(cut.ends.end),
                                          std::string{share.turned == Turn::none ? "" : turn_name(share.turned)},
                                          decimal_text(cut.ends.start_tilt),
                                          decimal_text(cut.ends.end_tilt)});
                }
            }
        }
    }
    return table_csv(table);
}

std::string schedule_text(const Book& book, const Schedule& schedule) {
    std::string text;
    for (const auto& [name, value] : schedule_facts(book, schedule)) {
        text += fmt::format("{:<14}{}\n", name, value);
    }
    for (const Section& section : sections_of(book, schedule)) {
        text += "\n" + printable(section.heading) + "\n" + table_text(section.table, "  ");
    }
    return text;
}

std::string schedule_html(const Book& book, const Schedule& schedule, const std::string& title) {
    std::string body = "<dl>";
    for (const auto& [name, value] : schedule_facts(book, schedule)) {
        body += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", name, html_escaped(value));
    }
    GanttOptions chart{.zone = book.zone};
    for (const BookMachine& machine : book.machines) {
        chart.calendars[machine.id] = machine.calendar;
    }
    body += "</dl>\n" + gantt_svg(schedule, chart) + "\n";
    for (const Section& section : sections_of(book, schedule)) {
        body += fmt::format("<section{}><h2>{}</h2>{}</section>\n", section.alarm ? R"( class="alarm")" : "",
                            html_escaped(section.heading), table_html(section.table));
    }
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>
{1}</style></head><body><h1>{0}</h1>
{2}</body></html>
)",
                       html_escaped(title), embedded::schedule_style.front().second, body);
}

}  // namespace cutplan
