#include <algorithm>

#include "adapters/json/writer.hpp"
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

}  // namespace

std::string encode_order(const Order& order, Unit unit) {
    const std::string_view material = common_material(order.lines);
    JsonWriter json;
    json.begin_object().field("order_id", order.id).field("revision", order.revision);
    json.field_if_any("material", material).field("unit", unit).field_if_any("due", order.due);
    if (order.priority != 0) {
        json.field("priority", order.priority);
    }
    json.field_if_any("customer", order.customer).field_if_any("machine", order.machine);
    if (order.surplus) {
        json.field("surplus", surplus_text(*order.surplus));
    }
    json.key("lines").begin_array();
    for (const OrderLine& line : order.lines) {
        json.begin_object().field("id", line.id).field("length", line.length, unit).field("quantity", line.quantity);
        if (line.max_quantity) {
            json.field("max_quantity", *line.max_quantity);
        }
        if (material.empty()) {
            json.field_if_any("material", line.material);
        }
        json.field_if_any("label", line.label).end_object();
    }
    return json.end_array().end_object().take();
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
        if (entry.cost) {
            json.field("cost", *entry.cost);
        }
        json.end_object();
    }
    return json.end_array().end_object().take();
}

void write_progress_fields(JsonWriter& json, const Progress& progress, Unit job_unit) {
    json.field("plan_id", progress.plan_id).field("seq", progress.seq).field("done", progress.done);
    if (!progress.scrap.empty()) {
        json.key("scrap").begin_array();
        for (const Scrap& scrap : progress.scrap) {
            json.begin_object().field("length", scrap.length, job_unit).field("count", scrap.count).end_object();
        }
        json.end_array();
    }
}

std::string encode_progress(const Progress& progress, Unit job_unit) {
    JsonWriter json;
    write_progress_fields(json.begin_object(), progress, job_unit);
    return json.end_object().take();
}

std::string encode_command(const Command& command) {
    JsonWriter json;
    json.begin_object().field("request_id", command.request_id).field("command", action_name(command.action));
    if (command.plan_id) {
        json.field("plan_id", *command.plan_id);
    }
    return json.end_object().take();
}

}  // namespace cutplan
