#include "core/solver/fewer_patterns/moves/recut.hpp"

#include <cmath>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

/// Lowers the part's allowance, and gives the most runs at which that is a gain.
Count aim_at_less_stock(Workbench& bench, Part& part) {
    Random& random = bench.random();
    const Count runs = std::ssize(bench.places());
    const Price setup = bench.instance().setup_price;
    Count more = setup >= 1 ? random.below(Count{2}) : 1 + random.below(runs);
    more *= setup >= 1 ? random.below(Count{3}) : 1;
    more = std::clamp<Count>(bench.aim().most_runs - std::ssize(bench.plan().runs()), 0, more);
    const double slack = std::max(0.0, std::min(part.slack.material, part.slack.dual));
    const double saving = more == 0 ? random.small_part_of(slack) : setup * static_cast<double>(more);
    part.allow(std::ceil(part.allowance - saving) - 1);
    return runs + more;
}

/// Raises the part's allowance by no more than some setups cost, and gives the runs without these.
Count aim_at_fewer_runs(Workbench& bench, Part& part) {
    Random& random = bench.random();
    const Count runs = std::ssize(bench.places());
    const Count fewer = runs > 4 && random.chance(0.2) ? 1 + random.below(runs / 2) : 1;
    const double share = random.chance(0.5) ? 1 : random.fraction();
    part.allow(std::floor(part.allowance + bench.instance().setup_price * static_cast<double>(fewer) * share));
    return runs - fewer;
}

}  // namespace

bool wants_less_stock(Workbench& bench) {
    return bench.plan().stock_price() > bench.aim().least_price && bench.random().chance(tuning.less_stock_chance);
}

void recut(Workbench& bench, bool saves_stock, Leeway leeway, const Style& style, Budget& budget) {
    Random& random = bench.random();
    bench.spare_remnants();
    Part& part = bench.cut_out(budget);
    if (leeway == Leeway::none) {
        const double strict = random.fraction();
        for (Need& need : part.needs) {
            need.most = random.chance(strict) ? need.least : need.most;
        }
    }
    Count runs = std::ssize(bench.places()) + (leeway == Leeway::one_more_run ? 1 : 0);
    if (saves_stock) {
        runs = aim_at_less_stock(bench, part);
    } else if (bench.instance().setup_price > 0 && bench.places().size() > 1 &&
               random.chance(tuning.fewer_runs_chance)) {
        runs = aim_at_fewer_runs(bench, part);
    }
    if (Solution* added = bench.rebuilder().rebuild(part, runs, style, budget)) {
        bench.commit(*added, leeway, budget);
    }
}

}  // namespace cutplan::solver
