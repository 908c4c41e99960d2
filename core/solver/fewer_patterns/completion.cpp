#include "core/solver/fewer_patterns/completion.hpp"

#include <cmath>
#include <cstdio>

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/beam/beam.hpp"
#include "core/solver/pattern/excerpt.hpp"
#include "core/solver/pattern/valuation.hpp"
#include "core/solver/sequence/sequence_beam.hpp"

namespace cutplan::solver {
namespace {

/// Some uncut items, and runs up to about so many lengths: all that have those items, and others at random.
Excerpt choose_excerpt(const Instance& instance, Solution solution, std::size_t lengths, Random& random) {
    Remainder kept{instance};
    const std::vector<Count> made = production(instance, solution);
    std::vector<int> items;
    for (int item = 0; item < std::ssize(made); ++item) {
        if (made[item] < instance.items[item].demand) {
            items.push_back(item);
        }
    }
    random.shuffle(items);
    if (lengths < instance.items.size()) {
        items.resize(random.between<std::size_t>(1, std::min(items.size(), lengths / 4)));
    }
    std::vector<bool> is_chosen(made.size());
    for (const int item : items) {
        is_chosen[item] = true;
    }
    random.shuffle(solution);
    std::ranges::stable_partition(solution, [&](const Run& run) {
        return std::ranges::any_of(run.layout, [&](const Entry& entry) { return is_chosen[entry.item]; });
    });
    for (Run& run : solution) {
        if (items.size() >= lengths && lengths < instance.items.size()) {
            kept.take(std::move(run));
            continue;
        }
        for (const Entry& entry : run.layout) {
            if (!is_chosen[entry.item]) {
                is_chosen[entry.item] = true;
                items.push_back(entry.item);
            }
        }
    }
    std::erase_if(items, [&](int item) { return kept.need[item] <= 0; });
    std::ranges::sort(items);
    return {instance, std::move(kept), std::move(items)};
}

/// From what the pieces would cost with no waste, rounded up, to what they may cost with the most.
Price choose_allowance(const Part& part, Random& random) {
    const Source& source = part.sources[random.below(part.sources.size())];
    const double least = -part.slack.material;
    const double most_waste = static_cast<double>(source.room.most_rest) / static_cast<double>(source.room.space);
    const double price = least * (1 + std::min(most_waste, 0.2) * random.fraction()) + source.price * random.fraction();
    return source.price > 0 ? source.price * std::ceil(std::max(price - source.price / 2, least) / source.price)
                            : price;
}

std::optional<Solution> cut_exactly(const Part& part, Random& random, Budget& budget) {
    if (random.chance(tuning.completion_sequence_chance)) {
        const std::vector<bool> none(part.needs.size());
        const SequenceAim aim{.leeway = part.allowance, .thrift = tuning.completion_thrift};
        return build_sequence(part, {tuning.completion_stacks, none, none}, aim, random, budget);
    }
    const BeamStyle style{.run_penalty = tuning.completion_run_penalty + 2 * random.fraction()};
    return beam_search(part, std::ssize(part.needs) + 3, style, random, budget);
}

}  // namespace

Solution complete(const Instance& instance, Solution solution, Random& random, Budget& budget) {
    Score score = score_of(instance, solution);
    for (Work failures = 0; score.missing > 0 && !budget.exhausted_now(); ++failures) {
        const std::size_t lengths = random.between(tuning.fewest_lengths_to_complete, tuning.most_lengths_to_complete);
        const Excerpt excerpt = choose_excerpt(instance, solution, lengths, random);
        Part part = Valuation{excerpt.instance(), {}, {}}.whole();
        part.allow(choose_allowance(part, random));
        const Count needs = std::ssize(part.needs);
        Budget share = budget.at_most(needs * needs * tuning.completion_work * (4 + failures) / 4);
        share.spend(10'000 + 300 * std::ssize(solution));
        std::optional<Solution> runs = cut_exactly(part, random, share);
        if (tuning.x3 > 0) fprintf(stderr, "needs %ld slack %.2f of %.0f work %.1f left %.0f ok %d missing %.1f\n", needs, part.slack.material, part.allowance, share.spent()/1e6, share.left()/1e6, runs.has_value(), score.missing/instance.bins[0].capacity);
        if (runs) {
            Solution joined = excerpt.joined_with(std::move(*runs));
            merge_equal_runs(joined);
            if (const Score better = score_of(instance, joined); better < score) {
                solution = std::move(joined);
                score = better;
                failures = 0;
            }
        }
    }
    return solution;
}

}  // namespace cutplan::solver
