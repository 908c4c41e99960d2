#pragma once

#include "adapters/cutlist/cut_list.hpp"
#include "core/model/problem.hpp"
#include "daemon/solve/options.hpp"

namespace cutplan {

/// The unit of the flags' bare numbers and of the output, for a cut list. Without --unit, a list in metres may come
/// with `--stock 6` or with `--stock 6000`. Where sizes leave no doubt this says which it took; else it throws
/// InputError.
Unit working_unit(const CutList& list, const SolveOptions& options, std::optional<Unit> given,
                  std::vector<Fault>& warnings);

/// Whether --unit would change the meaning of another flag, or of the stock file.
bool has_bare_lengths(const SolveOptions& options);

/// For a stock file whose bare lengths were read in the problem's unit: adds a doubt if that makes no sense of them.
void doubt_stock_unit(CutList& stock, const Problem& problem);

}  // namespace cutplan
