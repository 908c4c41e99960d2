#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/beam/stages.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"

namespace cutplan::solver {
namespace {

void beam_over_all(Workbench& bench, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    pick_shortest_runs(bench.plan(), bench.plan().runs().size(), bench.places());
    bench.spare_remnants();
    const Part& part = bench.cut_out(budget);
    const Count runs =
        std::min(std::ssize(bench.places()) + (leeway == Leeway::one_more_run ? 1 : 0), bench.aim().most_runs);
    const BeamStyle style{random.between(tuning.least_run_penalty, tuning.least_run_penalty + 2), bench.beam_bytes()};
    if (auto added = cut_in_stages(bench.instance(), part, runs, style, random, budget)) {
        bench.commit(*added, leeway, budget);
    }
}

}  // namespace

const Move whole_beam{"beam", beam_over_all};

}  // namespace cutplan::solver
