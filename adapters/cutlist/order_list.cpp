#include "adapters/cutlist/order_list.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "adapters/cutlist/cut_list.hpp"
#include "adapters/cutlist/table/length_column.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/json/ends_fields.hpp"
#include "adapters/json/writer.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

using Rows = std::vector<const CutListRow*>;

void ask_at(ListAccount& account, const CutListRow& row, Doubt doubt) {
    doubt.row = row.row;
    doubt.place = "row " + std::to_string(row.row);
    account.doubts.push_back(std::move(doubt));
}

/// One request, or an array of them. The options only fill their gaps.
FileRequests read_json_requests(const InputFile& file, const RequestOptions& options) {
    FileRequests read{.account = {.source = file.name, .format = "JSON"}};
    try {
        const DecodedText decoded = decode_text(file.bytes, options.list.encoding);
        if (decoded.guessed) {
            read.account.warnings.push_back({"encoding", file.name, guess_warning(decoded)});
        }
        JsonValue root = parse_json(decoded.text, limits::max_file_bytes);
        if (root.kind == JsonValue::Kind::array && !root.children.empty()) {
            read.requests = std::move(root.children);
        } else {
            read.requests.push_back(std::move(root));
        }
    } catch (const InputError& error) {
        read.account.doubts.push_back({.code = error.faults().front().code, .question = error.what()});
    }
    for (JsonValue& request : read.requests) {
        if (!options.material.empty() && !has_value(request, "material")) {
            set_key(request, "material", options.material);
        }
        if (options.list.unit && !has_value(request, "unit")) {
            set_key(request, "unit", std::string{unit_name(*options.list.unit)});
        }
    }
    return read;
}

/// The shop pools the rows of all lists by this name, so it has the section even where this list has only one.
std::string shop_material(const CutListRow& row, const CutList& list, const RequestOptions& options) {
    if (row.material.empty()) {
        return options.material;
    }
    const std::string name = list.names_materials ? row.material : joined(options.material, row.material);
    const std::vector<std::string> said = name_parts(name);
    const std::vector<std::string> more = name_parts(row.section);
    const bool is_whole = options.shop_materials.contains(name) || !stock_words(name).size.empty() ||
                          std::includes(said.begin(), said.end(), more.begin(), more.end());
    return is_whole ? name : joined(name, row.section);
}

/// Every row of the result has a material, unless there is a doubt.
CutList read_shop_list(const InputFile& file, const RequestOptions& options, ListPurpose purpose) {
    purpose.has_default_material = !options.material.empty();
    CutList list = read_cut_list(file, options.list, purpose);
    if (list.assumes_mm && options.shop_unit != Unit::mm) {
        list.account.doubts.push_back(
            {.question = "names no unit, and the shop works in " + std::string{unit_name(options.shop_unit)},
             .choices = unit_choices({options.shop_unit, Unit::mm})});
    } else {
        doubt_assumed_millimetres(list, std::nullopt);
    }
    std::map<std::pair<std::string, std::string>, std::string> names;
    bool asked = !list.account.doubts.empty();
    for (CutListRow& row : list.rows) {
        const auto [name, is_new] = names.try_emplace({row.material, row.section});
        row.material = name->second = is_new ? shop_material(row, list, options) : name->second;
        if (row.material.empty() && !std::exchange(asked, true)) {
            ask_at(list.account, row, {.code = "no_material", .question = "names no material"});
        }
    }
    count_materials(list);
    return list;
}

/// In the order in which each key first stands.
std::vector<Rows> grouped_by(const std::vector<CutListRow>& rows, std::string CutListRow::*key) {
    std::vector<Rows> groups;
    std::map<std::string_view, std::size_t> places;
    for (const CutListRow& row : rows) {
        const std::size_t place = places.try_emplace(row.*key, groups.size()).first->second;
        groups.resize(places.size());
        groups[place].push_back(&row);
    }
    return groups;
}

/// An order has one of each, so it takes the most pressing of its rows'.
void write_terms(JsonWriter& json, const Rows& rows, ListAccount& account) {
    std::set<std::string> dues;
    std::set<std::int64_t> priorities;
    std::set<std::string> customers;
    for (const CutListRow* row : rows) {
        dues.insert(row->due);
        customers.insert(row->customer);
        if (row->priority) {
            priorities.insert(*row->priority);
        }
    }
    dues.erase("");
    customers.erase("");
    if (dues.size() > 1 || priorities.size() > 1 || customers.size() > 1) {
        account.warnings.push_back({"order", account.source + " row " + std::to_string(rows.front()->row),
                                    "its order's rows differ in due date, priority or customer; it gets the earliest, "
                                    "the highest and the first by name"});
    }
    json.field_if_any("due", dues.empty() ? "" : *dues.begin());
    if (!priorities.empty() && *priorities.rbegin() != 0) {
        json.field("priority", *priorities.rbegin());
    }
    json.field_if_any("customer", customers.empty() ? "" : *customers.begin());
}

JsonValue order_of(const std::string& id, const Rows& rows, CutList& list) {
    const bool one_material = std::all_of(
        rows.begin(), rows.end(), [&](const CutListRow* row) { return row->material == rows.front()->material; });
    JsonWriter json;
    json.begin_object().field("order_id", id).field("revision", 1);
    json.field_if_any("material", one_material ? rows.front()->material : "").field("unit", list.unit);
    write_terms(json, rows, list.account);
    json.key("lines").begin_array();
    std::set<std::string> ids;
    for (const CutListRow* row : rows) {
        std::string line = row->has_own_id ? row->id : std::to_string(ids.size() + 1);
        while (!ids.insert(line).second) {
            line += "#" + std::to_string(ids.size() + 1);
        }
        json.begin_object()
            .field("id", line)
            .field("length", row->length, list.unit)
            .field("quantity", row->quantity.value_or(0));
        for (const auto& [key, count] :
             {std::pair{"max_quantity", row->max_quantity}, {"min_quantity", row->min_quantity}}) {
            if (count) {
                json.field(key, *count);
            }
        }
        if (!row->ends.square()) {
            write_ends(json, row->ends);
            write_profile(json, row->profile, list.unit);
        }
        json.field_if_any("material", one_material ? "" : row->material).field_if_any("label", row->label).end_object();
    }
    return parse_json(json.end_array().end_object().take(), limits::max_file_bytes);
}

FileRequests read_listed_orders(const InputFile& file, const RequestOptions& options) {
    ListPurpose purpose{.as_orders = true};
    for (const Field field : {Field::due, Field::priority, Field::customer}) {
        if (options.order_keys.contains(field_name(field))) {
            purpose.overridden.insert(field);
        }
    }
    CutList list = read_shop_list(file, options, purpose);
    const bool named = options.order_keys.contains("order_id");
    const std::string stem =
        file.name == "standard input" ? "" : std::filesystem::path{file.name}.stem().string() + options.name_suffix;
    for (CutListRow& row : list.rows) {
        if (list.is_of_part_files && (named || options.part_files_are_orders)) {
            row.order = named ? "" : joined(row.order, stem, "/");
        } else if (list.is_of_part_files && row.order.empty()) {
            row.order = stem;
        }
    }
    FileRequests read;
    const std::vector<Rows> groups = grouped_by(list.rows, &CutListRow::order);
    for (const Rows& rows : groups) {
        const std::string& id = rows.front()->order;
        if (id.empty() && groups.size() > 1) {
            ask_at(list.account, *rows.front(),
                   {.code = "missing",
                    .question = "names no order, though other rows do",
                    .choices = {{"if it is that of the row above", {{"blanks", "above"}}}}});
        } else if (id.empty() && stem.empty() && !named) {
            list.account.doubts.push_back({.code = "no_order", .question = "names no order"});
        } else if (list.account.doubts.empty()) {
            read.requests.push_back(order_of(id.empty() ? stem : id, rows, list));
        }
    }
    read.account = std::move(list.account);
    return read;
}

/// Stock without an id goes by its length and heat, so that the next count sets the same stock whatever its rows'
/// order.
JsonValue stock_of(const Rows& rows, CutList& list) {
    std::vector<CutListRow> entries;
    std::map<std::string, std::size_t> places;
    for (const CutListRow* row : rows) {
        const std::string id =
            row->has_own_id ? row->id : joined(decimal_text(row->length, Unit::mm) + "mm", row->heat, "-");
        const auto [place, is_new] = places.try_emplace(id, entries.size());
        if (is_new) {
            entries.push_back(*row);
            entries.back().id = id;
            continue;
        }
        CutListRow& entry = entries[place->second];
        if (entry.cost != row->cost && list.account.doubts.empty()) {
            ask_at(list.account, *row,
                   {.question = "has an earlier row's length at another cost; tell them apart with an id column"});
        }
        entry.quantity = entry.quantity.value_or(0) + row->quantity.value_or(0);
        if (entry.location.find(row->location) == std::string::npos &&
            entry.location.size() + row->location.size() + 2 <= limits::max_id_bytes) {
            entry.location = joined(entry.location, row->location, ", ");
        }
    }
    JsonWriter json;
    json.begin_object()
        .field("request_id", "")
        .field("material", rows.front()->material)
        .field("unit", list.unit)
        .key("stock")
        .begin_array();
    for (const CutListRow& entry : entries) {
        json.begin_object()
            .field("id", entry.id)
            .field("length", entry.length, list.unit)
            .field("quantity", entry.quantity.value_or(0));
        if (entry.cost) {
            json.field("cost", *entry.cost);
        }
        json.field_if_any("heat", entry.heat).field_if_any("location", entry.location).end_object();
    }
    return parse_json(json.end_array().end_object().take(), limits::max_file_bytes);
}

FileRequests unless_in_doubt(FileRequests read) {
    if (!read.account.doubts.empty()) {
        read.requests.clear();
    }
    return read;
}

}  // namespace

void apply_setting(RequestOptions& options, const ListSetting& setting) {
    std::string key = setting.name;
    std::replace(key.begin(), key.end(), '-', '_');
    if (key == "material") {
        options.material = setting.value;
    } else if (is_among(key,
                        "order_id revision due not_before late_cost shortfall priority customer machine surplus")) {
        options.order_keys[key] = setting.value;
    } else {
        apply_setting(options.list, setting);
    }
}

FileRequests read_orders(const InputFile& file, const RequestOptions& options) {
    FileRequests read = is_json(file) ? read_json_requests(file, options) : read_listed_orders(file, options);
    if (options.order_keys.contains("order_id") && read.requests.size() > 1) {
        read.account.doubts.push_back(
            {.code = "invalid", .place = "--order-id", .question = "is for one order, and the file holds several"});
    }
    for (JsonValue& request : read.requests) {
        for (const auto& [key, text] : options.order_keys) {
            set_key(request, key, text);
        }
        for (const auto& [key, text] : options.order_defaults) {
            if (!has_value(request, key)) {
                set_key(request, key, text);
            }
        }
    }
    return unless_in_doubt(std::move(read));
}

FileRequests read_stock(const InputFile& file, const RequestOptions& options) {
    if (is_json(file)) {
        return read_json_requests(file, options);
    }
    CutList list = read_shop_list(file, options, {.kind = ListOf::stock, .may_be_unlimited = false});
    FileRequests read;
    for (const Rows& rows : grouped_by(list.rows, &CutListRow::material)) {
        read.requests.push_back(stock_of(rows, list));
    }
    read.account = std::move(list.account);
    return unless_in_doubt(std::move(read));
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

bool has_value(const JsonValue& request, std::string_view key) {
    const JsonValue* value = request.find(key);
    return value != nullptr && value->kind != JsonValue::Kind::null &&
           (value->kind != JsonValue::Kind::string || !trimmed(value->text).empty());
}

void set_key(JsonValue& request, const std::string& key, const std::string& text) {
    if (request.kind != JsonValue::Kind::object) {
        return;
    }
    const std::string whole = text.substr(0, key == "late_cost" ? text.find('.') : text.size());
    const bool number = is_among(key, "revision priority late_cost") &&
                        whole == std::to_string(std::strtoll(whole.c_str(), nullptr, 10)) &&
                        (whole == text || is_all_digits(text.substr(whole.size() + 1)));
    const JsonValue value{.kind = number ? JsonValue::Kind::number : JsonValue::Kind::string, .key = key, .text = text};
    const auto old = std::find_if(request.children.begin(), request.children.end(),
                                  [&](const JsonValue& member) { return member.key == key; });
    (old == request.children.end() ? request.children.emplace_back() : *old) = value;
}

}  // namespace cutplan
