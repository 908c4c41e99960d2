#include <algorithm>
#include <unordered_set>

#include "adapters/json/encoding.hpp"
#include "adapters/json/reader.hpp"
#include "adapters/messages/echoed_ids.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// The largest whole number that every JSON library holds exactly; a time in milliseconds will do as a revision.
constexpr std::int64_t max_exact_number = (std::int64_t{1} << 53) - 1;

void note_unique(std::unordered_set<std::string>& taken, const std::string& id, const JsonField& field) {
    if (!id.empty() && !taken.insert(id).second) {
        field.fail("duplicate_id", "the id " + in_quotes(id) + " is taken by an earlier entry" +
                                       (field.present() ? "" : " (a missing id is the position)"));
    }
}

/// A day alone means by the end of that day.
void read_due(const JsonField& field, Order& order) {
    const std::optional<Timestamp> time = field.time();
    if (!time) {
        return;
    }
    const bool whole_day = field.raw()->text.find(':') == std::string::npos;
    order.due = whole_day ? date_text(*time) : time_text(*time);
    order.due_at = whole_day ? *time + std::chrono::days{1} - std::chrono::milliseconds{1} : *time;
}

std::vector<OrderLine> read_order_lines(JsonReader& json) {
    const Unit unit = json["unit"].unit().value_or(Unit::mm);
    const JsonField shared_material = json["material"];
    const std::string material = shared_material.id().value_or("");
    const std::vector<JsonField> entries = json["lines"].required().items(1, limits::max_lines);

    std::vector<OrderLine> lines;
    lines.reserve(entries.size());
    std::unordered_set<std::string> ids;
    std::vector<JsonField> without_material;
    for (const JsonField& entry : entries) {
        OrderLine& line = lines.emplace_back();
        const JsonField id = entry["id"];
        line.id = id.present() ? id.id().value_or("") : std::to_string(lines.size());
        note_unique(ids, line.id, id);
        const JsonField own_material = entry["material"];
        line.material = own_material.id().value_or(material);
        if (!own_material.present() && !shared_material.present()) {
            without_material.push_back(own_material);
        }
        line.length = entry["length"].required().length(unit).value_or(Length{});
        line.quantity = entry["quantity"].required().quantity().value_or(1);
        line.max_quantity = entry["max_quantity"].quantity(line.quantity);
        line.label = entry["label"].text().value_or("");
    }
    if (!lines.empty() && without_material.size() == lines.size()) {
        without_material = {shared_material};
    }
    for (const JsonField& field : without_material) {
        field.fail("missing", "is missing: name the material on the order, or on each line");
    }
    return lines;
}

/// The stored document is always UTF-8.
std::string document_text(std::string_view payload) {
    const std::optional<std::string> encoding = wide_encoding_of(payload);
    return std::string{without_byte_order_mark(encoding ? to_utf8(payload, *encoding) : payload)};
}

Order read_order(JsonReader& json, std::string_view payload, Receipt& receipt) {
    Order order;
    receipt.order_id = json["order_id"].required().id();
    const JsonField revision = json["revision"];
    receipt.revision = revision.present() ? revision.whole(1, max_exact_number) : 1;
    order.id = receipt.order_id.value_or("");
    order.revision = receipt.revision.value_or(1);
    read_due(json["due"], order);
    order.priority = json["priority"].whole(-max_exact_number, max_exact_number).value_or(0);
    order.customer = json["customer"].text().value_or("");
    order.machine = json["machine"].id().value_or("");
    order.surplus = json["surplus"].surplus();
    order.lines = read_order_lines(json);
    order.document = document_text(payload);
    return order;
}

Cancel read_cancel(JsonReader& json, Receipt& receipt) {
    receipt.order_id = json["order_id"].required().id();
    return {receipt.order_id.value_or("")};
}

StockSet read_stock_set(JsonReader& json, Receipt& receipt) {
    receipt.request_id = json["request_id"].required().id();
    StockSet request{receipt.request_id.value_or(""), json["material"].required().id().value_or("")};
    const Unit unit = json["unit"].unit().value_or(Unit::mm);
    std::unordered_set<std::string> ids;
    for (const JsonField& entry : json["stock"].required().items(1, limits::max_stock_entries)) {
        request.stock.push_back({.id = entry["id"].required().id().value_or(""),
                                 .length = entry["length"].required().length(unit).value_or(Length{}),
                                 .quantity = entry["quantity"].required().quantity(0).value_or(0),
                                 .cost = entry["cost"].cost()});
        note_unique(ids, request.stock.back().id, entry["id"]);
    }
    return request;
}

Progress read_progress(JsonReader& json, Unit unit, Receipt& receipt) {
    receipt.plan_id = json["plan_id"].required().whole(1, max_plan_id);
    Progress progress{.machine = receipt.machine.value_or(""),
                      .plan_id = receipt.plan_id.value_or(0),
                      .seq = json["seq"].required().quantity().value_or(0),
                      .done = json["done"].required().quantity(0).value_or(0)};
    for (const JsonField& entry : json["scrap"].items(0, limits::max_lines)) {
        // A PLC sends its whole array, the unused entries filled with zeros.
        if (const Count count = entry["count"].required().quantity(0).value_or(0); count > 0) {
            progress.scrap.push_back({entry["length"].required().length(unit).value_or(Length{}), count});
        }
    }
    return progress;
}

Command read_command(JsonReader& json, Receipt& receipt) {
    receipt.request_id = json["request_id"].required().id();
    const JsonField name = json["command"].required();
    const std::optional<std::string> word = name.id();
    const std::optional<Action> action = parse_action(ascii_lower(word.value_or("")));
    if (word && !action) {
        name.fail("invalid", in_quotes(*word) + " is not hold, resume, abort or complete");
    }
    const JsonField plan_id = json["plan_id"];
    if (action == Action::abort || action == Action::complete) {
        receipt.plan_id = plan_id.required().whole(1, max_plan_id);
    } else if (const PlanId id = plan_id.whole(0, max_plan_id).value_or(0); id > 0) {
        receipt.plan_id = id;
    }
    return {receipt.machine.value_or(""), receipt.request_id.value_or(""), action.value_or(Action::hold),
            receipt.plan_id};
}

/// Millimetres are the default everywhere, but in a shop that works in inches a bare 96 is seldom meant so.
void warn_of_assumed_unit(JsonReader& json, std::string_view list, Unit shop_unit, Receipt& receipt) {
    if (shop_unit == Unit::mm || !json.faults().empty() || json["unit"].present()) {
        return;
    }
    const std::vector<JsonField> entries = json[list].items(0, max_json_values);
    const auto is_bare = [](const JsonField& entry) {
        const char last = trimmed(entry["length"].raw()->text).back();
        return last >= '0' && last <= '9';
    };
    if (std::any_of(entries.begin(), entries.end(), is_bare)) {
        receipt.warnings.push_back(
            {"assumed_unit", "unit",
             "is missing, so lengths are in mm, though the shop works in " + std::string{unit_name(shop_unit)}});
    }
}

std::string machine_in_topic(const Route& route) {
    try {
        return parse_id(route.machine);
    } catch (const InputError& error) {
        throw InputError{error.faults().front().code, "", std::string{"the topic's machine id "} + error.what()};
    }
}

void read_request(const Route& route, std::string_view payload, Unit shop_unit, DecodedRequest& decoded) {
    Receipt& receipt = decoded.receipt;
    if (route.kind == RequestKind::progress || route.kind == RequestKind::command) {
        receipt.machine = machine_in_topic(route);
    }
    JsonReader json{payload};
    // Any sender may add one, to tell its receipt from another's.
    if (route.kind != RequestKind::stock && route.kind != RequestKind::command) {
        receipt.request_id = json["request_id"].id();
    }
    json["$schema"];
    switch (route.kind) {
        case RequestKind::order:
            decoded.request = read_order(json, payload, receipt);
            warn_of_assumed_unit(json, "lines", shop_unit, receipt);
            break;
        case RequestKind::cancel:
            decoded.request = read_cancel(json, receipt);
            break;
        case RequestKind::stock:
            decoded.request = read_stock_set(json, receipt);
            warn_of_assumed_unit(json, "stock", shop_unit, receipt);
            break;
        case RequestKind::progress:
            decoded.request = read_progress(json, shop_unit, receipt);
            break;
        case RequestKind::command:
            decoded.request = read_command(json, receipt);
            break;
    }
    if (route.kind != RequestKind::progress) {
        for (const UnknownKey& unknown : json.unknown_keys()) {
            receipt.warnings.push_back(unknown.fault());
        }
    }
    json.throw_faults();
}

template <class Value>
void keep_echo(std::optional<Value>& id, const std::optional<Value>& read) {
    if (read) {
        id = read;
    }
}

}  // namespace

DecodedRequest decode_request(const Route& route, std::string_view payload, Unit shop_unit) {
    DecodedRequest decoded;
    decoded.receipt.request = route.request;
    try {
        read_request(route, payload, shop_unit, decoded);
    } catch (const InputError& error) {
        decoded.request = std::monostate{};
        decoded.receipt.result = Result::rejected;
        decoded.receipt.errors = error.faults();
        salvage_ids(route.kind, payload, decoded.receipt);
    }
    return decoded;
}

Receipt DecodedRequest::answer(Receipt verdict) const {
    verdict.request = receipt.request;
    keep_echo(verdict.order_id, receipt.order_id);
    keep_echo(verdict.revision, receipt.revision);
    keep_echo(verdict.request_id, receipt.request_id);
    keep_echo(verdict.machine, receipt.machine);
    keep_echo(verdict.plan_id, receipt.plan_id);
    verdict.warnings.insert(verdict.warnings.end(), receipt.warnings.begin(), receipt.warnings.end());
    return verdict;
}

}  // namespace cutplan
