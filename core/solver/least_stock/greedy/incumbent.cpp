#include "core/solver/least_stock/greedy/incumbent.hpp"

#include <cmath>
#include <utility>

#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

/// Takes what it can of `excess` off one entry of a run. Where only some repeats lose a piece, they become a new run.
void drop_from_entry(Solution& solution, std::size_t run, std::size_t place, Count& excess) {
    Entry& entry = solution[run].layout[place];
    const Count from_each = std::min(entry.count, excess / solution[run].repeat);
    entry.count -= from_each;
    excess -= from_each * solution[run].repeat;
    if (entry.count > 0 && excess > 0) {
        Run shorter = solution[run];
        --shorter.layout[place].count;
        shorter.repeat = std::exchange(excess, 0);
        solution[run].repeat -= shorter.repeat;
        solution.push_back(std::move(shorter));
    }
}

/// Takes off the pieces beyond the demand; only where pieces_can_be_dropped.
void drop_surplus(const Instance& instance, Solution& solution) {
    std::vector<Count> excess = production(instance, solution);
    for (std::size_t item = 0; item < excess.size(); ++item) {
        excess[item] -= instance.items[item].demand;
    }
    // Short runs first: they lose a piece from every repeat, which makes no new pattern.
    std::ranges::stable_sort(solution, {}, &Run::repeat);
    for (std::size_t run = 0; run < solution.size(); ++run) {
        for (std::size_t place = 0; place < solution[run].layout.size(); ++place) {
            Count& too_many = excess[solution[run].layout[place].item];
            if (too_many > 0) {
                drop_from_entry(solution, run, place, too_many);
            }
        }
        std::erase_if(solution[run].layout, [](const Entry& entry) { return entry.count == 0; });
    }
    merge_equal_runs(solution);
}

/// Equal lengths that are added up from different pieces can differ in the last digits.
double level_with(double length, double other) {
    return std::abs(length - other) <= 1e-14 * other ? other : length;
}

}  // namespace

Incumbent::Incumbent(const Instance& instance) : instance_{instance} {
    const Score nothing = score_of(instance, {});
    below_least_ = nothing.below_least;
    missing_ = nothing.missing;
}

void Incumbent::offer(Solution solution) {
    merge_equal_runs(solution);
    if (!is_valid(instance_, solution) && pieces_can_be_dropped(instance_)) {
        drop_surplus(instance_, solution);
    }
    const Score score = score_of(instance_, solution);
    const Rank offered{level_with(score.below_least, below_least_), level_with(score.missing, missing_),
                       stock_price(instance_, solution)};
    if (std::pair{offered, solution.size()} < std::pair{rank(), solution_.size()} && is_valid(instance_, solution)) {
        solution_ = std::move(solution);
        std::tie(below_least_, missing_, price_) = offered;
    }
}

}  // namespace cutplan::solver
