#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/cutlist/cut_list.hpp"
#include "adapters/json/value.hpp"
#include "adapters/messages/topics.hpp"
#include "core/shop/receipt.hpp"

// From what the user gives a command to the requests that it sends.
namespace cutplan {

/// A request before it is checked.
struct RequestDocument {
    /// Its file, for messages; empty if it has none.
    std::string source{};
    JsonValue json{};
    /// Whether its `request_id` is the user's own.
    [[nodiscard]] bool has_request_id() const;
    /// Adds or replaces a key.
    void set(const std::string& key, const std::string& text);
};

/// A request that has been read as the daemon will read it.
struct Outgoing {
    std::string source{};
    std::string topic{};
    std::string payload{};
    /// The ids that its receipt will have, or its rejection.
    Receipt expected{};
};

Outgoing make_outgoing(const RequestDocument& document, const Topics& topics, const std::string& topic);

std::string new_request_id();

struct FileFlags {
    CutListOptions list{};
    std::string material{};
    /// An order's keys, by their names in the message.
    std::map<std::string, std::string> order_keys{};
};

/// The orders in a JSON file or a cut list, which can hold several. Throws InputError.
std::vector<RequestDocument> read_order_file(const std::string& path, const FileFlags& flags, Unit shop_unit);
/// One request for each material. Throws InputError.
std::vector<RequestDocument> read_stock_file(const std::string& path, const FileFlags& flags, Unit shop_unit);

}  // namespace cutplan
