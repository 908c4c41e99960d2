#pragma once

#include <string>
#include <vector>

#include "core/model/materials.hpp"
#include "core/solver/planner.hpp"

/// What another setting would gain, found by planning once more with it, briefly.
namespace cutplan {

bool may_get_hints(const std::vector<MaterialProblem>& parts);

/// The options for the plan itself, with an earlier deadline.
PlanOptions leaving_time_for_hints(PlanOptions how);

/// Sentences for the sheet. `plans` has a plan for each of the parts.
std::vector<std::string> hints_for(const std::vector<MaterialProblem>& parts, const ListPlan& plans,
                                   const PlanOptions& how);

}  // namespace cutplan
