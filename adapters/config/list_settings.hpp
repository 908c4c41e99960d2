#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "adapters/cutlist/settings.hpp"

namespace cutplan {

/// A folder from which the daemon takes lists as orders.
struct DropSettings {
    std::filesystem::path folder{};
    /// The name of a saved reading, or empty.
    std::string reading{};
    /// How long a file must have stayed as it is.
    std::chrono::milliseconds settle_time{5000};
    /// If not empty, a list waits for a file of its name with this ending, such as `.ok`.
    std::string marker{};
    /// Whether the writer ends the last row of a text like any other, so that a list without that is cut short.
    bool last_line_ends = true;
    /// Whether an order that is named after its file gets the time too, for a writer that always uses one name.
    bool stamp_ids = false;

    friend bool operator==(const DropSettings&, const DropSettings&) = default;
};

struct ListSettings {
    /// By their names.
    std::map<std::string, std::vector<ListSetting>> readings{};
    std::vector<DropSettings> drops{};

    friend bool operator==(const ListSettings&, const ListSettings&) = default;
};

}  // namespace cutplan
