#pragma once

#include "adapters/config/config.hpp"

namespace cutplan {

/// Runs the daemon until SIGTERM or SIGINT. Throws if it cannot start.
void serve(const Config& config);

}  // namespace cutplan
