#pragma once

#include "core/model/materials.hpp"
#include "daemon/solve/options.hpp"

namespace cutplan {

/// Reads the files, applies the flags, and gives one problem for each material. Says how lists were read: in short on
/// standard error, or for --explain in full on standard output, and then gives no problem. Throws InputError.
std::vector<MaterialProblem> read_problems(const SolveOptions& options, std::vector<Fault>& warnings);

}  // namespace cutplan
