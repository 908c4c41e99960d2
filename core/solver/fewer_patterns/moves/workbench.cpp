#include "core/solver/fewer_patterns/moves/workbench.hpp"

#include "core/solver/base/tuning.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {

Workbench::Workbench(const Aim& aim, const Solution& start, std::uint64_t seed, std::size_t beam_bytes)
    : aim_{aim}, beam_bytes_{beam_bytes}, random_{seed}, plan_{aim.instance, {}}, best_{start} {
    return_to_best();
    best_score_ = plan_.score();
}

bool Workbench::is_unbeatable() const {
    return !aim_.values_rests && best_score_.patterns <= aim_.fewest_runs &&
           best_score_.price <= aim_.least_price + instance().setup_price * static_cast<double>(best_score_.patterns);
}

void Workbench::adopt(const Solution& solution) {
    if (const Score score = WorkingPlan{instance(), solution}.score(); score < best_score_) {
        best_ = solution;
        best_score_ = score;
        return_to_best();
    }
}

void Workbench::return_to_best() {
    plan_ = WorkingPlan{instance(), best_};
    if (limits_stacks(instance())) {
        const bool is_in_order = peak_stacks(instance(), best_) <= instance().max_open_stacks;
        sequence_ = is_in_order ? best_ : order_for_few_stacks(instance(), best_);
    }
}

void Workbench::spare_remnants() {
    const auto has_remnant = [this](int place) {
        const Run& run = plan_.runs()[place];
        return instance().bins[run.bin].credit_at(fill_of(instance(), run.layout)) > 0;
    };
    if (aim_.values_rests && random_.chance(tuning.spare_remnants_chance) &&
        !std::ranges::all_of(places_, has_remnant)) {
        std::erase_if(places_, has_remnant);
    }
}

Part& Workbench::cut_out(Budget& budget) {
    plan_.cut_out(places_, aim_.valuation, random_, part_, budget);
    return part_;
}

void Workbench::commit(Solution& added, Leeway leeway, Budget& budget) {
    to_instance(part_, added);
    const Score before = plan_.score();
    plan_.replace(places_, added);
    budget.spend(Work{150 * std::ssize(added)});
    bool keeps = is_within(leeway, before);
    if (keeps && limits_stacks(instance())) {
        Budget brief = budget.at_most(Work{10'000 + 500 * std::ssize(plan_.runs())});
        std::optional<Solution> ordered = order_within(instance(), plan_.runs(), instance().max_open_stacks, brief);
        keeps = ordered.has_value();
        if (ordered) {
            sequence_ = std::move(*ordered);
        }
    }
    if (keeps) {
        note_change(budget);
    } else {
        plan_.undo(added);
    }
}

void Workbench::commit_in_order(const Solution& added, Solution sequence, Budget& budget) {
    // The sequence was built with a stack for each item.
    if (!instance().stack_of.empty() && peak_stacks(instance(), sequence) > instance().max_open_stacks) {
        return;
    }
    const Score before = plan_.score();
    plan_.replace(places_, added);
    if (!is_within(Leeway::surplus_and_scrap, before)) {
        plan_.undo(added);
        return;
    }
    sequence_ = joined_in_order(std::move(sequence));
    budget.spend(Work{150 * std::ssize(sequence_)});
    note_change(budget);
}

/// The moves keep to the price of the stock themselves, but do not foresee what they do to remnants.
bool Workbench::is_within(Leeway leeway, const Score& before) const {
    if (leeway != Leeway::none && !aim_.values_rests) {
        return true;
    }
    const Score score = plan_.score();
    if (leeway == Leeway::one_more_run) {
        return score.price <= before.price + instance().setup_price;
    }
    return leeway == Leeway::none ? score <= before
                                  : std::pair{score.price, score.patterns} <= std::pair{before.price, before.patterns};
}

void Workbench::note_change(Budget& budget) {
    ++changes_;
    const Solution& runs = limits_stacks(instance()) ? sequence_ : plan_.runs();
    if (const Score score = plan_.score(); score < best_score_) {
        best_score_ = score;
        best_ = runs;
        budget.spend(Work{10 * score.patterns});
    }
    if (aim_.keeps_front) {
        front_.offer(plan_.stock_price(), runs);
    }
}

}  // namespace cutplan::solver
