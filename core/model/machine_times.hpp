#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "core/model/length.hpp"
#include "core/model/time_zone.hpp"

namespace cutplan {

/// The most that one machine time may be.
inline constexpr Duration max_machine_time = std::chrono::seconds{10'000'000};

/// Reads a number of seconds, to the nearest millisecond. Throws InputError with an empty path.
Duration parse_machine_time(std::string_view text);

/// `each` so many times over. It stops growing at 30,000 years, so that sums of such times cannot overflow.
constexpr Duration times_over(Duration each, Count times) {
    constexpr Wide most = 1'000'000'000'000'000;
    return Duration{static_cast<Duration::rep>(std::min(Wide{each.count()} * times, most))};
}

/// How long a machine takes.
struct MachineTimes {
    /// For each stock piece.
    Duration load = std::chrono::seconds{30};
    /// For each piece.
    Duration cut = std::chrono::seconds{15};
    /// Before a run whose pattern is not that of the run before it, and before the first.
    Duration changeover = std::chrono::seconds{90};
    /// Added when the material differs from the one before.
    Duration material_change{};
    /// From one material to another, where that differs from `material_change`.
    std::map<std::pair<std::string, std::string>, Duration> material_changes{};

    friend bool operator==(const MachineTimes&, const MachineTimes&) = default;

    [[nodiscard]] Duration for_stock_piece(Count pieces) const { return load + times_over(cut, pieces); }

    /// An empty `from` is a machine with nothing on it.
    [[nodiscard]] Duration to_change_material(const std::string& from, const std::string& to) const {
        if (from.empty() || from == to) {
            return {};
        }
        const auto pair = material_changes.find({from, to});
        return pair == material_changes.end() ? material_change : pair->second;
    }
};

}  // namespace cutplan
