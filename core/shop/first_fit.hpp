#pragma once

#include "core/solver/planner.hpp"

namespace cutplan {

inline Plan plan_first_fit(const Problem& problem) {
    return plan_at_once(problem);
}

}  // namespace cutplan
