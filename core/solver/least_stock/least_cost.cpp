#include "core/solver/least_stock/least_cost.hpp"

#include <cmath>

#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/least_stock/long_runs.hpp"
#include "core/solver/least_stock/lp/grouping.hpp"
#include "core/solver/least_stock/tree/parts.hpp"
#include "core/solver/least_stock/tree/tree_search.hpp"

namespace cutplan::solver {
namespace {

std::size_t rows_of(const Instance& instance) {
    return instance.items.size() + instance.bins.size();
}

/// The best lower bound so far, and the appraisal behind it.
class BestBound {
public:
    explicit BestBound(const Instance& instance) : instance_{instance}, everything_{instance} {
        consider(quick_appraisal(instance));
    }

    void consider(const Appraisal& appraisal) {
        if (appraisal.items.empty()) {
            return;
        }
        const Cover cover = cheapest_cover(instance_, everything_, appraisal);
        if (appraisal_.items.empty() || cover.price > cover_.price) {
            appraisal_ = appraisal;
            cover_ = cover;
            raise_to(next_stock_price(instance_, cover.price));
        }
    }

    void raise_to(Price bound) { price_ = std::max(price_, bound); }
    [[nodiscard]] Price price() const { return price_; }
    [[nodiscard]] Price unrounded() const { return cover_.price; }

    /// Scales the appraisal so that no pattern of an unlimited bin is worth more than its price.
    void write_duals(std::vector<double>& duals, std::vector<double>& bin_duals, Budget& budget) const {
        const Appraisal appraisal = without_negative_worth(budget);
        const double rate = cheapest_cover(instance_, everything_, appraisal).rate;
        for (const double worth : appraisal.items) {
            duals.push_back(worth * rate);
        }
        for (std::size_t bin = 0; bin < instance_.bins.size(); ++bin) {
            const double premium = appraisal.bins[bin] * rate - instance_.bins[bin].price;
            bin_duals.push_back(is_endless(instance_.bins[bin].available) ? 0 : std::max(premium, 0.0));
        }
    }

private:
    /// Only `min_fill` and `min_repeat` make a piece a burden, or keep patterns from the pricer.
    Appraisal without_negative_worth(Budget& budget) const {
        if (pieces_can_be_dropped(instance_)) {
            return appraisal_;
        }
        if (budget.exhausted() || rows_of(instance_) > tuning.most_rows_for_tree) {
            return quick_appraisal(instance_);
        }
        Appraisal appraisal{.items = appraisal_.items};
        for (std::size_t item = 0; item < appraisal.items.size(); ++item) {
            appraisal.items[item] = std::max(appraisal.items[item], 0.0);
            appraisal.wanted += appraisal.items[item] * static_cast<double>(everything_.need[item]);
        }
        Instance loose = instance_;
        for (Bin& bin : loose.bins) {
            bin.min_fill = 0;
        }
        Pricer pricer{loose};
        pricer.set_items(appraisal.items, everything_.need);
        for (std::size_t bin = 0; bin < loose.bins.size(); ++bin) {
            appraisal.bins.push_back(pricer.best_patterns(static_cast<int>(bin), 0, 1, {}, budget).most_worth);
        }
        return appraisal;
    }

    const Instance& instance_;
    Remainder everything_;
    Appraisal appraisal_{};
    Cover cover_{};
    Price price_ = 0;
};

/// Returns the patterns of all tries, which make good first columns.
Solution try_greedy(const Instance& instance, Incumbent& incumbent, Price bound, Budget& budget) {
    const Count steps = std::clamp<Count>(40 * std::ssize(instance.items), 200, 8000);
    Solution patterns;
    for (const GreedyStyle& style :
         {GreedyStyle{}, GreedyStyle{steps, true, 0.5}, GreedyStyle{steps / 4, false, 0.3}}) {
        Budget share = budget.part(tuning.greedy_share);
        const Solution solution = finish_greedily(instance, Remainder{instance}, style, share);
        patterns.insert(patterns.end(), solution.begin(), solution.end());
        incumbent.offer(solution);
        if ((style.steps > 0 && incumbent.meets(bound)) || budget.exhausted_now()) {
            break;
        }
    }
    return patterns;
}

/// Where high repeats come close to the bound, other tries may meet it, with far fewer patterns than a relaxation has.
void retry_high_repeats(const Instance& instance, Incumbent& incumbent, Price bound, Budget& budget, Random& random) {
    Budget share = budget.part(tuning.retry_share);
    const auto is_promising = [&] {
        return incumbent.solution().size() < instance.items.size() && incumbent.missing() == 0 &&
               incumbent.price() > bound && incumbent.price() <= bound * 1.001 + 2 * price_step(instance);
    };
    for (int tries = 0; tries < 30 && is_promising() && !share.exhausted_now(); ++tries) {
        const GreedyStyle style{random.between<Count>(1000, 16000), true, random.fraction()};
        incumbent.offer(finish_greedily(instance, Remainder{instance}, style, share));
    }
}

void try_groups(const Instance& instance, Incumbent& incumbent, BestBound& bound, Budget& budget) {
    if (instance.min_repeat == 1) {
        Budget share = budget.part(tuning.groups_share);
        incumbent.offer(finish_greedily(instance, cut_by_groups(instance, share), {.steps = 300}, share));
    }
    if (!incumbent.meets(bound.price()) && !budget.exhausted_now()) {
        Budget share = budget.part(tuning.group_bound_share);
        bound.consider(value_by_groups(instance, share));
    }
}

/// How long a search may go on without finding anything. Hard packings of many lengths need seconds, and a piece that
/// stays uncut weighs more than all that the time could be used for.
Work patience_for(const Instance& instance, const Incumbent& incumbent, const Budget& budget) {
    const auto rows = static_cast<double>(rows_of(instance));
    const auto left = static_cast<double>(budget.left());
    constexpr double work_for_a_small_proof = 1e7;
    const double least = incumbent.missing() > 0 ? tuning.incomplete_patience * left
                                                 : std::min(tuning.incomplete_patience * left, work_for_a_small_proof);
    return Work{std::max({12 * (rows * rows) * (rows * rows), tuning.patience * left, least})};
}

void search_tree(const Instance& instance, Incumbent& incumbent, BestBound& bound, const Solution& seeds,
                 PartImprover* parts, Budget& budget, Random& random) {
    TreeSearch search{instance, Goal::price, incumbent, parts, random};
    search.add_patterns(seeds);
    if (std::isfinite(bound.price())) {
        Budget share = budget.part(incumbent.missing() > 0 ? tuning.complete_tree_share : 1);
        search.solve_root(bound.price(), share);
        bound.consider(search.appraisal());
        bound.raise_to(search.run(bound.price(), patience_for(instance, incumbent, share), share));
    }
    if (incumbent.missing() == 0 || budget.exhausted_now()) {
        return;
    }
    {
        Budget share = budget.part(tuning.missing_tree_share);
        TreeSearch{instance, Goal::missing, incumbent, parts, random}.run(0, patience_for(instance, incumbent, share),
                                                                          share);
    }
    const Work patience = budget.left() / 4;
    if (incumbent.missing() == 0) {
        bound.raise_to(search.run(bound.price(), patience, budget));
    } else {
        TreeSearch{instance, Goal::partial_price, incumbent, parts, random}.run(0, patience, budget);
    }
}

bool has_tolerance(const Instance& instance) {
    return std::ranges::any_of(instance.items, [](const Item& item) { return item.tolerance > 0; });
}

Instance least_only(Instance instance) {
    for (Item& item : instance.items) {
        item.demand = std::max<Count>(item.demand - std::exchange(item.tolerance, 0), 0);
    }
    return instance;
}

/// With whatever else the stock that is left can cut.
Solution topped_up(const Instance& instance, const Solution& solution, Budget& budget) {
    Remainder remainder{instance};
    for (const Run& run : solution) {
        remainder.take(run);
    }
    return finish_greedily(instance, std::move(remainder), {.steps = 300}, budget);
}

PartSolver part_solver(Random& random) {
    return [&random](const Instance& part, Incumbent& best, Budget& budget) {
        BestBound bound{part};
        if (!best.meets(bound.price())) {
            const Solution seeds = try_greedy(part, best, bound.price(), budget);
            if (!best.meets(bound.price())) {
                search_tree(part, best, bound, seeds, nullptr, budget, random);
            }
        }
    };
}

}  // namespace

double relaxed_stock(Instance instance, Budget& budget, const LpFactory& make_lp) {
    instance.bins.front().price = 1;
    BestBound bound{instance};
    const Solution first_patterns = finish_greedily(instance, Remainder{instance}, {}, budget);
    Master master{instance, Goal::price, make_lp()};
    master.add_patterns(first_patterns);
    master.solve(Remainder{instance}, {}, {}, budget);
    bound.consider(master.best_appraisal());
    return bound.unrounded();
}

LeastCost least_cost(const Instance& instance, const Solution& start, Budget& budget, Random& random) {
    if (instance.items.empty()) {
        return {.bin_duals = std::vector<double>(instance.bins.size())};
    }
    Incumbent incumbent{instance};
    incumbent.offer(start);
    BestBound bound{instance};
    const auto is_open = [&] { return !incumbent.meets(bound.price()) && !budget.exhausted_now(); };
    Solution seeds = try_greedy(instance, incumbent, bound.price(), budget);
    if (is_open() && incumbent.below_least() > 0 && has_tolerance(instance)) {
        Budget share = budget.part(tuning.least_only_share);
        incumbent.offer(least_cost(least_only(instance), {}, share, random).solution);
        incumbent.offer(topped_up(instance, incumbent.solution(), share));
    }
    if (is_open() && rows_of(instance) > tuning.most_rows_without_retries) {
        retry_high_repeats(instance, incumbent, bound.price(), budget, random);
    }
    if (is_open() && instance.items.size() > tuning.most_rows_before_parts && instance.bins.size() < 100) {
        try_groups(instance, incumbent, bound, budget);
    }
    PartImprover parts{instance, incumbent, part_solver(random), random};
    if (rows_of(instance) > tuning.most_rows_before_parts) {
        const bool tree_follows = rows_of(instance) <= tuning.most_rows_for_tree;
        Budget share = budget.part(tree_follows ? tuning.parts_share : 1);
        while (is_open() && parts.failures() < (tree_follows ? 20 : 100) && !share.exhausted_now()) {
            parts.try_part(share);
        }
    }
    if (is_open() && rows_of(instance) <= tuning.most_rows_for_tree) {
        search_tree(instance, incumbent, bound, seeds, rows_of(instance) > 10 ? &parts : nullptr, budget, random);
    }
    if (!budget.exhausted_now()) {
        Budget share = budget.part(tuning.long_runs_share);
        shorten_by_long_runs(instance, incumbent, part_solver(random), share, random);
    }
    LeastCost least{incumbent.solution(), std::min(bound.price(), incumbent.price())};
    least.may_be_complete = std::isfinite(bound.price());
    bound.write_duals(least.duals, least.bin_duals, budget);
    return least;
}

}  // namespace cutplan::solver
