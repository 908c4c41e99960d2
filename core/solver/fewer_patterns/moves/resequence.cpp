#include <cmath>
#include <span>

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/sequence/sequence_beam.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

std::vector<bool> has_items(const Instance& instance, std::span<const Run> runs) {
    std::vector<bool> has(instance.items.size());
    for (const Run& run : runs) {
        for (const Entry& entry : run.layout) {
            has[entry.item] = true;
        }
    }
    return has;
}

StackFrame frame_between(const Instance& instance, const Part& part, std::span<const Run> earlier,
                         std::span<const Run> later) {
    std::vector<bool> before = has_items(instance, earlier);
    const std::vector<bool> after = has_items(instance, later);
    StackFrame frame{instance.max_open_stacks};
    for (const Need& need : part.needs) {
        frame.open_before.push_back(before[need.item]);
        frame.open_after.push_back(after[need.item]);
        before[need.item] = false;
    }
    for (std::size_t item = 0; item < before.size(); ++item) {
        frame.limit -= before[item] && after[item] ? 1 : 0;
    }
    return frame;
}

/// Sets the part's allowance to the price to aim at.
SequenceAim choose_aim(Workbench& bench, Part& part, double less_stock_chance) {
    Random& random = bench.random();
    const Price price = part.allowance;
    const Price setup = bench.instance().setup_price;
    const Count runs = std::ssize(bench.places());
    const double hope =
        std::min({bench.plan().stock_price() - bench.aim().least_price, part.slack.material, part.slack.dual});
    if (hope >= 1 && random.chance(less_stock_chance)) {
        part.allow(price - std::max(1.0, std::ceil(hope * random.fraction())));
        const Count more = std::max<Count>(bench.aim().most_runs - std::ssize(bench.plan().runs()), 0);
        return {price - part.allowance, runs + more, setup, 1 + (tuning.most_thrift - 1) * random.fraction()};
    }
    part.allow(std::floor(price + random.small_part_of(setup * static_cast<double>(runs) * 0.3)));
    return {0, runs, setup};
}

void rebuild_stretch(Workbench& bench, std::size_t count, double less_stock_chance, Budget& budget) {
    const Instance& instance = bench.instance();
    Solution sequence = shuffled_blocks(instance, bench.sequence(), bench.random());
    const std::size_t first = bench.random().between<std::size_t>(0, sequence.size() - count);
    const std::span<const Run> all{sequence};
    bench.places().clear();
    for (const Run& run : all.subspan(first, count)) {
        bench.places().push_back(bench.plan().find(run));
    }
    budget.spend(Work{2000 + 150 * std::ssize(sequence)});
    Part& part = bench.cut_out(budget);
    const auto rank = [&](Price price, std::size_t runs) {
        return std::pair{price + instance.setup_price * static_cast<double>(runs), runs};
    };
    const auto before = rank(part.allowance, count);
    const SequenceAim aim = choose_aim(bench, part, less_stock_chance);
    const StackFrame frame = frame_between(instance, part, all.first(first), all.subspan(first + count));
    std::optional<Solution> added = build_sequence(part, frame, aim, bench.random(), budget);
    if (!added) {
        return;
    }
    to_instance(part, *added);
    if (rank(stock_price(instance, *added), added->size()) <= before) {
        const auto from = sequence.begin() + static_cast<std::ptrdiff_t>(first);
        sequence.insert(sequence.erase(from, from + static_cast<std::ptrdiff_t>(count)), added->begin(), added->end());
        bench.commit_in_order(*added, std::move(sequence), budget);
    }
}

void rebuild_all(Workbench& bench, Leeway /*leeway*/, Budget& budget) {
    rebuild_stretch(bench, bench.sequence().size(), tuning.sequence_less_stock_chance, budget);
}

void rebuild_some(Workbench& bench, Leeway /*leeway*/, Budget& budget) {
    const std::size_t most = std::min(bench.sequence().size(), tuning.most_runs_in_stretch);
    const std::size_t count = bench.random().between(std::min<std::size_t>(most, 4), most);
    Budget share = budget.at_most(tuning.stretch_work * static_cast<Count>(count * count));
    rebuild_stretch(bench, count, tuning.less_stock_chance, share);
}

}  // namespace

const Move whole_sequence{"whole sequence", rebuild_all};
const Move stretch{"stretch of the sequence", rebuild_some};

}  // namespace cutplan::solver
