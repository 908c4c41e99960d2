#include "adapters/json/plan_writer.hpp"

#include "adapters/json/ends_fields.hpp"
#include "core/model/ends_text.hpp"

namespace cutplan {
namespace {

void write_cut(JsonWriter& json, const Cut& cut, Unit unit, bool with_ends) {
    json.begin_object().field("length", cut.length, unit).field("count", cut.count);
    if (with_ends) {
        write_ends(json, cut.ends);
    }
    if (cut.depth > Length{}) {
        json.field("depth", cut.depth, unit);
    }
    json.key("lines").begin_array();
    for (const Share& share : cut.lines) {
        json.begin_object().field_if_any("order", share.order).field("line", share.line);
        json.field("quantity", share.quantity).field_if_any("label", share.label);
        if (share.surplus > 0) {
            json.field("surplus", share.surplus);
        }
        if (share.turned != Turn::none) {
            json.field("turned", turn_name(share.turned));
        }
        json.end_object();
    }
    json.end_array().end_object();
}

void write_patterns(JsonWriter& json, const Plan& plan, std::string_view material, Count& seq) {
    for (const Pattern& pattern : plan.patterns) {
        json.begin_object().field("seq", ++seq).field_if_any("material", material).field("stock", pattern.stock);
        json.field("stock_length", pattern.stock_length, plan.unit).field("repeat", pattern.repeat);
        json.field("rest", pattern.rest, plan.unit);
        if (plan.machine.is_remnant(pattern.rest)) {
            json.field("remnant", true);
        }
        write_cuts(json, pattern, plan.unit);
        json.end_object();
    }
}

void write_missing(JsonWriter& json, const std::vector<Unplanned>& lines, std::string_view material) {
    for (const Unplanned& missing : lines) {
        json.begin_object().field_if_any("material", material).field_if_any("order", missing.order);
        json.field("line", missing.line).field("quantity", missing.quantity);
        json.field("reason", reason_name(missing.reason)).field("message", missing.message).end_object();
    }
}

void write_summary(JsonWriter& json, const Summary& summary) {
    json.key("summary").begin_object().field("stock_used", summary.stock_used);
    json.field("stock_cost", summary.stock_cost).field("cost_bound", summary.cost_bound);
    json.field("optimal", summary.optimal).field("patterns", summary.patterns);
    json.field("waste_percent", summary.waste_percent).field("open_stacks", summary.open_stacks);
    json.field("method", method_name(summary.method)).end_object();
}

void write_list_plan(JsonWriter& json, const ListPlan& parts) {
    json.begin_object().field("unit", parts.front().plan.unit).key("patterns").begin_array();
    Count seq = 0;
    for (const MaterialPlan& part : parts) {
        write_patterns(json, part.plan, part.material, seq);
    }
    json.end_array().key("unplanned").begin_array();
    for (const MaterialPlan& part : parts) {
        write_missing(json, part.plan.unplanned, part.material);
    }
    if (std::any_of(parts.begin(), parts.end(), [](const auto& part) { return !part.plan.under_delivered.empty(); })) {
        json.end_array().key("under_delivered").begin_array();
        for (const MaterialPlan& part : parts) {
            write_missing(json, part.plan.under_delivered, part.material);
        }
    }
    write_summary(json.end_array(), total_summary(parts));
    if (parts.size() > 1) {
        json.key("materials").begin_array();
        for (const MaterialPlan& part : parts) {
            write_summary(json.begin_object().field("material", part.material), part.plan.summary);
            json.end_object();
        }
        json.end_array();
    }
    json.end_object();
}

}  // namespace

void write_cuts(JsonWriter& json, const Pattern& pattern, Unit unit) {
    const bool slanted = is_slanted(pattern);
    json.key("cuts").begin_array();
    for (const Cut& cut : pattern.cuts) {
        write_cut(json, cut, unit, slanted);
    }
    json.end_array();
}

void write_plan_fields(JsonWriter& json, const Plan& plan) {
    Count seq = 0;
    write_patterns(json.field("unit", plan.unit).key("patterns").begin_array(), plan, {}, seq);
    write_missing(json.end_array().key("unplanned").begin_array(), plan.unplanned, {});
    if (!plan.under_delivered.empty()) {
        write_missing(json.end_array().key("under_delivered").begin_array(), plan.under_delivered, {});
    }
    write_summary(json.end_array(), plan.summary);
}

std::string plan_json(const ListPlan& parts) {
    JsonWriter json{2};
    write_list_plan(json, parts);
    return json.take() + "\n";
}

std::string front_json(const std::vector<ListPlan>& front) {
    JsonWriter json{4};
    json.begin_object().key("front").begin_array();
    for (const ListPlan& parts : front) {
        write_list_plan(json, parts);
    }
    return json.end_array().end_object().take() + "\n";
}

}  // namespace cutplan
