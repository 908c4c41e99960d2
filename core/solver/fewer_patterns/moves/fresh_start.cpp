#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/recut.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"

namespace cutplan::solver {
namespace {

void start_afresh(Workbench& bench, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    const std::size_t runs = bench.plan().runs().size();
    const std::size_t kept = random.chance(tuning.wholly_fresh_chance) ? 0 : random.below(runs / 2 + 1);
    pick_shortest_runs(bench.plan(), runs - kept, bench.places());
    const Style style{
        .top_down = random.chance(tuning.top_down_fresh_chance) ? 1 : 0.7,
        .attempts = 3 * std::ssize(bench.places()) + 10,
        .fill_steps = tuning.fresh_fill_steps,
        .surplus_share = random.chance(tuning.exact_fresh_chance) ? 0 : tuning.fresh_surplus_part * random.fraction()};
    recut(bench, wants_less_stock(bench), leeway, style, budget);
}

}  // namespace

const Move fresh_start{"fresh start", start_afresh};

}  // namespace cutplan::solver
