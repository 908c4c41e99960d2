#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/problem.hpp"

namespace cutplan {

struct MachineSettings {
    std::string id{};
    /// Names of materials. One that ends in `*` stands for every material that starts with the rest of it.
    std::vector<std::string> materials{"*"};
    Machine limits{};
    /// False: the controller only listens, and a released plan counts as cut.
    bool feedback = true;

    [[nodiscard]] bool cuts(std::string_view material) const;
};

/// A length that never runs out.
struct StandardStock {
    std::string material{};
    Length length{};
    /// Empty: `standard-` and the length in the shop's unit.
    std::string id{};
    /// Absent: the length in the shop's unit.
    std::optional<Cost> cost{};
};

struct ShopSettings {
    Unit unit = Unit::mm;
    std::vector<MachineSettings> machines{};
    std::vector<StandardStock> stock{};
    /// For orders that state none.
    Surplus surplus{};
    /// How long a finished order's status stays published.
    std::chrono::milliseconds status_retention = std::chrono::days{7};
    /// A draft takes no further order once it has this many lines. It bounds planning time, and how long an urgent
    /// order can wait behind a released plan.
    std::size_t draft_lines = 250;

    [[nodiscard]] const MachineSettings* machine(std::string_view id) const;
    [[nodiscard]] std::vector<Stock> standard_stock(std::string_view material) const;
};

}  // namespace cutplan
