#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/config/config.hpp"
#include "adapters/cutlist/order_list.hpp"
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
    ReadingFlags reading{};
};

/// The requests in JSON files and lists, by `read_orders` or `read_stock`. Says how each list was read: in short on
/// standard error, or for --explain in full on standard output, and then gives none. Throws InputError with the
/// doubts of all files.
std::vector<RequestDocument> read_request_files(const std::vector<std::string>& paths, decltype(read_orders) read,
                                                const FileFlags& flags, const Config& config);

}  // namespace cutplan
