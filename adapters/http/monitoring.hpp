#pragma once

#include "adapters/http/live_state.hpp"
#include "adapters/http/server/exchange.hpp"

namespace cutplan::http {

/// What keeps the daemon from doing its job, for people; empty if nothing does.
std::string health_problem(const LiveState::Snapshot& now);

Reply health_reply(const LiveState& state);

/// In Prometheus's text format. `open_orders` is by state, and empty if the database cannot be read.
Reply metrics_reply(const LiveState& state, const std::map<std::string, std::int64_t>& open_orders);

}  // namespace cutplan::http
