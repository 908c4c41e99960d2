#include "adapters/json/plan_writer.hpp"
#include "adapters/schedule/schedule_sheets.hpp"

namespace cutplan {
namespace {

/// Whole seconds stand without a fraction.
std::string short_time_text(Timestamp time) {
    const std::string text = time_text(time);
    return text.ends_with(".000Z") ? text.substr(0, text.size() - 5) + "Z" : text;
}

void write_run(JsonWriter& json, const ScheduledRun& run, Unit unit) {
    const Pattern& pattern = run.pattern;
    json.begin_object().field("material", run.material).field("stock", pattern.stock);
    json.field("stock_length", pattern.stock_length, unit)
        .field("repeat", pattern.repeat)
        .field("rest", pattern.rest, unit);
    json.field("start", short_time_text(run.start)).field("end", short_time_text(run.end));
    write_cuts(json, pattern, unit);
    json.end_object();
}

void write_forecast(JsonWriter& json, const OrderForecast& order) {
    json.begin_object().field("order_id", order.order_id);
    json.field_if_any("due", order.due ? short_time_text(*order.due) : "");
    json.field_if_any("ready_at", order.ready_at ? short_time_text(*order.ready_at) : "");
    json.field("late_hours", order.late_hours).field_if_any("late_reason", order.delay ? delay_name(*order.delay) : "");
    json.end_object();
}

}  // namespace

std::string schedule_json(const Schedule& schedule) {
    JsonWriter json{4};
    json.begin_object()
        .field("unit", schedule.unit)
        .field("now", short_time_text(schedule.now))
        .key("machines")
        .begin_array();
    for (const MachineSchedule& machine : schedule.machines) {
        json.begin_object().field("id", machine.id).key("runs").begin_array();
        for (const ScheduledRun& run : machine.runs) {
            write_run(json, run, schedule.unit);
        }
        json.end_array().end_object();
    }
    json.end_array().key("orders").begin_array();
    for (const OrderForecast& order : schedule.orders) {
        JsonWriter on_one_line;
        write_forecast(on_one_line, order);
        json.raw(on_one_line.take());
    }
    json.end_array().key("unplanned").begin_array();
    for (const Unplanned& missing : schedule.unplanned) {
        json.begin_object()
            .field("order", missing.order)
            .field("line", missing.line)
            .field("quantity", missing.quantity);
        json.field("reason", reason_name(missing.reason)).field("message", missing.message).end_object();
    }
    const ScheduleSummary& summary = schedule.summary;
    json.end_array().key("summary").begin_object().field("stock_used", summary.stock_used);
    json.field("stock_cost", summary.stock_cost).field("cost_bound", summary.cost_bound);
    json.field("changeovers", summary.changeovers).field("late_orders", summary.late_orders);
    json.field("late_cost", summary.late_cost).field("end", short_time_text(summary.end));
    return json.end_object().end_object().take() + "\n";
}

}  // namespace cutplan
