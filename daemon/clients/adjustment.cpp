#include "daemon/clients/adjustment.hpp"

#include "adapters/json/writer.hpp"
#include "core/model/length_text.hpp"
#include "daemon/clients/flags.hpp"

namespace cutplan {
namespace {

Count parse_change(std::string_view text) {
    return parse_whole(text.substr(text.starts_with('+') ? 1 : 0), -limits::max_quantity, limits::max_quantity);
}

}  // namespace

void quantities_to_changes(RequestDocument& document) {
    for (JsonValue& member : document.json.children) {
        for (JsonValue& entry : member.children) {
            for (JsonValue& field : entry.children) {
                if (member.key == "stock" && field.key == "quantity" && entry.find("change") == nullptr) {
                    field.key = "change";
                }
            }
        }
    }
}

RequestDocument one_change(const std::string& material, Unit unit, const std::map<std::string, std::string>& entry) {
    if (material.empty() || !entry.contains("id") || !entry.contains("change")) {
        throw InputError{"missing", "", "give a file, or all of --material, --id and --change"};
    }
    JsonWriter json;
    json.begin_object().field("material", material).field("unit", unit).key("stock").begin_array().begin_object();
    for (const auto& flag : entry) {
        const std::string& key = flag.first;
        const std::string& text = flag.second;
        if (key == "change") {
            json.field(key, parse_flag("--change", [&] { return parse_change(text); }));
        } else if (key == "cost") {
            json.field(key, parse_flag("--cost", [&] { return parse_cost(text); }));
        } else {
            json.field(key, text);
        }
    }
    return {"", parse_json(json.end_object().end_array().end_object().take())};
}

}  // namespace cutplan
