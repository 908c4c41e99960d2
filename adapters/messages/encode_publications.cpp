#include <algorithm>

#include "adapters/json/plan_writer.hpp"
#include "adapters/messages/publications.hpp"
#include "core/model/ends_text.hpp"

namespace cutplan {
namespace {

template <class Value>
void write_if_set(JsonWriter& json, std::string_view name, const std::optional<Value>& value) {
    if (value) {
        json.field(name, *value);
    }
}

template <class Value, class... Format>
void write_array(JsonWriter& json, std::string_view name, const std::vector<Value>& values, Format... format) {
    json.key(name).begin_array();
    for (const Value& value : values) {
        json.value(value, format...);
    }
    json.end_array();
}

void write_faults(JsonWriter& json, std::string_view name, const std::vector<Fault>& faults) {
    json.key(name).begin_array();
    for (const Fault& fault : faults) {
        json.begin_object().field("code", fault.code).field("path", fault.path).field("message", fault.message);
        json.end_object();
    }
    json.end_array();
}

void write_angles(JsonWriter& json, std::string_view name, const std::vector<Ends>& all, Angle Ends::*angle) {
    json.key(name).begin_array();
    for (const Ends& ends : all) {
        json.value(ends.*angle);
    }
    json.end_array();
}

void write_block(JsonWriter& json, const std::optional<Block>& block) {
    if (block) {
        json.field("reason", reason_name(block->reason)).field("message", block->message);
    }
}

}  // namespace

std::string encode_receipt(const Receipt& receipt) {
    JsonWriter json;
    json.begin_object().field("request", receipt.request);
    write_if_set(json, "order_id", receipt.order_id);
    write_if_set(json, "revision", receipt.revision);
    write_if_set(json, "request_id", receipt.request_id);
    write_if_set(json, "machine", receipt.machine);
    write_if_set(json, "plan_id", receipt.plan_id);
    json.field("result", result_name(receipt.result));
    if (receipt.result == Result::quoted) {
        write_if_set(json, "ready_at", receipt.ready_at);
        write_if_set(json, "stock_cost", receipt.stock_cost);
        write_array(json, "makes_late", receipt.makes_late);
    }
    write_faults(json, "errors", receipt.errors);
    write_faults(json, "warnings", receipt.warnings);
    return json.end_object().take();
}

std::string encode_order_status(const OrderStatus& status) {
    JsonWriter json;
    json.begin_object().field("order_id", status.order_id).field("revision", status.revision);
    write_block(json.field("state", state_name(status.state)), status.block);
    json.key("lines").begin_array();
    for (const LineStatus& line : status.lines) {
        json.begin_object().field("id", line.id).field("quantity", line.quantity);
        write_block(json.field("released", line.released).field("cut", line.cut), line.block);
        json.end_object();
    }
    write_array(json.end_array(), "plans", status.plans);
    write_if_set(json.field_if_any("due", status.due), "ready_at", status.ready_at);
    json.field("late", status.late);
    if (status.late_reason) {
        json.field("late_reason", delay_name(*status.late_reason));
    }
    return json.end_object().take();
}

std::string encode_released_plan(const ReleasedPlan& released) {
    JsonWriter json;
    json.begin_object().field("plan_id", released.id).field("machine", released.machine);
    json.field("material", released.material).field("state", state_name(released.state));
    write_if_set(json.field("released_at", released.released_at), "ended_at", released.ended_at);
    write_plan_fields(json, *released.plan);
    return json.end_object().take();
}

void write_pattern_fields(JsonWriter& json, const Job& job) {
    json.field("material", job.material).field("stock", job.stock).field("stock_length", job.stock_length, job.unit);
    json.field("repeat", job.repeat).field("unit", job.unit);
    write_array(json, "lengths", job.lengths, job.unit);
    write_array(json, "counts", job.counts);
    if (!job.ends.empty()) {
        write_angles(json, "start_angles", job.ends, &Ends::start);
        write_angles(json, "end_angles", job.ends, &Ends::end);
    }
    if (std::any_of(job.ends.begin(), job.ends.end(), [](const Ends& ends) { return ends.tilted(); })) {
        write_angles(json, "start_tilts", job.ends, &Ends::start_tilt);
        write_angles(json, "end_tilts", job.ends, &Ends::end_tilt);
    }
}

std::string encode_job(const Job& job) {
    JsonWriter json;
    json.begin_object().field("state", state_name(job.state));
    if (job.state == JobState::cut) {
        json.field("plan_id", job.plan_id).field("seq", job.seq).field("of", job.of).field("done", job.done);
        write_pattern_fields(json, job);
        json.field("corrections", job.corrections).field_if_any("remnant", job.remnant);
    } else if (job.state == JobState::recall) {
        json.field("plan_id", job.plan_id).field("closed", job.closed);
    } else {
        json.field("closed", job.closed);
    }
    return json.end_object().take();
}

std::string encode_queue(const Queue& queue) {
    JsonWriter json;
    json.begin_object().field("machine", queue.machine).key("drafts").begin_array();
    for (const QueuedDraft& draft : queue.drafts) {
        write_array(json.begin_object().field("material", draft.material), "orders", draft.orders);
        write_plan_fields(json, *draft.plan);
        json.end_object();
    }
    return json.end_array().end_object().take();
}

std::string encode_material_stock(const MaterialStock& material) {
    JsonWriter json;
    json.begin_object().field("material", material.material).key("stock").begin_array();
    for (const StockLevel& level : material.stock) {
        json.begin_object().field("material", material.material).field("stock_id", level.id);
        json.field("length_mm", level.length, Unit::mm).field("quantity", level.quantity);
        json.field("reserved", level.reserved).field("is_remnant", level.is_remnant);
        write_if_set(json.field("free", std::max<Count>(0, level.quantity - level.reserved)), "cost", level.cost);
        json.field_if_any("heat", level.heat).field_if_any("location", level.location);
        json.field_if_any("origin", level.origin);
        if (level.profile.depth) {
            json.field("depth_mm", *level.profile.depth, Unit::mm);
        }
        json.field_if_any("turn", level.profile.turn ? turn_name(*level.profile.turn) : "").end_object();
    }
    return json.end_array().end_object().take();
}

std::string encode_daemon_status(bool online, std::string_view version) {
    JsonWriter json;
    json.begin_object().field("state", online ? "online" : "offline").field("version", version);
    return json.end_object().take();
}

}  // namespace cutplan
