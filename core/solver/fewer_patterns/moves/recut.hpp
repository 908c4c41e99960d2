#pragma once

#include "core/solver/fewer_patterns/moves/workbench.hpp"

namespace cutplan::solver {

/// Decides by chance, while the bound leaves hope of less.
bool wants_less_stock(Workbench& bench);

/// Has the Rebuilder cut the runs at the bench's places anew.
void recut(Workbench& bench, bool saves_stock, Leeway leeway, const Style& style, Budget& budget);

}  // namespace cutplan::solver
