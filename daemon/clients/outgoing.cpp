#include "daemon/clients/outgoing.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <random>

#include "adapters/json/writer.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"
#include "daemon/clients/link.hpp"

namespace cutplan {
namespace {

bool has_value(const JsonValue& object, std::string_view key) {
    const JsonValue* value = object.find(key);
    return value != nullptr && value->kind != JsonValue::Kind::null &&
           (value->kind != JsonValue::Kind::string || !trimmed(value->text).empty());
}

bool is_plain_integer(const std::string& text) {
    return text == std::to_string(std::strtoll(text.c_str(), nullptr, 10));
}

void show_warnings(const std::vector<Fault>& warnings) {
    for (const Fault& warning : warnings) {
        tell_user("warning: " + (warning.path.empty() ? "" : warning.path + ": ") + warning.message);
    }
}

JsonValue parse_file(const InputFile& file, const std::string& encoding) {
    std::vector<Fault> warnings;
    const std::string text = decoded_text(file, encoding, warnings);
    show_warnings(warnings);
    try {
        return parse_json(text, limits::max_file_bytes);
    } catch (const InputError& error) {
        throw InputError{error.faults().front().code, file.name, error.what()};
    }
}

/// One request, or an array of them.
std::vector<RequestDocument> read_json_requests(const InputFile& file, const FileFlags& flags) {
    JsonValue root = parse_file(file, flags.list.encoding);
    std::vector<RequestDocument> documents;
    if (root.kind == JsonValue::Kind::array && !root.children.empty()) {
        for (JsonValue& item : root.children) {
            documents.push_back({file.name + "[" + std::to_string(documents.size()) + "]", std::move(item)});
        }
    } else {
        documents.push_back({file.name, std::move(root)});
    }
    for (RequestDocument& document : documents) {
        if (!flags.material.empty()) {
            document.set("material", flags.material);
        }
        if (flags.list.unit && !has_value(document.json, "unit")) {
            document.set("unit", std::string{unit_name(*flags.list.unit)});
        }
    }
    return documents;
}

std::string row_place(const InputFile& file, const CutListRow& row) {
    return file.name + " row " + std::to_string(row.row);
}

/// Every row of the result has a material.
CutList read_rows(const InputFile& file, const FileFlags& flags, Unit shop_unit, ListOf kind) {
    CutList list = read_cut_list(file, flags.list, kind);
    if (list.assumes_mm && shop_unit != Unit::mm) {
        throw InputError{"ambiguous", file.name,
                         "names no unit, and the shop works in " + std::string{unit_name(shop_unit)} +
                             "; say which is meant with --unit"};
    }
    show_warnings(list.warnings);
    for (CutListRow& row : list.rows) {
        if (row.material.empty() && flags.material.empty()) {
            throw InputError{"missing", row_place(file, row), "names no material; give one with --material"};
        }
        row.material = row.material.empty() ? flags.material : row.material;
    }
    return list;
}

/// In the order in which each key first stands.
std::vector<std::vector<CutListRow>> grouped_by(const std::vector<CutListRow>& rows, std::string CutListRow::*key) {
    std::vector<std::vector<CutListRow>> groups;
    std::map<std::string, std::size_t> places;
    for (const CutListRow& row : rows) {
        const std::size_t place = places.try_emplace(row.*key, groups.size()).first->second;
        groups.resize(places.size());
        groups[place].push_back(row);
    }
    return groups;
}

std::vector<RequestDocument> read_listed_orders(const InputFile& file, const std::string& fallback_id,
                                                const FileFlags& flags, Unit shop_unit) {
    const CutList list = read_rows(file, flags, shop_unit, ListOf::pieces);
    const auto groups = grouped_by(list.rows, &CutListRow::order);
    std::vector<RequestDocument> documents;
    for (const std::vector<CutListRow>& rows : groups) {
        if (rows.front().order.empty() && groups.size() > 1) {
            throw InputError{"missing", row_place(file, rows.front()), "names no order, though other rows do"};
        }
        Order order{.id = rows.front().order.empty() ? fallback_id : rows.front().order};
        for (const CutListRow& row : rows) {
            order.lines.push_back({row.has_own_id ? row.id : std::to_string(order.lines.size() + 1), row.material,
                                   row.length, row.quantity.value_or(0), row.max_quantity, row.label});
        }
        documents.push_back({file.name, parse_json(encode_order(order, list.unit), limits::max_file_bytes)});
    }
    return documents;
}

/// Stock without an id goes by its length, so that the next count sets the same stock whatever its rows' order.
StockSet stock_of(const InputFile& file, const std::vector<CutListRow>& rows) {
    StockSet request{.material = rows.front().material};
    std::map<std::string, std::size_t> places;
    for (const CutListRow& row : rows) {
        if (!row.quantity) {
            throw InputError{"missing", row_place(file, row),
                             "has no quantity; stock that never runs out belongs in the configuration"};
        }
        const std::string id = row.has_own_id ? row.id : decimal_text(row.length, Unit::mm) + "mm";
        const std::size_t place = places.try_emplace(id, places.size()).first->second;
        if (place == request.stock.size()) {
            request.stock.push_back({id, row.length, 0, row.cost});
        } else if (request.stock[place].cost != row.cost) {
            throw InputError{"ambiguous", row_place(file, row),
                             "has an earlier row's length at another cost; tell them apart with an id column"};
        }
        request.stock[place].quantity += *row.quantity;
    }
    return request;
}

}  // namespace

bool RequestDocument::has_request_id() const {
    return has_value(json, "request_id");
}

void RequestDocument::set(const std::string& key, const std::string& text) {
    if (json.kind != JsonValue::Kind::object) {
        return;
    }
    const bool number = (key == "revision" || key == "priority") && is_plain_integer(text);
    const JsonValue value{.kind = number ? JsonValue::Kind::number : JsonValue::Kind::string, .key = key, .text = text};
    const auto old = std::find_if(json.children.begin(), json.children.end(),
                                  [&](const JsonValue& member) { return member.key == key; });
    (old == json.children.end() ? json.children.emplace_back() : *old) = value;
}

Outgoing make_outgoing(const RequestDocument& document, const Topics& topics, const std::string& topic) {
    std::string payload = JsonWriter{}.value(document.json).take();
    Receipt expected = decode_request(topics.route(topic).value(), payload, Unit::mm).receipt;
    return {document.source, topic, std::move(payload), std::move(expected)};
}

std::string new_request_id() {
    std::random_device random;
    return "cli-" + hex_digits(random(), 8) + hex_digits(random(), 8) + hex_digits(random(), 8);
}

std::vector<RequestDocument> read_order_file(const std::string& path, const FileFlags& flags, Unit shop_unit) {
    const InputFile file = read_input_file(path);
    const bool named = flags.order_keys.contains("order_id");
    const std::string file_stem = path == "-" ? "" : std::filesystem::path{path}.stem().string();
    auto documents =
        is_json(file) ? read_json_requests(file, flags) : read_listed_orders(file, file_stem, flags, shop_unit);
    if (named && documents.size() > 1) {
        throw InputError{"invalid", "--order-id", "is for one order, and " + file.name + " holds several"};
    }
    for (RequestDocument& document : documents) {
        for (const auto& [key, text] : flags.order_keys) {
            document.set(key, text);
        }
        if (!is_json(file) && !has_value(document.json, "order_id")) {
            throw InputError{"missing", file.name, "names no order; give its id with --order-id"};
        }
    }
    return documents;
}

std::vector<RequestDocument> read_stock_file(const std::string& path, const FileFlags& flags, Unit shop_unit) {
    const InputFile file = read_input_file(path);
    if (is_json(file)) {
        return read_json_requests(file, flags);
    }
    const CutList list = read_rows(file, flags, shop_unit, ListOf::stock);
    std::vector<RequestDocument> documents;
    for (const std::vector<CutListRow>& rows : grouped_by(list.rows, &CutListRow::material)) {
        documents.push_back({file.name, parse_json(encode_stock(stock_of(file, rows), list.unit))});
    }
    return documents;
}

}  // namespace cutplan
