#include "daemon/solve/hints.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/lp/lp_solve.hpp"
#include "adapters/report/sheet_content.hpp"
#include "core/model/shape.hpp"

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

/// Whether a piece that can nest may not lie in every way.
bool could_turn_more(const Problem& problem) {
    return std::ranges::any_of(shapes_of(problem), [](const Shape& shape) {
        return shape.depth > Length{} && kind_of(shape) != kind_of({shape.ends, shape.depth, Turn::any});
    });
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

/// Empty unless the same pieces would cost less.
std::string turn_hint(Problem problem, const Plan& plan, const PlanOptions& how) {
    if (!could_turn_more(problem)) {
        return {};
    }
    for (Line& line : problem.lines) {
        line.profile.turn = Turn::any;
    }
    const Plan other = planned_again(std::move(problem), plan, how);
    const Summary& now = plan.summary;
    if (other.summary.stock_cost >= now.stock_cost || other.unplanned != plan.unplanned) {
        return {};
    }
    return fmt::format(
        "Turning pieces would save stock, if the profile allows it. With turn \"any\": stock used {} instead of {}, "
        "stock cost {} instead of {}.",
        count_text(other.summary.stock_used), count_text(now.stock_used), cost_text(other.summary.stock_cost),
        cost_text(now.stock_cost));
}

}  // namespace

bool may_get_hints(const std::vector<MaterialProblem>& parts) {
    return std::ranges::any_of(parts, could_value_rests, &MaterialProblem::problem) ||
           std::ranges::any_of(parts, could_turn_more, &MaterialProblem::problem);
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
        const Problem& problem = parts[place].problem;
        const auto& [material, plan] = plans[place];
        // Each takes its share of the time that is left, as if every later material needed as much.
        int shares_left =
            static_cast<int>(parts.size() - place) * (could_turn_more(problem) && could_value_rests(problem) ? 2 : 1);
        for (const auto hint_of : {turn_hint, remnant_hint}) {
            PlanOptions brief = how;
            brief.effort /= hint_work_one_in;
            if (how.deadline) {
                const auto now = std::chrono::steady_clock::now();
                if (now >= *how.deadline) {
                    return hints;
                }
                brief.deadline = now + (*how.deadline - now) / shares_left;
                shares_left = static_cast<int>(parts.size() - place);
            }
            if (const std::string hint = hint_of(problem, plan, brief); !hint.empty()) {
                hints.push_back(material.empty() ? hint : fmt::format("{}: {}", material, hint));
            }
        }
    }
    return hints;
}

}  // namespace cutplan
