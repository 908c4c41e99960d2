#pragma once

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Orders the runs so that each demand of `by_urgency` is finished as early as the ones before it allow, and otherwise
/// for few open stacks. `max_open_stacks` comes before urgency.
Solution cutting_order(const Instance& instance, const Solution& solution, const std::vector<Layout>& by_urgency);

}  // namespace cutplan::solver
