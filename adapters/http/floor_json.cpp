#include "adapters/http/floor_json.hpp"

#include <set>
#include <span>

#include "adapters/history/stored_plan.hpp"
#include "adapters/http/monitoring.hpp"
#include "adapters/json/ends_fields.hpp"
#include "adapters/json/writer.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/shape.hpp"

namespace cutplan::http {
namespace {

template <typename Item>
std::span<const Item> first_few(const std::vector<Item>& items) {
    constexpr std::size_t few = 5;
    return std::span{items}.first(std::min(items.size(), few));
}

void write_first_owners(JsonWriter& json, const Cut& cut) {
    json.field("line_count", cut.lines.size()).key("lines").begin_array();
    for (const Share& share : first_few(cut.lines)) {
        write_owner_fields(json.begin_object(), share);
        json.end_object();
    }
    json.end_array();
}

void write_pattern(JsonWriter& json, const ReleasedPlan& released, std::size_t index) {
    const Pattern& pattern = released.plan->patterns[index];
    write_bar_fields(json.key("pattern").begin_object(), released, index);
    json.field_if_any("remnant", next_remnant_id(released, index));
    write_placed_cuts(json, pattern, released.plan->machine,
                      [&](std::size_t position) { write_first_owners(json, pattern.cuts[position]); });
    json.end_object();
}

void write_latest_plan(JsonWriter& json, const ReleasedPlan& released) {
    const Plan& plan = *released.plan;
    json.key("plan").begin_object().field("plan_id", released.id).field("material", released.material);
    json.field("state", state_name(released.state)).field("patterns", plan.patterns.size());
    json.field("stock_used", plan.summary.stock_used).field("stock_cut", history::stock_cut(released));
    for (std::size_t index = 0; index < plan.patterns.size(); ++index) {
        if (released.to_cut(index) > 0) {
            write_pattern(json, released, index);
            break;
        }
    }
    json.end_object();
}

void write_draft(JsonWriter& json, const QueuedDraft& draft) {
    json.begin_object().field("material", draft.material).field("stock_used", draft.plan->summary.stock_used);
    json.field("patterns", draft.plan->patterns.size()).field("order_count", draft.orders.size());
    json.key("orders").begin_array();
    for (const std::string& order : first_few(draft.orders)) {
        json.value(order);
    }
    json.end_array().end_object();
}

}  // namespace

void write_bar_fields(JsonWriter& json, const ReleasedPlan& released, std::size_t place) {
    const Pattern& pattern = released.plan->patterns[place];
    const Machine& machine = released.plan->machine;
    json.field("seq", place + 1).field("repeat", pattern.repeat);
    json.field("done", released.progress[place].done).field("stock", pattern.stock);
    json.field("stock_length_mm", pattern.stock_length, Unit::mm).field("rest_mm", pattern.rest, Unit::mm);
    json.field("trim_start_mm", machine.trim_start, Unit::mm).field("kerf_mm", machine.kerf, Unit::mm);
    json.field("trim_end_mm", machine.trim_end, Unit::mm).field("leaves_remnant", machine.is_remnant(pattern.rest));
}

void write_placed_cuts(JsonWriter& json, const Pattern& pattern, const Machine& machine,
                       const std::function<void(std::size_t position)>& write_more) {
    json.key("cuts").begin_array();
    Length at = machine.trim_start;
    Face last;
    for (std::size_t position = 0; position < pattern.cuts.size(); ++position) {
        const Cut& cut = pattern.cuts[position];
        const Face start = start_face(cut.ends, cut.depth, machine.kerf);
        at += position == 0 ? Length{} : joint(last, start);
        last = end_face(cut.ends, cut.depth, machine.kerf);
        const Length pitch = cut.length + joint(last, start);
        json.begin_object().field("length_mm", cut.length, Unit::mm).field("count", cut.count);
        json.field("start_mm", at, Unit::mm).field("pitch_mm", pitch, Unit::mm);
        if (!cut.ends.square()) {
            write_ends(json.field("depth_mm", cut.depth, Unit::mm), cut.ends);
        }
        write_more(position);
        json.end_object();
        at += pitch * (cut.count - 1) + cut.length;
    }
    json.end_array();
}

void write_owner_fields(JsonWriter& json, const Share& share) {
    json.field("order", share.order).field("line", share.line).field("label", share.label);
    json.field_if_any("turned", turned_text(share.turned));
}

std::string floor_json(const LiveState::Snapshot& now, const ShopSettings& shop) {
    JsonWriter json;
    json.begin_object().field("version", CUTPLAN_VERSION).field("unit", shop.unit);
    json.field("time_zone", shop.time_zone.name()).key("materials").begin_array();
    std::set<std::string_view> materials;
    for (const StandardStock& stock : shop.stock) {
        if (materials.insert(stock.material).second) {
            json.value(stock.material);
        }
    }
    json.end_array();
    json.field("broker_connected", now.broker_connected).field("problem", health_problem(now));
    json.key("machines").begin_array();
    const Queue no_queue;
    for (const auto& [id, machine] : now.machines) {
        json.begin_object().field("id", id).field("state", state_name(machine.job.state));
        if (machine.silent_since) {
            json.field("silent_since", *machine.silent_since);
        }
        if (machine.plan) {
            write_latest_plan(json, *machine.plan);
        }
        const Queue& queue = machine.queue ? *machine.queue : no_queue;
        json.field("draft_count", queue.drafts.size()).key("drafts").begin_array();
        for (const QueuedDraft& draft : first_few(queue.drafts)) {
            write_draft(json, draft);
        }
        json.end_array().end_object();
    }
    return json.end_array().end_object().take();
}

}  // namespace cutplan::http
