#pragma once

#include "core/model/plan.hpp"
#include "core/model/problem.hpp"

namespace cutplan {

/// First fit decreasing: at once, within every limit of the machine, and with no claim to be good.
Plan plan_first_fit(const Problem& problem);

}  // namespace cutplan
