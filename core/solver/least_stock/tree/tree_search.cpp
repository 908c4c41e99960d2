#include "core/solver/least_stock/tree/tree_search.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/lp/simplex.hpp"

namespace cutplan::solver {
namespace {

/// Sums of lengths are multiples of this, or near enough.
double length_step(const Instance& instance) {
    constexpr int finest = 10'000;
    int parts = 1;
    while (parts < finest && std::abs(std::remainder(instance.kerf * parts, 1.0)) > 1e-9) {
        ++parts;
    }
    return 1.0 / parts;
}

}  // namespace

TreeSearch::TreeSearch(const Instance& instance, Goal goal, Incumbent& incumbent, PartImprover* parts, Random& random)
    : instance_{instance},
      goal_{goal},
      step_{goal == Goal::missing ? length_step(instance) : price_step(instance)},
      may_cut_too_much_{pieces_can_be_dropped(instance)},
      incumbent_{incumbent},
      parts_{parts},
      random_{random},
      master_{instance, goal, std::make_unique<DenseSimplex>()},
      remainder_{instance},
      rules_{instance, goal != Goal::price} {
    rules_.follow(remainder_);
    master_.add_patterns(incumbent.solution());
}

Master::Answer TreeSearch::solve_root(double bound, Budget& budget) {
    budget_ = &budget;
    const bool is_exact = instance_.items.size() <= tuning.most_items_for_exact_root;
    const Master::Answer answer = master_.solve(remainder_, {}, {.bound = bound, .step = is_exact ? 0 : step_}, budget);
    if (!answer.solved) {
        finish_by_rounding();
    }
    return answer;
}

double TreeSearch::run(double bound, Work patience, Budget& budget) {
    budget_ = &budget;
    patience_ = patience;
    give_up_at_ = parts_turn_at_ = endless_work;
    const Remainder everything{instance_};
    std::vector<Region> regions{{bound, everything.fewest_stock, everything.most_stock}};
    constexpr int most_rounds = 40;
    for (int round = 0; round < most_rounds && !regions.empty() && !should_stop(); ++round) {
        regions = run_round(std::move(regions), round);
        if (round == 0) {
            give_up_at_ = budget.spent() + patience;
            parts_turn_at_ = budget.spent();
        }
    }
    double least = goal_ == Goal::missing ? incumbent_.missing() : cutoff() + step_ / 2;
    for (const Region& region : regions) {
        least = std::min(least, region.bound);
    }
    return std::max(least, bound);
}

/// A bound that reaches this rules out a better solution.
double TreeSearch::cutoff() const {
    if (goal_ == Goal::price && incumbent_.missing() > 0) {
        return LinearProgram::infinity;
    }
    return (goal_ == Goal::missing ? incumbent_.missing() : incumbent_.price()) - step_ / 2;
}

bool TreeSearch::should_stop() {
    if (std::exchange(last_rank_, incumbent_.rank()) != incumbent_.rank() && give_up_at_ < endless_work) {
        give_up_at_ = budget_->spent() + patience_;
    }
    return budget_->exhausted() || budget_->spent() > give_up_at_;
}

void TreeSearch::offer(Solution solution) {
    budget_->spend(Work{1000 + 400 * std::ssize(solution)});
    incumbent_.offer(std::move(solution));
}

/// The parts get half of the work at first, and less the longer they bring nothing.
void TreeSearch::let_parts_take_a_turn() {
    if (parts_ != nullptr && budget_->spent() >= parts_turn_at_ && !should_stop()) {
        const Work before = budget_->spent();
        parts_->try_part(*budget_);
        const double pause = 1 + static_cast<double>(parts_->failures()) / 20;
        parts_turn_at_ = budget_->spent() + Work{pause * static_cast<double>(budget_->spent() - before)};
    }
}

/// Solves the relaxation of the present remainder and raises its bound.
TreeSearch::Outcome TreeSearch::evaluate(double& bound) {
    let_parts_take_a_turn();
    if (bound >= cutoff()) {
        return Outcome::closed;
    }
    if (should_stop() || budget_->spent() > leave_dive_at_) {
        return Outcome::abandoned;
    }
    const double missing_allowed = goal_ == Goal::partial_price ? incumbent_.missing() : 0;
    const Master::Answer answer =
        master_.solve(remainder_, ceilings(), {bound, cutoff(), step_, missing_allowed}, *budget_);
    bound = answer.bound;
    if (goal_ == Goal::missing && bound > 0) {
        bound = std::max(bound, piece_length(instance_, instance_.items.size() - 1));
    }
    if (!answer.solved) {
        finish_by_rounding();
    } else if (bound < cutoff()) {
        offer_if_whole();
    }
    if (bound >= cutoff()) {
        return Outcome::closed;
    }
    return !answer.solved || (goal_ == Goal::price && answer.falls_short) ? Outcome::abandoned : Outcome::open;
}

/// Returns the regions that may still hold a better solution.
std::vector<TreeSearch::Region> TreeSearch::run_round(std::vector<Region> regions, int round) {
    const auto later = [](const Region& a, const Region& b) { return a.bound > b.bound; };
    const std::size_t most_regions = 100'000 / (instance_.bins.size() + 4);
    Count splits_left = round == 0 ? 0 : Count{40} << round;
    Count dives_left = Count{1} << round;
    std::vector<Region> unsettled;
    std::ranges::make_heap(regions, later);
    while (!regions.empty() && dives_left > 0 && !should_stop()) {
        std::ranges::pop_heap(regions, later);
        Region region = std::move(regions.back());
        regions.pop_back();
        remainder_.fewest_stock = region.fewest_stock;
        remainder_.most_stock = region.most_stock;
        const Outcome outcome = evaluate(region.bound);
        const std::optional<std::size_t> bin = outcome == Outcome::open ? bin_to_split() : std::nullopt;
        if (bin && splits_left-- > 0 && regions.size() < most_regions) {
            Region more = region;
            region.most_stock[*bin] = static_cast<Count>(master_.stock_used(*bin));
            more.fewest_stock[*bin] = region.most_stock[*bin] + 1;
            for (Region* half : {&region, &more}) {
                half->attempts = 0;
                regions.push_back(std::move(*half));
                std::ranges::push_heap(regions, later);
            }
        } else if (outcome == Outcome::abandoned || (outcome == Outcome::open && !explore(region))) {
            --dives_left;
            ++region.attempts;
            unsettled.push_back(std::move(region));
        }
    }
    regions.insert(regions.end(), unsettled.begin(), unsettled.end());
    std::erase_if(regions, [&](const Region& region) { return region.bound >= cutoff(); });
    return regions;
}

/// The bin whose stock in the last optimum is furthest, in price, from a whole number.
std::optional<std::size_t> TreeSearch::bin_to_split() const {
    std::optional<std::size_t> best;
    double furthest = 0;
    const bool rounding_does_it = instance_.bins.size() == 1 && !remainder_.fills_with_surplus;
    for (std::size_t bin = 0; bin < instance_.bins.size() && goal_ != Goal::missing && !rounding_does_it; ++bin) {
        const double used = master_.stock_used(bin);
        const double fraction = std::abs(std::remainder(used, 1.0));
        const bool is_inside = used > static_cast<double>(remainder_.fewest_stock[bin]) &&
                               used < static_cast<double>(remainder_.most_stock[bin]);
        if (is_inside && fraction > 1e-5 && fraction * (instance_.bins[bin].price + 1) > furthest) {
            best = bin;
            furthest = fraction * (instance_.bins[bin].price + 1);
        }
    }
    return best;
}

/// Dives in the region that was evaluated last; true if that settles it.
bool TreeSearch::explore(const Region& region) {
    const Work begun = budget_->spent();
    noise_ = region.attempts == 0 ? 0 : tuning.branching_noise;
    constexpr std::size_t most_items_to_exhaust = 10;
    fails_first_ = instance_.min_repeat > 1 && region.attempts > 0 &&
                   (region.attempts % 2 == 1 || instance_.items.size() <= most_items_to_exhaust);
    if (region.attempts == 0) {
        finish_by_rounding();
    }
    // Most of the whole part of the optimum can stay, and what it leaves is a small problem.
    take_whole_repeats(region.attempts * instance_.min_repeat);
    const bool is_shortcut = !remainder_.runs.empty();
    if (is_shortcut) {
        dive(region.bound, std::min(region.attempts, 2));
        while (!remainder_.runs.empty()) {
            remainder_.take_back();
        }
    }
    if (is_shortcut && region.attempts == 0) {
        return region.bound >= cutoff();
    }
    const int strayed = std::max(region.attempts - 1, 0);
    if (dive(region.bound, strayed + strayed * strayed / 4)) {
        return true;
    }
    return region.attempts > 0 && instance_.min_repeat == 1 &&
           refute(region.bound, tuning.times_the_work_to_refute * (budget_->spent() - begun));
}

/// Tries to exhaust the region within `work`.
bool TreeSearch::refute(double bound, Work work) {
    fails_first_ = true;
    leave_dive_at_ = budget_->spent() + work;
    const bool is_exhausted = dive(bound, std::numeric_limits<int>::max());
    leave_dive_at_ = endless_work;
    return is_exhausted;
}

}  // namespace cutplan::solver
