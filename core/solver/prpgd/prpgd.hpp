#pragma once

#include "core/model/plan.hpp"
#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

/// The Pattern Reduction Procedure Grouping by Demand of Cerqueira and Yanasse (2009); see docs/methods.md.
///
/// Both functions cut the demand exactly, from the first bin, and heed no limit but its capacity. `lp_stock` is the
/// stock that the linear relaxation uses. The solution is complete even if the budget runs out.
namespace cutplan::solver {

/// All three phases.
Solution prpgd(const Instance& instance, Method method, double lp_stock, Budget& budget);

/// The first two phases: grouping by demand, and the residual procedure.
Solution prpgd_construction(const Instance& instance, Method method, double lp_stock, Budget& budget);

}  // namespace cutplan::solver
