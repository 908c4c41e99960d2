#include <cmath>
#include <utility>

#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/least_stock/tree/tree_search.hpp"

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
    const std::size_t refused_before = refused_.size();
    Outcome outcome = evaluate(bound);
    const double own_bound = bound;
    bool is_exhaustive = true;
    while (outcome == Outcome::open) {
        if (const auto bin = remainder_.fills_with_surplus || fails_first_ ? bin_to_split() : std::nullopt) {
            outcome = dive_by_stock(*bin, bound, discrepancies) ? Outcome::closed : Outcome::abandoned;
            break;
        }
        std::optional<Branch> branch = choose_branch();
        if (!branch) {
            break;
        }
        if (branch->can_be_taken) {
            remainder_.take(branch->run);
            is_exhaustive = dive(bound, discrepancies) && is_exhaustive;
            remainder_.take_back();
            if (discrepancies-- == 0 && bound < cutoff()) {
                break;
            }
        }
        branch->run.repeat += instance_.min_repeat == 1 ? taken(branch->run) : 0;
        refused_.push_back(std::move(branch->run));
        outcome = evaluate(bound);
    }
    refused_.resize(refused_before);
    return (is_exhaustive && outcome == Outcome::closed) || own_bound >= cutoff();
}

/// Under `min_fill` the last stock cannot take up a fraction, so a dive keeps the stock of each bin whole.
bool TreeSearch::dive_by_stock(std::size_t bin, double bound, int discrepancies) {
    const auto below = static_cast<Count>(master_.stock_used(bin));
    const Count fewest = std::exchange(remainder_.fewest_stock[bin], below + 1);
    const bool is_exhaustive = dive(bound, discrepancies);
    remainder_.fewest_stock[bin] = fewest;
    if (discrepancies == 0) {
        return false;
    }
    const Count most = std::exchange(remainder_.most_stock[bin], below);
    const bool other_is_exhaustive = dive(bound, discrepancies - 1);
    remainder_.most_stock[bin] = most;
    return is_exhaustive && other_is_exhaustive;
}

Count TreeSearch::taken(const Run& pattern) const {
    Count repeat = 0;
    for (const Run& run : remainder_.runs) {
        repeat += run.bin == pattern.bin && run.layout == pattern.layout ? run.repeat : 0;
    }
    return repeat;
}

Solution TreeSearch::ceilings() const {
    Solution ceilings = refused_;
    for (Run& run : ceilings) {
        run.repeat = instance_.min_repeat == 1
                         ? std::max<Count>(run.repeat - 1 - taken(run), 0)
                         : rules_.nearest_repeat(run.bin, run.layout, LinearProgram::infinity, refused_);
    }
    budget_->spend(Work{std::ssize(refused_) * (100 + 2 * std::ssize(refused_) + 2 * std::ssize(remainder_.runs))});
    return ceilings;
}

Count TreeSearch::most_repeats(const Column& column) const {
    return std::min(column.limit, may_cut_too_much_
                                      ? remainder_.most_stock[column.bin]
                                      : remainder_.most_repeats(column.bin, column.layout, instance_.min_repeat));
}

/// The repeat to try for a column of the optimum; 0 if `min_repeat` leaves none.
Count TreeSearch::next_repeat(const Column& column) const {
    if (instance_.min_repeat > 1) {
        return rules_.nearest_repeat(column.bin, column.layout, column.value, refused_);
    }
    return whole_part(column.value) + (is_whole(column.value) ? 0 : 1);
}

void TreeSearch::take_whole_repeats(Count held_back) {
    for (const Column& column : master_.columns()) {
        if (const Count whole = whole_part(column.value) - held_back; whole >= instance_.min_repeat) {
            const auto wish = static_cast<double>(std::min(whole, most_repeats(column)));
            const Count repeat = rules_.nearest_repeat(column.bin, column.layout, wish, {});
            if (repeat > 0 && repeat <= whole) {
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
        return is_whole(column.value) && (whole == 0 || whole >= instance_.min_repeat);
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

/// Under `min_repeat`, scarce items have few ways to be cut, so they go first; so do runs that finish their items.
double TreeSearch::urgency(const Layout& layout, Count repeat) const {
    Count scarcest = unlimited;
    double finished = 0;
    for (const Entry& entry : layout) {
        scarcest = std::min(scarcest, remainder_.allowed[entry.item]);
        finished += entry.count * repeat >= remainder_.need[entry.item] ? 1 : 0;
    }
    return 2 * static_cast<double>(instance_.min_repeat) /
               static_cast<double>(std::max(scarcest, instance_.min_repeat)) +
           finished / static_cast<double>(2 * layout.size());
}

/// The pattern that is nearest to a repeat that it may have.
std::optional<TreeSearch::Branch> TreeSearch::choose_branch() {
    std::optional<Branch> best;
    double best_score = -LinearProgram::infinity;
    for (const Column& column : master_.columns()) {
        if (column.value < whole_tolerance(0)) {
            continue;
        }
        const Count repeat = next_repeat(column);
        const bool can_be_taken = repeat > 0 && repeat <= most_repeats(column);
        const double distance = std::abs(static_cast<double>(repeat) - column.value);
        const bool halves = fails_first_ && instance_.min_repeat == 1;
        const double departure =
            halves ? std::min(distance, 1 - distance) : distance / static_cast<double>(instance_.min_repeat);
        double score = noise_ * random_.fraction() + (fails_first_ ? departure : -departure);
        score += instance_.min_repeat > 1 ? urgency(column.layout, repeat) : 0;
        // Taking what the optimum has already tells nothing new, but under `min_repeat` it tightens the rules.
        score -= distance < whole_tolerance(column.value) && (instance_.min_repeat == 1 || fails_first_) ? 4 : 0;
        score -= can_be_taken ? 0 : 2;
        if (score > best_score) {
            best = Branch{{column.bin, column.layout, repeat}, can_be_taken};
            best_score = score;
        }
    }
    return best;
}

}  // namespace cutplan::solver
