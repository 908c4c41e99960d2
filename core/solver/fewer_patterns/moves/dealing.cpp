#include <cmath>

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"
#include "core/solver/fewer_patterns/rebuild/repeat_search.hpp"

namespace cutplan::solver {
namespace {

void deal_to_one_fewer(Workbench& bench, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    const std::size_t most = std::min(bench.plan().runs().size(), tuning.most_runs_to_deal);
    const std::size_t count = random.between(std::min(most, tuning.most_runs_to_deal / 2), most);
    pick_runs(bench.instance(), bench.plan(), count, random.chance(0.5), random, bench.places());
    Part& part = bench.cut_out(budget);
    part.allow(std::floor(part.allowance + bench.instance().setup_price * random.fraction()));
    std::vector<Count> repeats;
    for (const int place : bench.places()) {
        repeats.push_back(bench.plan().runs()[place].repeat);
    }
    repeats.erase(repeats.begin() + random.below(std::ssize(repeats)));
    Budget share = budget.at_most(static_cast<Work>(count * count * count) * tuning.dealing_work);
    share.spend(2000);
    if (auto added = search_repeats(part, 0, std::move(repeats), random, share)) {
        bench.commit(*added, leeway, share);
    }
}

}  // namespace

const Move dealing{"dealing", deal_to_one_fewer};

}  // namespace cutplan::solver
