#include "core/solver/fewer_patterns/few_stacks.hpp"

#include <cmath>

#include "core/solver/base/tuning.hpp"
#include "core/solver/pattern/excerpt.hpp"
#include "core/solver/pattern/valuation.hpp"
#include "core/solver/sequence/sequence_beam.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

constexpr int most_first_sequences = 30;

/// Aims at the least price, for the pieces that it cuts, and goes as far beyond that as it must.
Solution first_sequence(const Instance& instance, const LeastCost& least, Random& random, Budget& budget) {
    const Instance covered = covered_by(instance, least.solution);
    Part part = Valuation{covered, least.duals, least.bin_duals}.whole();
    std::erase_if(part.needs, [](const Need& need) { return need.least == 0; });
    part.allow(stock_price(instance, least.solution));
    const std::vector<bool> none(part.needs.size());
    const SequenceAim aim{.leeway = HUGE_VAL, .gives_needs_up = true};
    Solution sequence =
        build_sequence(part, {instance.max_open_stacks, none, none}, aim, random, budget).value_or(Solution{});
    to_instance(part, sequence);
    return joined_in_order(std::move(sequence));
}

/// Cuts as many items as may be open, then the next so many. Dearer than a sequence, but better at hard limits on
/// waste and repeats. Items that `guide` cuts together stay together.
Solution group_by_group(const Instance& instance, const Solution& guide, Budget& budget, Random& random,
                        const LpFactory& make_lp) {
    std::vector<int> order;
    std::vector<bool> listed(instance.items.size());
    for (const Run& run : guide) {
        for (const Entry& entry : run.layout) {
            if (!listed[entry.item]) {
                listed[entry.item] = true;
                order.push_back(entry.item);
            }
        }
    }
    Remainder done{instance};
    for (auto first = order.begin(); first != order.end() && !budget.exhausted_now();) {
        const auto last = first + std::min<Count>(instance.max_open_stacks, order.end() - first);
        std::sort(first, last);
        const Excerpt group{instance, done, {first, last}};
        Budget share = budget.part(static_cast<double>(last - first) / static_cast<double>(order.end() - first));
        share.spend(50 * std::ssize(instance.items));
        for (Run& run : group.outward(least_cost(group.instance(), {}, share, random, make_lp).solution)) {
            done.take(std::move(run));
        }
        first = last;
    }
    return done.runs;
}

}  // namespace

Solution least_cost_within_stacks(const Instance& instance, const LeastCost& least, Budget& budget, Random& random,
                                  const LpFactory& make_lp) {
    Solution guide = order_for_few_stacks(instance, least.solution);
    if (peak_stacks(instance, guide) <= instance.max_open_stacks) {
        return guide;
    }
    const double least_missing = score_of(instance, guide).missing;
    Solution best;
    Score best_score = score_of(instance, best);
    const auto consider = [&](Solution sequence) {
        if (const Score score = score_of(instance, sequence); score < best_score) {
            best_score = score;
            best = std::move(sequence);
        }
        return best_score.missing <= least_missing;
    };
    // No move makes a solution cut more, so that is worth most of the work.
    for (int tries = 0; tries == 0 || !budget.exhausted_now(); ++tries) {
        Budget share = budget.part(tries == 1 ? 0.3 : std::min(tuning.first_sequence_share * (1 + tries), 0.5));
        share.spend(10'000);
        if (consider(tries == 1 ? group_by_group(instance, guide, share, random, make_lp)
                                : first_sequence(instance, least, random, share)) ||
            tries == most_first_sequences) {
            break;
        }
    }
    return best;
}

}  // namespace cutplan::solver
