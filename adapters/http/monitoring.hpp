#pragma once

#include "adapters/http/http_server.hpp"
#include "adapters/http/live_state.hpp"

namespace cutplan::http {

/// What keeps the daemon from doing its job, for people; empty if nothing does.
std::string health_problem(const LiveState::Snapshot& now);

/// /healthz
Reply health_reply(const LiveState& state);

}  // namespace cutplan::http
