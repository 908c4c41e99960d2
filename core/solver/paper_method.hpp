#pragma once

#include "core/model/plan.hpp"
#include "core/solver/fewer_patterns/search.hpp"
#include "core/solver/linear_program.hpp"
#include "core/solver/reduction.hpp"

namespace cutplan::solver {

/// Throws an InputError that names every part of the problem that lies outside the paper's model.
void refuse_what_prpgd_cannot_honour(const Problem& problem, Method method);

Found run_prpgd(const Reduction& reduction, Method method, Budget& budget, const LpFactory& make_lp);

}  // namespace cutplan::solver
