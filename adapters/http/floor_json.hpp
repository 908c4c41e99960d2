#pragma once

#include "adapters/http/live_state.hpp"

namespace cutplan::http {

/// The answer to /api/floor: health, and each machine's pattern, progress and queue. Long lists are cut short.
std::string floor_json(const LiveState::Snapshot& now, Unit unit);

}  // namespace cutplan::http
