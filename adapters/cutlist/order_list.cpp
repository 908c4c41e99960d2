#include "adapters/cutlist/order_list.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "adapters/cutlist/cut_list.hpp"
#include "adapters/json/writer.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {

void apply_setting(RequestOptions& options, const ListSetting& setting) {
    std::string key = setting.name;
    std::replace(key.begin(), key.end(), '-', '_');
    if (key == "material") {
        options.material = setting.value;
    } else if (std::set<std::string>{"order_id", "revision", "due", "priority", "customer", "machine", "surplus"}
                   .contains(key)) {
        options.order_keys[key] = setting.value;
    } else {
        apply_setting(options.list, setting);
    }
}

FileRequests read_orders(const InputFile& file, const RequestOptions& options) {
    FileRequests read{.account = {.source = file.name}};
    try {
        const CutList list = read_cut_list(file, options.list);
        read.account.warnings = list.warnings;
        std::map<std::string, std::vector<CutListRow>> orders;
        for (const CutListRow& row : list.rows) {
            orders[row.order.empty() ? std::filesystem::path{file.name}.stem().string() : row.order].push_back(row);
        }
        for (const auto& [id, rows] : orders) {
            JsonWriter json;
            json.begin_object().field("order_id", id).field("unit", list.unit).key("lines").begin_array();
            for (const CutListRow& row : rows) {
                json.begin_object().field("id", row.id).field("length", row.length, list.unit);
                json.field("quantity", row.quantity.value_or(1)).field_if_any("label", row.label);
                json.field_if_any("material", row.material.empty() ? options.material : row.material).end_object();
            }
            read.requests.push_back(parse_json(json.end_array().end_object().take(), limits::max_file_bytes));
            for (const auto& [key, text] : options.order_keys) {
                set_key(read.requests.back(), key, text);
            }
        }
    } catch (const InputError& error) {
        read.account.doubts.push_back({.question = error.what()});
    }
    return read;
}

std::string orders_json(const FileRequests& read) {
    JsonWriter json;
    json.begin_object().key("orders").begin_array();
    for (const JsonValue& order : read.requests) {
        json.value(order);
    }
    write_account(json.end_array().key("account"), read.account);
    return json.end_object().take();
}

void set_key(JsonValue& request, const std::string& key, const std::string& text) {
    if (request.kind != JsonValue::Kind::object) {
        return;
    }
    const bool number =
        (key == "revision" || key == "priority") && text == std::to_string(std::strtoll(text.c_str(), nullptr, 10));
    const JsonValue value{.kind = number ? JsonValue::Kind::number : JsonValue::Kind::string, .key = key, .text = text};
    const auto old = std::find_if(request.children.begin(), request.children.end(),
                                  [&](const JsonValue& member) { return member.key == key; });
    (old == request.children.end() ? request.children.emplace_back() : *old) = value;
}

}  // namespace cutplan
