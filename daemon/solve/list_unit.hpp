#pragma once

#include "daemon/solve/options.hpp"

namespace cutplan {

/// The unit of the flags' bare numbers and of the output, for a cut list. Without --unit, a list in metres may come
/// with `--stock 6` or with `--stock 6000`. Where sizes leave no doubt this says which it took; else it throws
/// InputError.
Unit working_unit(const CutList& list, const SolveOptions& options, std::vector<Fault>& warnings);

}  // namespace cutplan
