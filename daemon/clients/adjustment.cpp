#include "daemon/clients/adjustment.hpp"

#include "adapters/json/writer.hpp"
#include "core/model/input_error.hpp"

namespace cutplan {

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
    for (const auto& [key, text] : entry) {
        json.field(key, key == "change" && text.starts_with('+') ? text.substr(1) : text);
    }
    return {"", parse_json(json.end_object().end_array().end_object().take())};
}

}  // namespace cutplan
