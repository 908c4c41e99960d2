#include <algorithm>

#include "adapters/json/encoding.hpp"
#include "adapters/json/reader.hpp"
#include "adapters/messages/echoed_ids.hpp"
#include "adapters/messages/floor_readers.hpp"
#include "adapters/messages/order_reader.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// The stored document is always UTF-8.
std::string document_text(std::string_view payload) {
    const std::optional<std::string> encoding = wide_encoding_of(payload);
    return std::string{without_byte_order_mark(encoding ? to_utf8(payload, *encoding) : payload)};
}

Order read_submitted_order(JsonReader& json, std::string_view payload, const TimeZone& zone, Receipt& receipt) {
    Order order = read_order(json.root(), Unit::mm, zone);
    order.document = document_text(payload);
    if (!order.id.empty()) {
        receipt.order_id = order.id;
    }
    const auto is_revision = [](const Fault& fault) { return fault.path == "revision"; };
    if (std::none_of(json.faults().begin(), json.faults().end(), is_revision)) {
        receipt.revision = order.revision;
    }
    return order;
}

Quote read_quote(JsonReader& json, const TimeZone& zone, Receipt& receipt) {
    receipt.request_id = json["request_id"].required().id();
    Quote quote{receipt.request_id.value_or(""), read_quoted_order(json.root(), Unit::mm, zone)};
    if (quote.order.id.empty()) {
        quote.order.id = "quote " + quote.request_id;
        quote.names_order = false;
    } else {
        receipt.order_id = quote.order.id;
    }
    return quote;
}

Cancel read_cancel(JsonReader& json, Receipt& receipt) {
    receipt.order_id = json["order_id"].required().id();
    return {receipt.order_id.value_or("")};
}

/// Millimetres are the default everywhere, but in a shop that works in inches a bare 96 is seldom meant so.
void warn_of_assumed_unit(JsonReader& json, std::string_view list, Unit shop_unit, Receipt& receipt) {
    if (shop_unit == Unit::mm || !json.faults().empty() || json["unit"].present()) {
        return;
    }
    const std::vector<JsonField> entries = json[list].items(0, max_json_values);
    const auto is_bare = [](const JsonField& entry) {
        const char last = entry["length"].present() ? trimmed(entry["length"].raw()->text).back() : ' ';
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

void read_request(const Route& route, std::string_view payload, Unit shop_unit, const TimeZone& zone,
                  DecodedRequest& decoded) {
    Receipt& receipt = decoded.receipt;
    if (route.kind == RequestKind::progress || route.kind == RequestKind::command) {
        receipt.machine = machine_in_topic(route);
    }
    JsonReader json{payload};
    // Any sender may add one, to tell its receipt from another's.
    if (route.kind == RequestKind::order || route.kind == RequestKind::cancel || route.kind == RequestKind::progress) {
        receipt.request_id = json["request_id"].id();
    }
    json["$schema"];
    switch (route.kind) {
        case RequestKind::order:
            decoded.request = read_submitted_order(json, payload, zone, receipt);
            warn_of_assumed_unit(json, "lines", shop_unit, receipt);
            break;
        case RequestKind::quote:
            decoded.request = read_quote(json, zone, receipt);
            warn_of_assumed_unit(json, "lines", shop_unit, receipt);
            break;
        case RequestKind::cancel:
            decoded.request = read_cancel(json, receipt);
            break;
        case RequestKind::stock:
            decoded.request = read_stock_set(json, receipt);
            warn_of_assumed_unit(json, "stock", shop_unit, receipt);
            break;
        case RequestKind::adjust:
            decoded.request = read_stock_adjust(json, receipt);
            warn_of_assumed_unit(json, "stock", shop_unit, receipt);
            break;
        case RequestKind::progress:
            decoded.request = read_progress(json, shop_unit, receipt);
            break;
        case RequestKind::command:
            decoded.request = read_command(json, shop_unit, receipt);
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

DecodedRequest decode_request(const Route& route, std::string_view payload, Unit shop_unit, const TimeZone& zone) {
    DecodedRequest decoded;
    decoded.receipt.request = route.request;
    try {
        read_request(route, payload, shop_unit, zone, decoded);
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
