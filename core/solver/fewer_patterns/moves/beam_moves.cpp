#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/beam/beam.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"

namespace cutplan::solver {
namespace {

void beam_over(Workbench& bench, std::size_t count, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    pick_runs(bench.instance(), bench.plan(), count, random.chance(0.5), random, bench.places());
    bench.spare_remnants();
    const Part& part = bench.cut_out(budget);
    const Count runs = std::ssize(bench.places()) + (leeway == Leeway::one_more_run ? 1 : 0);
    const BeamStyle style{tuning.least_run_penalty + 2 * random.fraction(), bench.beam_bytes()};
    if (auto added = beam_search(part, std::min(runs, bench.aim().most_runs), style, random, budget)) {
        bench.commit(*added, leeway, budget);
    }
}

void beam_over_all(Workbench& bench, Leeway leeway, Budget& budget) {
    beam_over(bench, bench.plan().runs().size(), leeway, budget);
}

void beam_over_some(Workbench& bench, Leeway leeway, Budget& budget) {
    const std::size_t most = std::min(bench.plan().runs().size() * 3 / 4, tuning.most_runs_in_beam_part);
    const std::size_t count = bench.random().between(most / 2, most);
    Budget share = budget.at_most(static_cast<Work>(count * count) * tuning.beam_part_work);
    beam_over(bench, count, leeway, share);
}

}  // namespace

const Move whole_beam{"beam over all", beam_over_all};
const Move part_beam{"beam over some", beam_over_some};

}  // namespace cutplan::solver
