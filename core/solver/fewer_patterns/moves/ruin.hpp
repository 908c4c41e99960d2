#pragma once

#include "core/solver/fewer_patterns/moves/working_plan.hpp"

namespace cutplan::solver {

/// Picks `count` runs to cut anew, mostly such that share lengths. `wasteful` favours runs that leave much stock
/// unused.
void pick_runs(const Instance& instance, const WorkingPlan& plan, std::size_t count, bool wasteful, Random& random,
               RunPlaces& places);

/// Adds the run with the longest rest among some, unless it is there.
void add_emptiest_run(const Instance& instance, const WorkingPlan& plan, Random& random, RunPlaces& places);

/// Picks the `count` runs with the lowest repeats.
void pick_shortest_runs(const WorkingPlan& plan, std::size_t count, RunPlaces& places);

}  // namespace cutplan::solver
