#pragma once

#include <vector>

#include "core/model/plan.hpp"
#include "core/model/problem.hpp"

namespace cutplan::solver {

/// Says for each line that `patterns` leave short why that is, in words that a person can act on.
/// `missing` holds a count for every line of the problem.
std::vector<Unplanned> explain_shortfall(const Problem& problem, const std::vector<Pattern>& patterns,
                                         const std::vector<Count>& missing);

}  // namespace cutplan::solver
