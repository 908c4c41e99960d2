#include "adapters/http/list_upload.hpp"

#include "adapters/config/config.hpp"
#include "adapters/config/list_tables.hpp"
#include "adapters/cutlist/order_list.hpp"
#include "adapters/http/replies.hpp"
#include "adapters/json/reader.hpp"
#include "adapters/json/writer.hpp"
#include "core/model/limits.hpp"

namespace cutplan::http {
namespace {

RequestOptions given_options(const std::string& settings) {
    constexpr std::size_t most_settings = 200;
    RequestOptions options;
    JsonReader json{settings.empty() ? "[]" : settings};
    for (const JsonField& entry : json.root().items(0, most_settings)) {
        const ListSetting setting{entry["name"].required().id().value_or(""),
                                  entry["value"].required().text().value_or("")};
        json.throw_faults();
        read_at(setting.name, [&] { apply_setting(options, setting); });
    }
    json.throw_faults();
    return options;
}

std::vector<InputFile> listed_files(std::string_view body) {
    const std::string index{body.substr(0, body.find('\n'))};
    body.remove_prefix(std::min(body.size(), index.size() + 1));
    JsonReader json{index};
    std::vector<InputFile> files;
    for (const JsonField& entry : json.root().items(1, limits::max_lines)) {
        const auto size = static_cast<std::size_t>(entry["size"].required().whole(0, std::ssize(body)).value_or(0));
        files.push_back({entry["name"].required().text().value_or(""), std::string{body.substr(0, size)}});
        body.remove_prefix(size);
    }
    json.throw_faults();
    return files;
}

}  // namespace

Reply read_list(const Target& target, std::string bytes, const PageSettings& settings) {
    if (bytes.empty()) {
        throw InputError{"missing", "", "The file is empty."};
    }
    InputFile file{target.text("name").empty() ? "list" : target.text("name")};
    if (target.parameters.contains("several")) {
        file.parts = listed_files(bytes);
    } else {
        file.bytes = std::move(bytes);
    }
    const RequestOptions options = request_options({.shop = settings.shop, .lists = settings.lists},
                                                   target.text("reading"), given_options(target.text("settings")));
    return reply_as("json", orders_json(read_orders(file, options)));
}

Reply readings_reply(const ListSettings& lists) {
    JsonWriter json;
    json.begin_array();
    for (const auto& reading : lists.readings) {
        json.value(reading.first);
    }
    return reply_as("json", json.end_array().take());
}

}  // namespace cutplan::http
