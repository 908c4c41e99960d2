#include "core/schedule/bound.hpp"

#include <algorithm>

namespace cutplan::schedule {
namespace {

/// A tight bound gets this much even where the effort is too low to pay for it.
constexpr Work work_for_a_small_book{5'000'000};

/// Takes every pattern that any machine for the material takes.
Machine loosest_limits(const Instance& instance, int material) {
    std::optional<Machine> loosest;
    for (const MachineFacts& machine : instance.machines) {
        if (names_material(machine.source->materials, instance.materials[material].name)) {
            const Machine& own = machine.limits;
            const Machine known = loosest.value_or(own);
            const auto looser = [](std::optional<Count> a, std::optional<Count> b) {
                return a && b ? std::max(a, b) : std::nullopt;
            };
            loosest = {.kerf = std::min(known.kerf, own.kerf),
                       .trim_start = std::min(known.trim_start + known.trim_end, own.trim_start + own.trim_end),
                       .max_pieces = looser(known.max_pieces, own.max_pieces),
                       .max_distinct = looser(known.max_distinct, own.max_distinct)};
        }
    }
    return loosest.value_or(Machine{});
}

Cost bound_by_length(const Instance& instance, int material, const Machine& limits, const std::vector<Demand>& demand) {
    Wide size = 0;
    for (const Demand& each : demand) {
        size += Wide{(instance.items[instance.lines[each.line].item].least_length + limits.kerf).nm()} *
                each.pieces.quantity;
    }
    const std::vector<int>& kinds = instance.materials[material].stock;
    std::optional<Cost> least;
    for (const int stock : kinds) {
        if (const Wide room = (limits.usable(instance.stock[stock].length) + limits.kerf).nm(); room > 0) {
            const Wide price = instance.stock[stock].source->cost.billionths();
            const Wide part = kinds.size() == 1 ? (size % room > 0 ? price : 0) : price * (size % room) / room;
            const Cost cost = Cost::from_billionths(price * (size / room) + part);
            least = std::min(least.value_or(cost), cost);
        }
    }
    return least.value_or(Cost{});
}

}  // namespace

Cost stock_bound(const Instance& instance, const Ledger& ledger, const PlannerDesk& desk, bool tight, Budget& budget) {
    const Ledger untouched{instance, {}};
    Cost bound;
    std::size_t lines_left = instance.lines.size();
    for (int material = 0; material < std::ssize(instance.materials); ++material) {
        std::vector<Demand> demand;
        for (const int line : instance.materials[material].lines) {
            if (const Count pieces = std::min(ledger.made[line], instance.lines[line].open.quantity); pieces > 0) {
                demand.push_back({line, {pieces, pieces, pieces}});
            }
        }
        if (demand.empty()) {
            continue;
        }
        const Machine limits = loosest_limits(instance, material);
        Cost own = bound_by_length(instance, material, limits, demand);
        Budget part = budget.part(static_cast<double>(demand.size()) / static_cast<double>(lines_left));
        lines_left -= demand.size();
        Budget least{work_for_a_small_book / static_cast<Count>(instance.materials.size())};
        Budget& own_budget = tight && part.left() < least.left() ? least : part;
        if (tight && PlannerDesk::has_time_for(demand.size(), own_budget)) {
            const Plan plan = desk.plan(desk.problem(limits, demand, untouched.left), own_budget);
            own = std::max(own, plan.unplanned.empty() ? plan.summary.cost_bound : Cost{});
        }
        bound += own;
    }
    return bound;
}

}  // namespace cutplan::schedule
