#include "core/solver/fewer_patterns/search.hpp"

#include <bit>

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/crew.hpp"
#include "core/solver/fewer_patterns/opening.hpp"
#include "core/solver/fewer_patterns/trim.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

Solution trimmed(const Instance& instance, Solution solution) {
    trim_surplus(instance, solution);
    return solution;
}

bool needs_polish(const Instance& instance) {
    return std::any_of(instance.items.begin(), instance.items.end(),
                       [](const Item& item) { return item.most > item.demand; }) ||
           std::any_of(instance.bins.begin(), instance.bins.end(),
                       [](const Bin& bin) { return bin.remnant_fill >= 0; });
}

Solution with_few_setups(const Opening& opening, const Aim& aim, const SearchOptions& options, Budget& budget,
                         const LpFactory& make_lp) {
    if (opening.solution.empty()) {
        return {};
    }
    if (options.on_progress) {
        options.on_progress(opening.solution);
    }
    Crew crew{aim, opening.solution, options, budget.has_deadline()};
    if (!opening.proven && !budget.exhausted_now()) {
        {
            Budget share = budget.part(tuning.paper_start_share);
            if (const Solution start = paper_start(aim.instance, share, make_lp); !start.empty()) {
                crew.adopt(start);
            }
        }
        Budget share = budget.part(needs_polish(aim.instance) ? 1 - tuning.polish_share : 1);
        crew.search(share);
    }
    crew.adopt(trimmed(aim.instance, crew.best()));
    const Count items = std::ssize(aim.instance.items);
    Budget share = budget.at_most(opening.proven ? items * tuning.polish_work / 5 : items * items * tuning.polish_work);
    crew.polish(share);
    return crew.best();
}

Instance without_credit(Instance instance) {
    for (Bin& bin : instance.bins) {
        bin.whole_credit = 0;
    }
    return instance;
}

/// Goes on from the best solution that was found without regard to `remnant_value`.
Solution with_rests_kept(const Instance& instance, const Aim& aim, const Solution& solution,
                         const SearchOptions& options, Budget& budget) {
    Instance valued = aim.instance;
    valued.bins = instance.bins;
    Crew crew{{valued, aim.valuation, aim.least_price}, solution, options, budget.has_deadline()};
    {
        Budget share = budget.part(tuning.gathering_share);
        crew.gather_rests(share);
    }
    crew.search(budget);
    return trimmed(instance, crew.best());
}

/// Searches at a setup price that doubles each time, until no stock would be too much to save a run.
void sweep_setup_prices(const Aim& aim, const SearchOptions& options, Budget& budget, FrontArchive& front) {
    Instance priced = aim.instance;
    const Aim sweep{priced, aim.valuation, aim.least_price, aim.fewest_runs, unlimited, true};
    const FrontArchive::Point cheapest = front.points().rbegin()->second;
    const Count stock = stock_count(cheapest.solution);
    priced.setup_price = std::max(1.0, cheapest.price / static_cast<double>(stock)) / 2;
    Solution start = cheapest.solution;
    for (int steps = 2 + static_cast<int>(std::bit_width(static_cast<std::uint64_t>(stock)));
         steps > 0 && !budget.exhausted_now(); --steps) {
        priced.setup_price *= 2;
        Budget share = budget.part(1.0 / steps);
        Crew crew{sweep, start, options, budget.has_deadline()};
        crew.search(share);
        crew.add_fronts_to(front);
        start = crew.best();
    }
}

/// Searches for the least stock at each number of runs: no setup price leads to the points in a hollow of the front.
void refine_front(const Aim& aim, const SearchOptions& options, Budget& budget, FrontArchive& front) {
    const Count fewest = front.points().begin()->first;
    const Count span = front.points().rbegin()->first - fewest;
    const Count steps = std::min(span, tuning.most_front_points_to_refine);
    for (Count step = 0; step < steps && !budget.exhausted_now(); ++step) {
        const Count runs = fewest + span * step / steps;
        const Aim capped{aim.instance, aim.valuation, aim.least_price, aim.fewest_runs, runs, true};
        Budget share = budget.part(1 / static_cast<double>(steps - step));
        Crew crew{capped, std::prev(front.points().upper_bound(runs))->second.solution, options, budget.has_deadline()};
        crew.search(share);
        crew.add_fronts_to(front);
    }
}

}  // namespace

Found search(const Instance& instance, const Solution& start, const SearchOptions& options, Budget& budget,
             const LpFactory& make_lp) {
    Budget first_share = budget.detached(values_rests(instance) ? tuning.share_before_keeping_rests : 1);
    const Opening opening = open_search(without_credit(instance), start, options.seed, first_share);
    const Valuation valuation{opening.covered, opening.duals, opening.bin_duals};
    const Aim aim{opening.covered, valuation, opening.bound, fewest_runs(opening.covered)};
    Solution best = trimmed(instance, with_few_setups(opening, aim, options, first_share, make_lp));
    budget.spend(first_share.spent());
    if (values_rests(instance) && !best.empty()) {
        const bool start_is_better =
            score_of(instance, start) < score_of(instance, best) && fits_open_stacks(instance, start);
        best =
            with_rests_kept(instance, aim, start_is_better && score_of(aim.instance, start).missing == 0 ? start : best,
                            options, budget);
    }
    return {std::move(best), opening.bound};
}

std::vector<Found> search_front(const Instance& instance, const Solution& start, const SearchOptions& options,
                                Budget& budget, const LpFactory& make_lp) {
    Instance unpriced = without_credit(instance);
    unpriced.setup_price = 0;
    Budget first_share = budget.detached(tuning.first_point_share);
    const Opening opening = open_search(unpriced, start, options.seed, first_share);
    const Valuation valuation{opening.covered, opening.duals, opening.bin_duals};
    const Aim aim{opening.covered, valuation, opening.bound, fewest_runs(opening.covered)};
    const Solution cheapest = with_few_setups(opening, aim, options, first_share, make_lp);
    budget.spend(first_share.spent());

    FrontArchive front;
    front.offer(stock_price(instance, cheapest), cheapest);
    if (std::ssize(cheapest) > aim.fewest_runs) {
        {
            Budget share = budget.part(tuning.sweep_share);
            sweep_setup_prices(aim, options, share, front);
        }
        refine_front(aim, options, budget, front);
    }
    // Trimming can lower a price or join two runs, so the points are compared again.
    FrontArchive last;
    for (const auto& [runs, point] : front.points()) {
        const Solution solution = trimmed(instance, point.solution);
        last.offer(stock_price(instance, solution), solution);
    }
    std::vector<Found> found;
    for (const auto& [runs, point] : last.points()) {
        found.insert(found.begin(), {point.solution, opening.bound});
    }
    return found;
}

}  // namespace cutplan::solver
