#include <algorithm>

#include "adapters/json/ends_fields.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// The material that all lines share; empty if they differ.
std::string_view common_material(const std::vector<OrderLine>& lines) {
    const auto differs = [&](const OrderLine& line) { return line.material != lines.front().material; };
    return lines.empty() || std::any_of(lines.begin(), lines.end(), differs) ? std::string_view{}
                                                                             : lines.front().material;
}

void write_order_fields(JsonWriter& json, const Order& order, Unit unit) {
    const std::string_view material = common_material(order.lines);
    json.field_if_any("order_id", order.id).field("revision", order.revision);
    json.field_if_any("material", material).field("unit", unit).field_if_any("due", order.due);
    if (order.not_before) {
        json.field("not_before", *order.not_before);
    }
    if (order.late_cost) {
        json.field("late_cost", *order.late_cost);
    }
    if (order.priority != 0) {
        json.field("priority", order.priority);
    }
    json.field_if_any("customer", order.customer).field_if_any("machine", order.machine);
    if (order.surplus) {
        json.field("surplus", surplus_text(*order.surplus));
    }
    if (order.shortfall_millionths > 0) {
        json.field("shortfall", shortfall_text({order.shortfall_millionths}));
    }
    json.key("lines").begin_array();
    for (const OrderLine& line : order.lines) {
        json.begin_object().field("id", line.id).field("length", line.length, unit).field("quantity", line.quantity);
        if (line.max_quantity) {
            json.field("max_quantity", *line.max_quantity);
        }
        if (line.min_quantity) {
            json.field("min_quantity", *line.min_quantity);
        }
        if (!line.ends.square()) {
            write_ends(json, line.ends);
            write_profile(json, line.profile, unit);
        }
        if (material.empty()) {
            json.field_if_any("material", line.material);
        }
        json.field_if_any("label", line.label).end_object();
    }
    json.end_array();
}

template <class Entry>
void write_stock_details(JsonWriter& json, const Entry& entry, Unit unit) {
    if (entry.cost) {
        json.field("cost", *entry.cost);
    }
    json.field_if_any("heat", entry.heat).field_if_any("location", entry.location);
    write_profile(json, entry.profile, unit);
}

void write_scrap(JsonWriter& json, const std::vector<Scrap>& all, Unit unit) {
    json.key("scrap").begin_array();
    for (const Scrap& scrap : all) {
        json.begin_object().field("length", scrap.length, unit).field("count", scrap.count);
        if (scrap.cut) {
            json.field("cut", *scrap.cut);
        }
        json.end_object();
    }
    json.end_array();
}

template <class Report>
void write_heat_and_corrections(JsonWriter& json, const Report& report) {
    json.field_if_any("heat", report.heat);
    if (report.corrections > 0) {
        json.field("corrections", report.corrections);
    }
}

}  // namespace

std::string encode_order(const Order& order, Unit unit) {
    JsonWriter json;
    write_order_fields(json.begin_object(), order, unit);
    return json.end_object().take();
}

std::string encode_quote(const Quote& quote, Unit unit) {
    JsonWriter json;
    write_order_fields(json.begin_object().field("request_id", quote.request_id), quote.order, unit);
    return json.end_object().take();
}

std::string encode_cancel(const Cancel& cancel) {
    return JsonWriter{}.begin_object().field("order_id", cancel.order_id).end_object().take();
}

std::string encode_stock(const StockSet& request, Unit unit) {
    JsonWriter json;
    json.begin_object().field("request_id", request.request_id).field("material", request.material);
    json.field("unit", unit).key("stock").begin_array();
    for (const StockEntry& entry : request.stock) {
        json.begin_object().field("id", entry.id).field("length", entry.length, unit).field("quantity", entry.quantity);
        write_stock_details(json, entry, unit);
        json.end_object();
    }
    return json.end_array().end_object().take();
}

std::string encode_adjust(const StockAdjust& request, Unit unit) {
    JsonWriter json;
    json.begin_object().field("request_id", request.request_id).field("material", request.material);
    json.field("unit", unit).key("stock").begin_array();
    for (const StockChange& entry : request.stock) {
        json.begin_object().field("id", entry.id).field("change", entry.change);
        if (entry.length) {
            json.field("length", *entry.length, unit);
        }
        write_stock_details(json, entry, unit);
        json.end_object();
    }
    return json.end_array().end_object().take();
}

void write_progress_fields(JsonWriter& json, const Progress& progress, Unit job_unit) {
    json.field("plan_id", progress.plan_id).field("seq", progress.seq).field("done", progress.done);
    if (!progress.scrap.empty()) {
        write_scrap(json, progress.scrap, job_unit);
    }
    write_heat_and_corrections(json, progress);
}

std::string encode_progress(const Progress& progress, Unit job_unit) {
    JsonWriter json;
    write_progress_fields(json.begin_object(), progress, job_unit);
    return json.end_object().take();
}

std::string encode_command(const Command& command, Unit job_unit) {
    JsonWriter json;
    json.begin_object().field("request_id", command.request_id).field("command", action_name(command.action));
    if (command.plan_id) {
        json.field("plan_id", *command.plan_id);
    }
    if (command.action == Action::stopped) {
        json.key("done").begin_array();
        for (const Count done : command.done_by_seq) {
            json.value(done);
        }
        json.end_array();
    } else if (command.action == Action::correct || command.action == Action::skip) {
        json.field("seq", command.seq).field("done", command.done).field_if_any("reason", command.reason);
    }
    if (command.scrap) {
        write_scrap(json, *command.scrap, job_unit);
    }
    write_heat_and_corrections(json, command);
    return json.end_object().take();
}

}  // namespace cutplan
