#pragma once

#include <string>
#include <vector>

#include "adapters/config/config.hpp"

namespace cutplan {

/// What the configuration comes to, defaults included, in a few lines for a person.
std::string config_summary(const Config& config);

/// What is allowed, but probably not meant.
std::vector<std::string> config_warnings(const Config& config);

/// The keys in which `read` differs, and that a running daemon cannot take.
std::vector<std::string> keys_needing_restart(const Config& running, const Config& read);

}  // namespace cutplan
