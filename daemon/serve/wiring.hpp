#pragma once

#include "adapters/config/config.hpp"
#include "adapters/http/live_state.hpp"
#include "adapters/messages/topics.hpp"
#include "core/shop/shop.hpp"
#include "daemon/serve/event_loop.hpp"
#include "daemon/serve/step_queue.hpp"

namespace cutplan {

/// What the parts of the daemon share. `steps` and `shop` are for the event loop's tasks alone.
struct Wiring {
    const Config& config;
    const Topics& topics;
    EventLoop& loop;
    StepQueue& steps;
    Shop& shop;
    LiveState& live;
};

}  // namespace cutplan
