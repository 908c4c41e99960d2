#include "core/solver/search/lane.hpp"

#include <cmath>

#include "core/solver/beam/beam.hpp"
#include "core/solver/search/ruin.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver::setups {
namespace {

bool is_no_worse(const Score& a, const Score& b) {
    return std::pair{a.price, a.patterns} <= std::pair{b.price, b.patterns};
}

}  // namespace

Lane::Lane(const Instance& instance, const Valuation& valuation, Bounds bounds, const Solution& start,
           std::uint64_t seed)
    : instance_{instance},
      valuation_{valuation},
      bounds_{bounds},
      random_{seed},
      plan_{instance, start},
      best_{start},
      best_score_{plan_.score()} {}

bool Lane::is_unbeatable() const {
    return best_score_.patterns <= bounds_.patterns &&
           best_score_.price <= bounds_.stock_price + instance_.setup_price * static_cast<double>(best_score_.patterns);
}

void Lane::adopt(const Solution& solution) {
    WorkingPlan other{instance_, solution};
    if (other.score() < best_score_) {
        best_ = solution;
        best_score_ = other.score();
        plan_ = std::move(other);
    }
}

void Lane::construct(Budget& budget) {
    while (!budget.exhausted() && !is_unbeatable()) {
        const std::size_t count = plan_.runs().size();
        recut(count, Aim::no_worse, {random_.chance(0.7) ? 1 : 0.7, 3 * static_cast<Count>(count) + 10, 200}, budget);
    }
}

void Lane::beam(Budget& budget, std::size_t count) {
    pick_runs(instance_, plan_, count, false, random_, places_);
    plan_.cut_out(places_, valuation_, random_, part_);
    if (auto added = beam_search(part_, std::ssize(places_), 7.0, random_, budget)) {
        commit(*added, Aim::no_worse, budget);
    }
}

void Lane::improve(Budget& budget) {
    Count calm = 0;
    while (!budget.exhausted() && !is_unbeatable()) {
        const Score before = plan_.score();
        const bool is_stuck = ++calm > 100 * before.patterns / 10;
        const bool may_rise = before.patterns - best_score_.patterns < 1;
        const std::size_t count = 2 + random_.below(5) + random_.below(4);
        const double top_down = random_.chance(0.3) ? 0.8 : 0.1;
        const Style style{top_down, 3 * static_cast<Count>(count), 60};
        if (recut(count, is_stuck && may_rise ? Aim::one_more_run : Aim::no_worse, style, budget) &&
            plan_.score().patterns != before.patterns) {
            calm = 0;
        }
    }
}

void Lane::polish(Budget& budget) {
    plan_ = WorkingPlan{instance_, best_};
    while (!budget.exhausted() && (best_score_.surplus > 0 || best_score_.scrap > 0)) {
        const std::size_t count = 1 + random_.below(4) + random_.below(3);
        recut(count, Aim::strictly_no_worse, {0.3, 3 * static_cast<Count>(count), 60}, budget);
    }
}

bool Lane::recut(std::size_t count, Aim aim, const Style& style, Budget& budget) {
    const bool saves_stock = plan_.stock_price() > bounds_.stock_price && random_.chance(0.3);
    pick_runs(instance_, plan_, count, saves_stock || random_.chance(0.2), random_, places_);
    plan_.cut_out(places_, valuation_, random_, part_);
    budget.spend(100 + 60 * std::ssize(places_) + 15 * std::ssize(part_.needs));
    if (aim == Aim::strictly_no_worse) {
        const double strict = random_.fraction();
        for (Need& need : part_.needs) {
            need.most = random_.chance(strict) ? need.least : need.most;
        }
    }
    Solution* added = rebuilder_.rebuild(part_, choose_target(aim, saves_stock), style, budget);
    return added != nullptr && commit(*added, aim, budget);
}

/// Sets the part's allowance, and gives the most runs that are then no worse than the runs that they replace.
Count Lane::choose_target(Aim aim, bool saves_stock) {
    const Count runs = std::ssize(places_);
    const Price price = part_.allowance;
    const Price setup = instance_.setup_price;
    if (saves_stock) {
        const Count more = setup > 0 ? random_.below(2) * random_.below(3) : 1 + random_.below(runs);
        const double room = std::min(part_.slack.material, part_.slack.dual);
        const double bold = setup > 0 && more == 0 ? room * random_.fraction() * random_.fraction() : 0;
        part_.allow(std::ceil(price - setup * static_cast<double>(more) - bold) - (bold > 0 ? 1 : 1));
        return runs + more;
    }
    if (setup >= 1 && runs > 1 && random_.chance(0.5)) {
        const Count fewer = runs > 4 && random_.chance(0.2) ? 1 + random_.below(runs / 2) : 1;
        part_.allow(
            std::floor(price + setup * static_cast<double>(fewer) * (random_.chance(0.5) ? 1 : random_.fraction())));
        return runs - fewer;
    }
    return runs + (aim == Aim::one_more_run ? 1 : 0);
}

bool Lane::commit(Solution& added, Aim aim, Budget& budget) {
    to_instance(part_, added);
    const Score before = plan_.score();
    const bool may_undo = aim == Aim::strictly_no_worse || instance_.max_open_stacks < unlimited;
    Solution saved = may_undo ? plan_.runs() : Solution{};
    removed_.clear();
    plan_.replace(places_, added, removed_);
    budget.spend(150 * std::ssize(added) + 80 * std::ssize(saved));
    const Score after = plan_.score();
    std::optional<Solution> ordered;
    if (instance_.max_open_stacks < unlimited) {
        Budget brief = budget.at_most(20'000);
        ordered = order_within(instance_, plan_.runs(), instance_.max_open_stacks, brief);
    }
    if ((aim == Aim::strictly_no_worse && before < after) || (instance_.max_open_stacks < unlimited && !ordered)) {
        plan_ = WorkingPlan{instance_, saved};
        return false;
    }
    if (after < best_score_) {
        best_score_ = after;
        best_ = ordered ? *ordered : plan_.runs();
        budget.spend(10 * std::ssize(best_));
    }
    (void)is_no_worse;
    return true;
}

}  // namespace cutplan::solver::setups
