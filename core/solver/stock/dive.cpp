#include <cmath>

#include "core/solver/stock/greedy.hpp"
#include "core/solver/stock/tree_search.hpp"

namespace cutplan::solver {
namespace {

double whole_tolerance(double value) {
    return 1e-6 + 1e-13 * value;
}

Count whole_part(double value) {
    return static_cast<Count>(value + whole_tolerance(value));
}

bool is_whole(double value) {
    return value - static_cast<double>(whole_part(value)) < whole_tolerance(value);
}

}  // namespace

/// Limited discrepancy search: takes the second side of a branch at most `discrepancies` times on any path. True if
/// nothing was left out.
bool TreeSearch::dive(double bound, int discrepancies) {
    const std::size_t ceilings_before = ceilings_.size();
    Outcome outcome = evaluate(bound);
    const double own_bound = bound;
    bool is_exhaustive = true;
    while (outcome == Outcome::open) {
        std::optional<Branch> branch = choose_branch();
        if (!branch) {
            break;
        }
        if (branch->run.repeat > 0) {
            remainder_.take(branch->run);
            is_exhaustive = dive(bound, discrepancies) && is_exhaustive;
            remainder_.take_back();
            if (discrepancies-- == 0 && bound < cutoff()) {
                break;
            }
        }
        branch->run.repeat = branch->ceiling;
        ceilings_.push_back(std::move(branch->run));
        outcome = evaluate(bound);
    }
    ceilings_.resize(ceilings_before);
    return (is_exhaustive && outcome == Outcome::closed) || own_bound >= cutoff();
}

Count TreeSearch::most_repeats(const Column& column) const {
    Count most = std::min(column.limit, remainder_.most_stock[column.bin]);
    if (!pieces_can_be_dropped(instance_)) {
        for (const Entry& entry : column.layout) {
            most = std::min(most, remainder_.room[entry.item] / entry.count);
        }
    }
    return most;
}

Count TreeSearch::fewest_repeats(const Column& column) const {
    return column.taken > 0 ? 1 : instance_.min_repeat;
}

void TreeSearch::take_whole_repeats(Count held_back) {
    for (const Column& column : master_.columns()) {
        if (const Count whole = whole_part(column.value) - held_back; whole > 0) {
            if (const Count repeat = std::min(whole, most_repeats(column)); repeat >= fewest_repeats(column)) {
                remainder_.take({column.bin, column.layout, repeat});
            }
        }
    }
}

void TreeSearch::finish_by_rounding() {
    const std::size_t runs_before = remainder_.runs.size();
    take_whole_repeats(0);
    offer(finish_greedily(instance_, remainder_, {.steps = 100}, *budget_));
    while (remainder_.runs.size() > runs_before) {
        remainder_.take_back();
    }
}

void TreeSearch::offer_if_whole() {
    const auto can_run = [&](const Column& column) {
        const Count whole = whole_part(column.value);
        return is_whole(column.value) && (whole == 0 || whole >= fewest_repeats(column));
    };
    if (!std::ranges::all_of(master_.columns(), can_run)) {
        return;
    }
    Solution solution = remainder_.runs;
    for (const Column& column : master_.columns()) {
        if (const Count repeat = whole_part(column.value); repeat > 0) {
            solution.push_back({column.bin, column.layout, repeat});
        }
    }
    offer(std::move(solution));
}

/// The pattern that is nearest to a higher repeat that it may have. The branch's repeat is 0 if that cannot be cut.
std::optional<TreeSearch::Branch> TreeSearch::choose_branch() {
    const Column* best = nullptr;
    Count best_repeat = 0;
    double best_score = -LinearProgram::infinity;
    for (const Column& column : master_.columns()) {
        if (column.value < whole_tolerance(0)) {
            continue;
        }
        const Count above = whole_part(column.value) + (is_whole(column.value) ? 0 : 1);
        const Count repeat = std::max(above, fewest_repeats(column));
        const double lacking = static_cast<double>(repeat) - column.value;
        double score = -lacking / static_cast<double>(instance_.min_repeat) + noise_ * random_.fraction();
        // A whole optimum that was no use still has to be branched on, but only then.
        score -= lacking < whole_tolerance(column.value) ? 4 : 0;
        score -= repeat > most_repeats(column) ? 2 : 0;
        if (score > best_score) {
            best = &column;
            best_repeat = repeat;
            best_score = score;
        }
    }
    if (best == nullptr) {
        return std::nullopt;
    }
    const Count ceiling = best_repeat > fewest_repeats(*best) ? best->taken + best_repeat - 1 : best->taken;
    return Branch{{best->bin, best->layout, best_repeat <= most_repeats(*best) ? best_repeat : 0}, ceiling};
}

}  // namespace cutplan::solver
