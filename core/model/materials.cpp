#include "core/model/materials.hpp"

#include <map>

namespace cutplan {

Summary total_summary(const ListPlan& parts) {
    if (parts.size() == 1) {
        return parts.front().plan.summary;
    }
    Summary total{.optimal = true};
    std::vector<Pattern> patterns;
    for (const MaterialPlan& part : parts) {
        const Summary& summary = part.plan.summary;
        total.stock_used += summary.stock_used;
        total.stock_cost += summary.stock_cost;
        total.cost_bound += summary.cost_bound;
        total.optimal = total.optimal && summary.optimal;
        total.patterns += summary.patterns;
        total.open_stacks = std::max(total.open_stacks, summary.open_stacks);
        total.method = summary.method;
        patterns.insert(patterns.end(), part.plan.patterns.begin(), part.plan.patterns.end());
    }
    total.waste_percent = parts.empty() ? 0 : waste_percent(patterns, parts.front().plan.machine);
    return total;
}

bool is_complete(const ListPlan& parts) {
    return std::all_of(parts.begin(), parts.end(),
                       [](const MaterialPlan& part) { return part.plan.unplanned.empty(); });
}

std::vector<ListPlan> extend_front(const std::vector<ListPlan>& front, const std::string& material,
                                   const std::vector<Plan>& plans) {
    struct Pair {
        Cost cost;
        const ListPlan* before;
        const Plan* next;
    };
    const std::vector<ListPlan> start(1);
    std::map<Count, Pair> cheapest_by_patterns;
    for (const ListPlan& before : front.empty() ? start : front) {
        const Summary so_far = total_summary(before);
        for (const Plan& next : plans) {
            const Pair pair{so_far.stock_cost + next.summary.stock_cost, &before, &next};
            Pair& best = cheapest_by_patterns.try_emplace(so_far.patterns + next.summary.patterns, pair).first->second;
            best = pair.cost < best.cost ? pair : best;
        }
    }
    std::vector<ListPlan> extended;
    Cost least;
    for (const auto& [patterns, pair] : cheapest_by_patterns) {
        if (extended.empty() || pair.cost < least) {
            least = pair.cost;
            extended.emplace_back(*pair.before).push_back({material, *pair.next});
        }
    }
    std::reverse(extended.begin(), extended.end());
    return extended;
}

}  // namespace cutplan
