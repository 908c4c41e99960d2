#include "core/solver/fewer_patterns/few_stacks.hpp"

#include <cmath>
#include <map>

#include "core/solver/base/tuning.hpp"
#include "core/solver/pattern/excerpt.hpp"
#include "core/solver/pattern/valuation.hpp"
#include "core/solver/sequence/sequence_beam.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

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

/// The items of each stack, in the order that `guide` begins them.
std::vector<std::vector<int>> stacks_in_order(const Instance& instance, const Solution& guide) {
    std::vector<std::vector<int>> stacks;
    std::map<int, std::size_t> places;
    std::vector<bool> listed(instance.items.size());
    for (const Run& run : guide) {
        for (const Entry& entry : run.layout) {
            const int stack = instance.stack_of.empty() ? entry.item : instance.stack_of[entry.item];
            const std::size_t place = places.try_emplace(stack, stacks.size()).first->second;
            stacks.resize(places.size());
            if (!listed[entry.item]) {
                listed[entry.item] = true;
                stacks[place].push_back(entry.item);
            }
        }
    }
    return stacks;
}

/// Cuts as many lengths as may be open, then the next so many. Dearer than a sequence, but better at hard limits on
/// waste and repeats, and the only way where items share a stack. Items that `guide` cuts together stay together.
Solution group_by_group(const Instance& instance, const Solution& guide, Budget& budget, Random& random) {
    const std::vector<std::vector<int>> stacks = stacks_in_order(instance, guide);
    Remainder done{instance};
    for (auto first = stacks.begin();
         first != stacks.end() && (!instance.stack_of.empty() || !budget.exhausted_now());) {
        const Count count = std::min<Count>(instance.max_open_stacks, stacks.end() - first);
        Budget share = budget.part(static_cast<double>(count) / static_cast<double>(stacks.end() - first));
        share.spend(Work{50 * std::ssize(instance.items)});
        std::vector<int> items;
        for (const auto last = first + count; first != last; ++first) {
            items.insert(items.end(), first->begin(), first->end());
        }
        std::ranges::sort(items);
        const Excerpt group{instance, done, std::move(items)};
        for (Run& run : group.outward(least_cost(group.instance(), {}, share, random).solution)) {
            done.take(std::move(run));
        }
    }
    return done.runs;
}

}  // namespace

Solution least_cost_within_stacks(const Instance& instance, const LeastCost& least, Budget& budget, Random& random) {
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
        Budget share = budget.part(tries == 1 ? tuning.group_by_group_share
                                              : std::min(tuning.first_sequence_share * (1 + tries), 0.5));
        share.spend(10'000);
        if (consider(tries == 1 || !instance.stack_of.empty() ? group_by_group(instance, guide, share, random)
                                                              : first_sequence(instance, least, random, share)) ||
            tries == tuning.most_first_sequences) {
            break;
        }
    }
    return best;
}

}  // namespace cutplan::solver
