#pragma once

#include "core/solver/linear_program.hpp"

namespace cutplan {

/// An empty linear program on lp_solve. Pass this function wherever an LpFactory is wanted.
std::unique_ptr<LinearProgram> make_lp_solve();

}  // namespace cutplan
