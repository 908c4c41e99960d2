#include "core/solver/fewer_patterns/rebuild/repeat_search.hpp"

#include <cmath>
#include <functional>
#include <numeric>

#include "core/solver/fewer_patterns/rebuild/dealer.hpp"

namespace cutplan::solver {
namespace {

/// Moves some stock from one run to another: a little, or so much that a need is just finished.
bool shift(const Part& part, std::vector<Count>& repeats, Random& random) {
    const std::size_t to = random.below(repeats.size());
    const std::size_t from = (to + 1 + random.below(repeats.size() - 1)) % repeats.size();
    Count moved = 1 + random.below(1 + random.below(1 + repeats[from] / 3));
    if (random.chance(0.3)) {
        const Count least = part.needs[random.below(part.needs.size())].least;
        const Count pieces = std::max<Count>(1, least / repeats[to] + random.below(2));
        moved = (least + pieces - 1) / pieces - repeats[to];
    }
    repeats[to] += moved;
    repeats[from] -= moved;
    std::sort(repeats.begin(), repeats.end(), std::greater<>{});
    return moved != 0 && repeats.back() >= part.min_repeat;
}

}  // namespace

std::optional<Solution> search_repeats(const Part& part, int source, std::vector<Count> repeats, Random& random,
                                       Budget& budget) {
    const Source& stock = part.sources[source];
    const Count given = std::accumulate(repeats.begin(), repeats.end(), Count{0});
    const double affordable = stock.price > 0 ? std::min(part.allowance / stock.price, 1e15) : 1e15;
    const Count spare = std::min({stock.available, static_cast<Count>(affordable), 2 * given + 10}) - given;
    if (!Dealer::can_hold(part, stock) || spare < 0 || repeats.size() < 2 || repeats.size() > Dealer::max_runs ||
        !part.slack.covers({})) {
        return std::nullopt;
    }
    repeats[random.below(repeats.size())] += spare;
    std::sort(repeats.begin(), repeats.end(), std::greater<>{});

    Dealer dealer{part, source, given + spare, random};
    double misfit = dealer.misfit(repeats, budget);
    while (misfit > 0 && !budget.exhausted()) {
        std::vector<Count> other = repeats;
        budget.spend(60);
        if (!shift(part, other, random) || (random.chance(0.3) && !shift(part, other, random))) {
            continue;
        }
        const double other_misfit = dealer.misfit(other, budget);
        if (other_misfit <= misfit - 0.1 * (1 + misfit) * std::log(1 - random.fraction())) {
            repeats = std::move(other);
            misfit = other_misfit;
        }
    }
    return misfit == 0 ? std::optional{dealer.solution()} : std::nullopt;
}

}  // namespace cutplan::solver
