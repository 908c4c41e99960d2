#pragma once

#include "core/model/materials.hpp"
#include "daemon/solve/options.hpp"

namespace cutplan {

/// Reads the file, applies the flags, and gives one problem for each material. Throws InputError.
std::vector<MaterialProblem> read_problems(const SolveOptions& options, std::vector<Fault>& warnings);

}  // namespace cutplan
