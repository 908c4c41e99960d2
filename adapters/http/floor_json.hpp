#pragma once

#include <functional>

#include "adapters/http/live_state.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {
class JsonWriter;
}

namespace cutplan::http {

/// What it takes to draw a pattern but for its cuts, into an open object.
void write_bar_fields(JsonWriter& json, const ReleasedPlan& released, std::size_t place);

/// The key `cuts`, each with where its pieces lie on the stock. `write_more` adds to a cut's object.
void write_placed_cuts(JsonWriter& json, const Pattern& pattern, const Machine& machine,
                       const std::function<void(std::size_t position)>& write_more);

/// Whose pieces they are and how they lie, into an open object.
void write_owner_fields(JsonWriter& json, const Share& share);

/// The answer to /api/floor: health, and each machine's pattern, progress and queue. Long lists are cut short.
std::string floor_json(const LiveState::Snapshot& now, const ShopSettings& shop);

}  // namespace cutplan::http
