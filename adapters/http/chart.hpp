#pragma once

#include "adapters/http/live_state.hpp"
#include "adapters/http/server/exchange.hpp"
#include "adapters/http/target.hpp"
#include "core/shop/settings.hpp"

namespace cutplan::http {

/// What is left of the schedule as a Gantt chart, for the parameters `width` and `hours`; empty if nothing is.
/// Throws InputError.
Reply chart_reply(const Target& target, const LiveState::Snapshot& live, const ShopSettings& shop);

}  // namespace cutplan::http
