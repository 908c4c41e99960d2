#include "daemon/solve/hints.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/lp/lp_solve.hpp"

namespace cutplan {
namespace {

/// Of the time or the work for the plan itself.
constexpr int hint_work_one_in = 6;
constexpr Fraction suggested_remnant_value{800'000};
/// A smaller gain, in percent of the stock, is not worth a sentence.
constexpr double least_waste_to_save = 2;

bool could_value_rests(const Problem& problem) {
    return problem.machine.min_remnant && problem.machine.remnant_value == Fraction{};
}

Plan planned_again(Problem problem, const Plan& plan, const PlanOptions& how) {
    problem.start.clear();
    for (const Pattern& pattern : plan.patterns) {
        StartPattern& start = problem.start.emplace_back(StartPattern{pattern.stock, pattern.repeat});
        for (const Cut& cut : pattern.cuts) {
            start.cuts.push_back({cut.length, cut.count, cut.ends});
        }
    }
    return plan_cutting(problem, how, make_lp_solve);
}

/// Empty if there is little to gain.
std::string remnant_hint(Problem problem, const Plan& plan, const PlanOptions& how) {
    const Summary& now = plan.summary;
    if (!could_value_rests(problem) || now.waste_percent < least_waste_to_save) {
        return {};
    }
    problem.machine.remnant_value = suggested_remnant_value;
    const Summary other = planned_again(std::move(problem), plan, how).summary;
    if (now.waste_percent - other.waste_percent < least_waste_to_save) {
        return {};
    }
    return fmt::format(
        "This plan scraps rests that another would keep. With --remnant-value {}: waste {:.2f}% instead of "
        "{:.2f}%, patterns {} instead of {}, stock used {} instead of {}.",
        fraction_text(suggested_remnant_value), other.waste_percent, now.waste_percent, other.patterns, now.patterns,
        other.stock_used, now.stock_used);
}

}  // namespace

bool may_get_hints(const std::vector<MaterialProblem>& parts) {
    return std::ranges::any_of(parts, could_value_rests, &MaterialProblem::problem);
}

PlanOptions leaving_time_for_hints(PlanOptions how) {
    if (how.deadline) {
        *how.deadline -= (*how.deadline - std::chrono::steady_clock::now()) / (hint_work_one_in + 1);
    }
    return how;
}

std::vector<std::string> hints_for(const std::vector<MaterialProblem>& parts, const ListPlan& plans,
                                   const PlanOptions& how) {
    std::vector<std::string> hints;
    for (std::size_t place = 0; place < parts.size(); ++place) {
        PlanOptions brief = how;
        brief.effort /= hint_work_one_in;
        if (how.deadline) {
            const auto now = std::chrono::steady_clock::now();
            if (now >= *how.deadline) {
                break;
            }
            brief.deadline = now + (*how.deadline - now) / static_cast<int>(parts.size() - place);
        }
        const auto& [material, plan] = plans[place];
        if (const std::string hint = remnant_hint(parts[place].problem, plan, brief); !hint.empty()) {
            hints.push_back(material.empty() ? hint : material + ": " + hint);
        }
    }
    return hints;
}

}  // namespace cutplan
