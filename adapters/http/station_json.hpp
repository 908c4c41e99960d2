#pragma once

#include "adapters/http/live_state.hpp"
#include "core/shop/settings.hpp"

namespace cutplan::http {

struct Station {
    std::string machine{};
    LiveState::MachineView live{};
    /// As the operator gave it for the next stock piece, which decides its remnant's id.
    std::string heat{};
    /// The machine's latest plan and the one before, as far as it has had any.
    std::vector<ReleasedPlan> plans{};
    /// The counted stock of the latest plan, by id.
    std::map<std::string, StockLevel> stock{};
};

/// The answer to /api/station: the pattern in hand, those that can be corrected, and what to fetch next.
std::string station_json(const Station& station, const ShopSettings& shop);

}  // namespace cutplan::http
