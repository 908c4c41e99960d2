#include <cmath>

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"

namespace cutplan::solver {
namespace {

/// Repeats that add up to `stock`, each about the same part of the one before; none if the stock is too little.
std::vector<Count> falling_repeats(Count stock, Count runs, Count min_repeat, Random& random) {
    const double ratio = random.between(tuning.steepest_repeats, tuning.flattest_repeats);
    std::vector<Count> repeats;
    double weight = 1;
    double weights = 0;
    for (Count run = 0; run < runs; ++run, weight *= ratio) {
        weights += weight;
    }
    weight = 1;
    for (Count spare = stock - runs * min_repeat; std::ssize(repeats) < runs && spare >= 0; weight *= ratio) {
        const auto share = static_cast<Count>(std::llround(static_cast<double>(spare) * weight / weights));
        const Count more = std::ssize(repeats) + 1 == runs ? spare : std::min(spare, share);
        repeats.push_back(min_repeat + more);
        spare -= more;
        weights -= weight;
    }
    std::ranges::sort(repeats, std::greater<>{});
    return repeats;
}

void guess_one_repeat_fewer(Workbench& bench, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    const std::size_t runs = bench.plan().runs().size();
    const std::size_t most = std::min(runs, tuning.most_repeats_to_guess);
    const std::size_t count = random.chance(tuning.all_repeats_chance) ? most : random.between((most + 3) / 2, most);
    if (runs == most) {
        pick_shortest_runs(bench.plan(), count, bench.places());
    } else {
        pick_runs(bench.instance(), bench.plan(), count, false, random, bench.places());
    }
    bench.spare_remnants();
    Part& part = bench.cut_out(budget);
    part.allow(std::floor(part.allowance + bench.instance().setup_price * random.fraction()));
    Count former = 0;
    for (const int place : bench.places()) {
        former += bench.plan().runs()[place].repeat;
    }
    // Stock that costs little or nothing is still of no use beyond measure.
    const Count stock = std::min(part.sources.front().affordable(part.allowance), 2 * former + 10);
    std::vector<Count> repeats = falling_repeats(stock, std::ssize(bench.places()) - 1, part.min_repeat, random);
    if (Solution* added = bench.repeat_search().cut(part, std::move(repeats), budget)) {
        bench.commit(*added, leeway, budget);
    }
}

}  // namespace

const Move repeats_first{"repeats first", guess_one_repeat_fewer};

}  // namespace cutplan::solver
