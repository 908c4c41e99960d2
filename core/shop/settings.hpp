#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/book.hpp"

namespace cutplan {

/// Which of a machine's times the configuration states. The others are fitted from its reports.
struct StatedTimes {
    bool load = false;
    bool cut = false;
    bool changeover = false;
    bool material_change = false;
};

struct MachineSettings {
    std::string id{};
    /// Names of materials. One that ends in `*` stands for every material that starts with the rest of it.
    std::vector<std::string> materials{"*"};
    Machine limits{.max_angle = Angle{}};
    /// False: the controller only listens, and a released plan counts as cut.
    bool feedback = true;
    MachineTimes times{};
    StatedTimes stated{};
    /// Its shifts, less the shop's closed days.
    Calendar calendar{};
    /// The most machine time in one plan. Absent: an hour, or no limit if the controller only listens.
    std::optional<Duration> release_ahead{};
    /// The controller stops a plan when it is asked to.
    bool recall = false;

    [[nodiscard]] bool cuts(std::string_view material) const { return names_material(materials, material); }
    /// Absent: no limit.
    [[nodiscard]] std::optional<Duration> longest_plan() const {
        return feedback ? release_ahead.value_or(std::chrono::hours{1}) : release_ahead;
    }
};

/// The machine with nothing on it, and with its times as configured.
BookMachine book_machine(const MachineSettings& machine);

/// A length that never runs out.
struct StandardStock {
    std::string material{};
    Length length{};
    /// Empty: `standard-` and the length in the shop's unit.
    std::string id{};
    /// Absent: the length in the shop's unit.
    std::optional<Cost> cost{};
    Profile profile{};
};

struct ShopSettings {
    Unit unit = Unit::mm;
    std::vector<MachineSettings> machines{};
    std::vector<StandardStock> stock{};
    /// For orders that state none.
    Surplus surplus{};
    /// How long a finished order's status stays published.
    std::chrono::milliseconds status_retention = std::chrono::days{7};
    TimeZone time_zone{};
    std::vector<std::chrono::local_days> closed_days{};

    [[nodiscard]] const MachineSettings* machine(std::string_view id) const;
    [[nodiscard]] std::vector<Stock> standard_stock(std::string_view material) const;
};

}  // namespace cutplan
