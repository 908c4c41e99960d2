#pragma once

#include <optional>

#include "adapters/history/history_database.hpp"
#include "adapters/http/live_page.hpp"
#include "adapters/http/server/exchange.hpp"
#include "adapters/http/target.hpp"

namespace cutplan::http {

/// The routes that read the database, on a connection of their own. For one lane.
class StoredRoutes {
public:
    StoredRoutes(std::filesystem::path database, const LiveState& state) : file_{std::move(database)}, state_{state} {}

    Reply answer(Target target, const ShopSettings& shop);

private:
    Reply route(Target& target, const ShopSettings& shop);
    Reply metrics();
    Reply open_orders();
    Reply late_orders(const Target& target);
    Reply order_dates(const Target& target);
    Reply order_document(const Target& target);
    Reply station(const Target& target, const ShopSettings& shop);
    Reply rows(std::string_view name, Target& target, const ShopSettings& shop);
    Reply plan(std::string_view number, Target& target, const ShopSettings& shop);
    history::HistoryDatabase& database();

    std::filesystem::path file_;
    const LiveState& state_;
    std::optional<history::HistoryDatabase> database_;
    bool shop_is_open_ = false;
};

}  // namespace cutplan::http
