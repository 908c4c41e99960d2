#pragma once

#include "adapters/config/config.hpp"

namespace cutplan {

/// Runs the daemon until SIGTERM or SIGINT, and reads its configuration again on SIGHUP. Throws if it cannot start.
void serve(const ConfigFlags& flags);

}  // namespace cutplan
