#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/recut.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"

namespace cutplan::solver {
namespace {

void recut_a_few(Workbench& bench, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    const std::size_t fewest = 2 + random.below(3);
    const std::size_t count = fewest + random.below(random.chance(tuning.larger_recut_chance) ? 7 : 2);
    const Style style{.top_down = random.chance(tuning.top_down_recut_chance) ? 0.8 : 0.1,
                      .attempts = 3 * static_cast<Count>(count),
                      .fill_steps = tuning.recut_fill_steps,
                      .surplus_share = random.chance(tuning.exact_recut_chance) ? 0.0 : 1};
    const bool saves_stock = wants_less_stock(bench);
    const bool wasteful = saves_stock || random.chance(tuning.wasteful_recut_chance);
    pick_runs(bench.instance(), bench.plan(), count, wasteful, random, bench.places());
    recut(bench, saves_stock, leeway, style, budget);
}

}  // namespace

const Move small_recut{"small recut", recut_a_few};

}  // namespace cutplan::solver
