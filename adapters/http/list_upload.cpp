#include "adapters/http/list_upload.hpp"

#include "adapters/cutlist/order_list.hpp"
#include "adapters/http/replies.hpp"
#include "adapters/json/reader.hpp"

namespace cutplan::http {
namespace {

void apply_settings(RequestOptions& options, const std::string& settings) {
    constexpr std::size_t most_settings = 200;
    JsonReader json{settings};
    for (const JsonField& entry : json.root().items(0, most_settings)) {
        const ListSetting setting{entry["name"].required().id().value_or(""),
                                  entry["value"].required().text().value_or("")};
        json.throw_faults();
        read_at(setting.name, [&] { apply_setting(options, setting); });
    }
    json.throw_faults();
}

}  // namespace

Reply read_list(const Target& target, std::string bytes, const ShopSettings& shop) {
    if (bytes.empty()) {
        throw InputError{"missing", "", "The file is empty."};
    }
    RequestOptions options{.shop_unit = shop.unit};
    for (const StandardStock& stock : shop.stock) {
        options.shop_materials.insert(stock.material);
    }
    if (const std::string settings = target.text("settings"); !settings.empty()) {
        apply_settings(options, settings);
    }
    const std::string name = target.text("name");
    return reply_as("json", orders_json(read_orders({name.empty() ? "list" : name, std::move(bytes)}, options)));
}

}  // namespace cutplan::http
