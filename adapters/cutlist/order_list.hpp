#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "adapters/cutlist/account.hpp"
#include "adapters/cutlist/input_file.hpp"
#include "adapters/json/value.hpp"

// From a file to the requests that it stands for. Every way into the shop that takes files uses this.
namespace cutplan {

struct RequestOptions {
    CutListOptions list{};
    /// For lines that name none.
    std::string material{};
    /// Keys of an order, such as `order_id` or `due`, in place of the file's.
    std::map<std::string, std::string> order_keys{};
    /// The same, for orders that lack them.
    std::map<std::string, std::string> order_defaults{};
    /// Where it is not millimetres, a list that names no unit is asked about.
    Unit shop_unit = Unit::mm;
    /// The materials that the configuration names. One of them keeps its name, though a list adds a section to it.
    std::set<std::string> shop_materials{};
    /// Whether DSTV files are an order for each file or archive, named after it. They come one by one, and a job's
    /// second would else be another order with the id of the first.
    bool part_files_are_orders = false;
    /// Follows the file's name in the id of an order that is named after it.
    std::string name_suffix{};
};

struct FileRequests {
    /// As their topic takes them. Empty while the account has a doubt.
    std::vector<JsonValue> requests{};
    ListAccount account{};
};

/// Also takes `material` and the keys of an order, by the names of `submit`'s flags. Throws InputError.
void apply_setting(RequestOptions& options, const ListSetting& setting);

/// The orders in a cut list or a JSON file. Whatever is wrong with the file is a doubt of the account. An order that
/// the list gives no id is named after the file. A `due` has no offset unless the list gives one, so it is meant in
/// the shop's time zone.
FileRequests read_orders(const InputFile& file, const RequestOptions& options);
/// Likewise, with one `stock/set` for each material. Those of a list have no `request_id` yet.
FileRequests read_stock(const InputFile& file, const RequestOptions& options);

/// `{"orders": [...], "account": {...}}`
std::string orders_json(const FileRequests& read);

/// Adds a key to a request, or replaces it.
void set_key(JsonValue& request, const std::string& key, const std::string& text);
bool has_value(const JsonValue& request, std::string_view key);

}  // namespace cutplan
