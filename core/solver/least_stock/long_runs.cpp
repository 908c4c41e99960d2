#include "core/solver/least_stock/long_runs.hpp"

#include "core/solver/least_stock/greedy/run_chooser.hpp"
#include "core/solver/pattern/excerpt.hpp"

namespace cutplan::solver {
namespace {

/// The space that `stock` pieces of the first bin leave beside what is needed.
double spare_space(const Instance& instance, const Remainder& remainder, Count stock) {
    WideSize spare = WideSize{instance.bins.front().capacity} * stock;
    for (std::size_t item = 0; item < instance.items.size(); ++item) {
        spare -= WideSize{instance.items[item].size} * remainder.need[item];
    }
    return static_cast<double>(spare);
}

bool suits_long_runs(const Instance& instance, const Incumbent& incumbent) {
    const Count items = std::ssize(instance.items);
    const Count stock = stock_count(incumbent.solution());
    if (items < 50 || items > 300 || stock < 10 * items || instance.bins.size() > 1 ||
        !pieces_can_be_dropped(instance) || incumbent.missing() > 0) {
        return false;
    }
    const double all_space = static_cast<double>(stock) * static_cast<double>(instance.bins.front().capacity);
    return spare_space(instance, Remainder{instance}, stock) < 1e-3 * all_space;
}

Remainder cut_long_runs(const Instance& instance, Count stock, const RunChooser::Taste& taste, Budget& budget) {
    Remainder remainder{instance};
    for (std::vector<int> items = remainder.needed_items(); !items.empty(); items = remainder.needed_items()) {
        Run run = RunChooser{instance, remainder, items, spare_space(instance, remainder, stock), taste}.choose(budget);
        if (run.repeat == 0) {
            break;
        }
        stock -= run.repeat;
        remainder.take(std::move(run));
    }
    return remainder;
}

Solution completed(const Instance& instance, const Remainder& remainder, const PartSolver& solve_part, Budget& budget) {
    const Excerpt rest{instance, remainder, remainder.needed_items()};
    Incumbent best{rest.instance()};
    if (!rest.instance().items.empty()) {
        Budget share = budget.at_most(10'000'000);
        solve_part(rest.instance(), best, share);
    }
    return rest.joined_with(best.solution());
}

/// The last runs may have led into a corner, so more and more of them are left to the relaxation.
void offer_completions(const Instance& instance, Remainder remainder, Incumbent& incumbent,
                       const PartSolver& solve_part, Budget& budget) {
    const Count stock = stock_count(incumbent.solution());
    while (!remainder.runs.empty() && !budget.exhausted_now()) {
        const std::size_t lengths = remainder.needed_items().size();
        if (2 * lengths > instance.items.size()) {
            return;
        }
        Solution solution = completed(instance, remainder, solve_part, budget);
        const bool is_as_cheap = stock_count(solution) <= stock;
        incumbent.offer(std::move(solution));
        if (is_as_cheap) {
            return;
        }
        while (!remainder.runs.empty() && remainder.needed_items().size() < lengths + 5 + lengths / 4) {
            remainder.take_back();
        }
    }
}

}  // namespace

void shorten_by_long_runs(const Instance& instance, Incumbent& incumbent, const PartSolver& solve_part, Budget& budget,
                          Random& random) {
    constexpr int most_tries = 16;
    if (!suits_long_runs(instance, incumbent)) {
        return;
    }
    const auto has_many_patterns = [&] { return 20 * incumbent.solution().size() > 17 * instance.items.size(); };
    for (int tries = 0; tries < most_tries && has_many_patterns() && !budget.exhausted_now(); ++tries) {
        const RunChooser::Taste taste{.levelling = 10 + 20 * random.fraction(),
                                      .thrift = 15 + 25 * random.fraction(),
                                      .waste = 3 + 6 * random.fraction()};
        offer_completions(instance, cut_long_runs(instance, stock_count(incumbent.solution()), taste, budget),
                          incumbent, solve_part, budget);
    }
}

}  // namespace cutplan::solver
