#pragma once

#include "daemon/cli/commands.hpp"
#include "daemon/solve/options.hpp"

namespace cutplan {

/// Reads, plans and prints. Throws InputError for bad input.
ExitStatus run_solve(const SolveOptions& options);

}  // namespace cutplan
