#pragma once

#include "adapters/http/live_state.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {
class JsonWriter;
}

namespace cutplan::http {

/// What it takes to draw a pattern but for its cuts, into an open object.
void write_bar_fields(JsonWriter& json, const ReleasedPlan& released, std::size_t place);

/// The answer to /api/floor: health, and each machine's pattern, progress and queue. Long lists are cut short.
std::string floor_json(const LiveState::Snapshot& now, const ShopSettings& shop);

}  // namespace cutplan::http
