#pragma once

#include <optional>

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Every pattern that a best solution can have, as runs of no repeats; nothing if there are more than `most`.
std::optional<Solution> all_patterns(const Instance& instance, std::size_t most);

}  // namespace cutplan::solver
