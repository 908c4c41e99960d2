#include "core/solver/search/search.hpp"

#include "core/solver/search/lane.hpp"
#include "core/solver/search/trim.hpp"
#include "core/solver/sequence/stacks.hpp"
#include "core/solver/stock/least_cost.hpp"

namespace cutplan::solver {

Found search(const Instance& instance, const Solution& start, const SearchOptions& options, Budget& budget,
             const LpFactory& make_lp) {
    Random random{options.seed};
    LeastCost least;
    {
        Budget share = budget.part(0.8);
        least = least_cost(instance, start, share, random, make_lp);
    }
    merge_equal_runs(least.solution);
    if (score_of(instance, least.solution).missing > 0) {
        return {least.solution, least.bound};
    }
    const setups::Valuation valuation{instance, least.duals, least.bin_duals};
    setups::Lane lane{instance, valuation, {least.bound, 1}, least.solution, options.seed};
    if (0.1 > 0) {
        Budget share = budget.part(0.1);
        lane.construct(share);
    }
    if (0.0 > 0) {
        Budget share = budget.part(0.0);
        lane.beam(share, 100000);
    }
    if (1.0 > 0) {
        Budget share = budget.part(1.0);
        lane.improve(share);
    }
    Solution best = lane.best();
    setups::trim_surplus(instance, best);
    return {best, least.bound};
}

}  // namespace cutplan::solver
