#include "core/solver/search/opening.hpp"

#include "core/solver/base/solution.hpp"
#include "core/solver/prpgd/prpgd.hpp"
#include "core/solver/search/few_stacks.hpp"
#include "core/solver/sequence/stacks.hpp"
#include "core/solver/stock/exact.hpp"

namespace cutplan::solver::setups {

Opening open_search(const Instance& instance, const Solution& start, std::uint64_t seed, Budget& budget,
                    const LpFactory& make_lp) {
    Random random{seed};
    const bool limits_stacks = instance.max_open_stacks < unlimited;
    LeastCost least;
    {
        Budget share = budget.part(limits_stacks ? 0.3 : 0.8);
        least = least_cost(instance, start, share, random, make_lp);
        merge_equal_runs(least.solution);
    }
    Opening opening{least.solution, instance, least.bound};
    if (limits_stacks) {
        Budget share = instance.items.size() > 8 ? budget.part(0.6) : budget.at_most(budget.left() / 50);
        opening.solution = least_cost_within_stacks(instance, least, share, random, make_lp);
    }
    if (score_of(instance, start) < score_of(instance, opening.solution) && fits_open_stacks(instance, start)) {
        opening.solution = start;
    }
    {
        Budget share = budget.part(0.4);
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
    const std::vector<Count> made = production(instance, opening.solution);
    for (std::size_t item = 0; item < made.size(); ++item) {
        opening.covered.items[item].demand = std::min(instance.items[item].demand, made[item]);
    }
    return opening;
}

Count fewest_runs(const Instance& instance) {
    Size capacity = 1;
    for (const Bin& bin : instance.bins) {
        capacity = std::max(capacity, bin.capacity);
    }
    Size one_of_each = 0;
    Count items = 0;
    Count long_items = 0;
    for (const Item& item : instance.items) {
        if (item.demand > 0) {
            one_of_each += item.size;
            ++items;
            long_items += 2 * item.size > capacity ? 1 : 0;
        }
    }
    const Count in_one_run = std::min(instance.max_distinct, instance.max_pieces);
    return std::max({(one_of_each + capacity - 1) / capacity, long_items, (items + in_one_run - 1) / in_one_run});
}

Solution paper_start(const Opening& opening, Budget& budget) {
    const Instance& instance = opening.covered;
    const Bin& bin = instance.bins.front();
    if (instance.bins.size() > 1 || bin.price == 0 || opening.duals.empty()) {
        return {};
    }
    double relaxed_price = 0;
    for (std::size_t item = 0; item < instance.items.size(); ++item) {
        relaxed_price += opening.duals[item] * static_cast<double>(instance.items[item].demand);
    }
    Solution solution = prpgd_construction(instance, Method::prpgd, relaxed_price / bin.price, budget);
    merge_equal_runs(solution);
    return is_valid(instance, solution) && fits_open_stacks(instance, solution) ? solution : Solution{};
}

}  // namespace cutplan::solver::setups
