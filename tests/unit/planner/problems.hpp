#pragma once

#include <algorithm>
#include <tuple>

#include "adapters/lp/lp_solve.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/planner.hpp"

namespace cutplan {

inline Length mm(std::int64_t millimetres) {
    return Length::from_mm(millimetres);
}

inline Plan plan_with(const Problem& problem, const PlanOptions& options = {}) {
    return plan_cutting(problem, options, make_lp_solve);
}

/// One unlimited stock at a cost of 1.
inline Problem plain_problem(Length stock, const std::vector<std::pair<Length, Count>>& lines) {
    Problem problem{.stock = {{.id = "bar", .length = stock, .cost = Cost::whole(1)}}};
    for (const auto& [length, quantity] : lines) {
        problem.lines.push_back({.id = std::to_string(problem.lines.size()), .length = length, .quantity = quantity});
    }
    return problem;
}

struct ProblemShape {
    int lines = 0;
    Count most_quantity = 0;
    /// In millimetres.
    std::int64_t stock_length = 0;
    std::int64_t shortest = 0;
};

inline Machine random_machine(const ProblemShape& shape, solver::Random& random) {
    const auto sometimes = [&](auto value) { return random.chance(0.25) ? std::optional{value} : std::nullopt; };
    return {.kerf = mm(random.below(4)),
            .trim_start = sometimes(mm(3)).value_or(Length{}),
            .trim_end = sometimes(mm(2)).value_or(Length{}),
            .max_pieces = sometimes(random.between<Count>(1, 5)),
            .max_distinct = sometimes(random.between<Count>(1, 3)),
            .max_waste = sometimes(mm(random.below(shape.stock_length / 2))),
            .min_repeat = sometimes(random.between<Count>(2, 3)).value_or(1),
            .max_open_stacks = sometimes(random.between<Count>(1, 1 + shape.lines / 3)),
            .min_remnant = sometimes(mm(shape.stock_length / 5)),
            .setup_cost = Cost::whole(sometimes(random.between(1, 30)).value_or(0))};
}

/// Has each limit by chance. It may have too little stock, lines of one length, and lines that fit no stock.
inline Problem random_problem(const ProblemShape& shape, solver::Random& random) {
    Problem problem{.machine = random_machine(shape, random)};
    for (int stock = random.between(1, 3); stock > 0; --stock) {
        const std::int64_t length = shape.stock_length - (stock == 1 ? 0 : random.below(shape.stock_length * 2 / 3));
        const Count quantity = random.between<Count>(1, 1 + shape.lines * shape.most_quantity / 3);
        problem.stock.push_back({.id = std::to_string(stock),
                                 .length = mm(length),
                                 .quantity = random.chance(0.35) ? std::optional{quantity} : std::nullopt,
                                 .cost = Cost::whole(20 * length / shape.stock_length + random.between(-6, 6))});
    }
    problem.surplus = {.any = random.chance(0.2), .millionths = random.chance(0.3) ? 400'000 : 0};
    for (int line = random.between(1, shape.lines); line > 0; --line) {
        const std::int64_t longest = random.chance(0.05) ? shape.stock_length + 9 : shape.stock_length * 2 / 3;
        const bool shares = !problem.lines.empty() && random.chance(0.1);
        const Count quantity = random.between<Count>(1, shape.most_quantity);
        problem.lines.push_back(
            {.id = std::to_string(line),
             .length = shares ? problem.lines.back().length : mm(random.between(shape.shortest, longest)),
             .quantity = quantity,
             .max_quantity = random.chance(0.1) ? std::optional{quantity + random.below(3)} : std::nullopt});
    }
    return problem;
}

inline std::vector<StartPattern> as_start(const Plan& plan) {
    std::vector<StartPattern> start;
    for (const Pattern& pattern : plan.patterns) {
        start.push_back({pattern.stock, pattern.repeat});
        for (const Cut& cut : pattern.cuts) {
            start.back().cuts.push_back({cut.length, cut.count, cut.ends});
        }
    }
    return start;
}

/// In millimetres.
inline double missing_length(const Problem& problem, const Plan& plan) {
    double missing = 0;
    std::vector<Unplanned> short_lines = plan.unplanned;
    short_lines.insert(short_lines.end(), plan.under_delivered.begin(), plan.under_delivered.end());
    for (const Unplanned& unplanned : short_lines) {
        const Line& line = *std::ranges::find(problem.lines, unplanned.line, &Line::id);
        missing += static_cast<double>(line.length.nm() * unplanned.quantity) / 1e6;
    }
    return missing;
}

/// The objective, as far as the number of patterns; less is better.
inline std::tuple<double, double, Count> rank_of(const Problem& problem, const Plan& plan) {
    const Cost cost = plan.summary.stock_cost + problem.machine.setup_cost * plan.summary.patterns;
    return {missing_length(problem, plan), cost.approximate(), plan.summary.patterns};
}

}  // namespace cutplan
