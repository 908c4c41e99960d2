#include "core/solver/fewer_patterns/opening.hpp"

#include <cmath>
#include <numbers>

#include "core/solver/base/solution.hpp"
#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/few_stacks.hpp"
#include "core/solver/least_stock/exact.hpp"
#include "core/solver/least_stock/exact_cover.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/prpgd/prpgd.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

LeastCost least_stock(const Instance& instance, const Solution& start, Random& random, Budget& budget) {
    const auto improve = [&](const Solution& from, double share) {
        Budget own = budget.part(share);
        return least_cost(instance, from, own, random);
    };
    const double share = limits_stacks(instance) ? tuning.least_stock_share_with_stacks : tuning.least_stock_share;
    if (pieces_can_be_dropped(instance) || instance.items.size() <= tuning.most_items_without_cover) {
        return improve(start, share);
    }
    LeastCost least = improve(start, tuning.least_stock_share_before_cover);
    const auto score = [&](const Solution& solution) { return score_of(instance, solution); };
    if (score(least.solution).missing == 0 || !least.may_be_complete) {
        return improve(least.solution, score(least.solution).missing > 0 ? share : share / 2);
    }
    Solution best;
    {
        Budget own = budget.part(share * tuning.cover_share);
        best = std::ranges::min(least.solution, cover_exactly(instance, random, own), {}, score);
    }
    return improve(best, score(best).missing > 0 ? share : std::min(share, tuning.least_stock_share_after_cover));
}

}  // namespace

Opening open_search(const Instance& instance, const Solution& start, std::uint64_t seed, Budget& budget) {
    Random random{seed};
    LeastCost least = least_stock(instance, start, random, budget);
    Opening opening{.solution = least.solution, .bound = least.bound};
    if (limits_stacks(instance)) {
        Budget share =
            instance.items.size() > 8 ? budget.part(tuning.within_stacks_share) : budget.at_most(budget.left() / 50);
        opening.solution = least_cost_within_stacks(instance, least, share, random);
    }
    if (score_of(instance, start) < score_of(instance, opening.solution) && fits_open_stacks(instance, start)) {
        opening.solution = start;
    }
    {
        Budget share = budget.part(tuning.exact_share);
        Exact exact = solve_exactly(instance, least, opening.solution, share, fits_open_stacks);
        opening.proven = exact.proven;
        opening.solution = exact.better.value_or(opening.solution);
    }
    if (score_of(instance, opening.solution).missing == 0) {
        opening.duals = std::move(least.duals);
        opening.bin_duals = std::move(least.bin_duals);
        if (opening.proven && instance.setup_price == 0) {
            opening.bound = stock_price(instance, opening.solution);
        }
    }
    opening.covered = covered_by(instance, opening.solution);
    return opening;
}

Solution paper_start(const Instance& instance, Budget& budget, const LpFactory& make_lp) {
    const Count rows = std::ssize(instance.items);
    const Work usual = tuning.relaxation_work * (rows * rows * rows);
    if (instance.bins.size() > 1 || usual > budget.left()) {
        return {};
    }
    // lp_solve pivots otherwise on other processors. So neither its work nor its last digits may steer the search.
    Budget ample = budget.uncounted();
    // An optimum is a simple fraction, and so is never near where this rounding jumps.
    const double stock = std::floor(relaxed_stock(instance, ample, make_lp) * 1000 + std::numbers::inv_pi) / 1000;
    budget.spend(usual);
    Solution solution = prpgd_construction(instance, Method::prpgd, stock, budget);
    merge_equal_runs(solution);
    return is_valid(instance, solution) && fits_open_stacks(instance, solution) ? solution : Solution{};
}

}  // namespace cutplan::solver
