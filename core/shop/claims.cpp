#include "core/shop/claims.hpp"

#include <algorithm>

#include "core/model/check.hpp"
#include "core/model/check_pattern.hpp"
#include "core/shop/supply.hpp"

namespace cutplan {
namespace {

Wide common_step(Wide a, Wide b) {
    while (b != 0) {
        a = std::exchange(b, a % b);
    }
    return a;
}

/// The pieces' length at the best price for a length, up to the next sum that the prices can make.
Cost least_cost_of(const Problem& problem) {
    const Machine& machine = problem.machine;
    long double length = 0;
    for (const Line& line : problem.lines) {
        const Length each = mean_length(line.piece(), line.profile.depth.value_or(Length{})) + machine.kerf;
        length += static_cast<long double>(each.nm()) * static_cast<long double>(line.quantity);
    }
    Wide step = 0;
    std::optional<long double> least;
    for (const Stock& stock : problem.stock) {
        if (const Length room = machine.usable(stock.length) + machine.kerf; room > Length{}) {
            const long double cost =
                length * static_cast<long double>(stock.cost.billionths()) / static_cast<long double>(room.nm());
            least = std::min(least.value_or(cost), cost);
            step = common_step(step, stock.cost.billionths());
        }
    }
    constexpr long double below_rounding = 1 - 1e-15L;
    const auto bound = static_cast<Wide>(least.value_or(0) * below_rounding);
    return Cost::from_billionths(step == 0 ? 0 : (bound + step - 1) / step * step);
}

Summary summary_of(const Problem& problem, const std::vector<Pattern>& patterns, Method method) {
    Summary summary{.cost_bound = least_cost_of(problem),
                    .patterns = std::ssize(patterns),
                    .waste_percent = waste_percent(patterns, problem.machine),
                    .open_stacks = open_stacks(patterns),
                    .method = method};
    for (const Pattern& pattern : patterns) {
        const auto stock = std::find_if(problem.stock.begin(), problem.stock.end(),
                                        [&](const Stock& each) { return each.id == pattern.stock; });
        summary.stock_used += pattern.repeat;
        summary.stock_cost += stock == problem.stock.end() ? Cost{} : stock->cost * pattern.repeat;
    }
    summary.optimal = summary.cost_bound == summary.stock_cost;
    return summary;
}

}  // namespace

Claims::OrderClaims& Claims::order(const std::string& id) {
    const auto [entry, is_new] = orders_.try_emplace(id);
    OrderClaims& claims = entry->second;
    if (is_new) {
        claims.record = shop_.order(id);
        for (std::size_t place = 0; claims.record && place < claims.record->lines.size(); ++place) {
            claims.places.emplace(claims.record->order->lines[place].id, place);
        }
    }
    return claims;
}

void Claims::keep_wanted(const std::string& material, const Cut& cut, Share& share, Wanted& wanted,
                         KeptByLine& kept_by_line) {
    const Count scheduled = std::exchange(share.quantity, 0);
    OrderClaims& claims = order(share.order);
    const auto found = claims.places.find(share.line);
    if (found == claims.places.end()) {
        return;
    }
    const OrderRecord& record = *claims.record;
    const std::size_t place = found->second;
    const OrderLine& line = record.order->lines[place];
    if (record.cancelled() || line.material != material || !may_cut(machine_, *record.order) ||
        !machine_.limits.can_cut(cut.ends) || share_flaw(cut, share, line.length, shapes_.shape_for(line))) {
        return;
    }
    const Count claimed = claims.claimed[place];
    Kept& kept = kept_by_line[&line];
    const Count open = std::max<Count>(0, record.open(place) - claimed - kept.asked);
    const Count allowed = std::max<Count>(0, record.allowed(place, shop_.settings().surplus) - claimed - kept.all);
    // Pieces that are no longer asked for do not turn into surplus.
    share.quantity = open < scheduled - share.surplus ? open : std::min(scheduled, allowed);
    kept.asked += std::min(share.quantity, scheduled - share.surplus);
    kept.all += share.quantity;
    share.label = line.label;
    if (share.quantity > 0) {
        if (!wanted.urgency || record.urgency() < *wanted.urgency) {
            wanted.most_urgent = share.order;
            wanted.urgency = record.urgency();
        }
        wanted.not_before = std::max(wanted.not_before, record.order->not_before.value_or(Timestamp{}));
    }
}

Count Claims::stock_left(const std::string& material, const Pattern& pattern) {
    const auto [standard, is_new] = standard_.try_emplace(material);
    if (is_new) {
        standard->second = shop_.settings().standard_stock(material);
    }
    for (const Stock& stock : standard->second) {
        if (stock.id == pattern.stock) {
            return stock.length == pattern.stock_length ? unlimited : 0;
        }
    }
    const StockKey key{material, pattern.stock};
    const StockRecord* record = shop_.stock(key);
    return record == nullptr || record->length != pattern.stock_length ? 0 : record->free() - stock_claimed_[key];
}

Claims::Wanted Claims::wanted_of(const ScheduledRun& run) {
    Wanted wanted{run.pattern};
    KeptByLine kept;
    for (Cut& cut : wanted.pattern.cuts) {
        for (Share& share : cut.lines) {
            keep_wanted(run.material, cut, share, wanted, kept);
        }
    }
    const Count stock = machine_.cuts(run.material) ? stock_left(run.material, run.pattern) : 0;
    shorten(wanted.pattern, std::min(full_repeats(wanted.pattern), stock));
    return wanted;
}

void Claims::claim(const std::string& material, Pattern& pattern) {
    stock_claimed_[{material, pattern.stock}] += pattern.repeat;
    for (Cut& cut : pattern.cuts) {
        for (Share& share : cut.lines) {
            OrderClaims& claims = order(share.order);
            const std::size_t place = claims.places.at(share.line);
            const Count claimed = claims.claimed[place] += share.quantity;
            share.surplus = std::clamp<Count>(claimed - claims.record->open(place), 0, share.quantity);
        }
    }
}

Problem Claims::problem_of(const std::string& material, const std::vector<Pattern>& patterns,
                           const AgendaNotes& notes) {
    Problem problem{.unit = shop_.settings().unit, .machine = machine_.limits};
    // It counts across plans.
    problem.machine.min_repeat = 1;
    if (const auto priced = notes.stock.find(material); priced != notes.stock.end()) {
        problem.stock = priced->second;
    }
    for (const Pattern& pattern : patterns) {
        for (const Cut& cut : pattern.cuts) {
            for (const Share& share : cut.lines) {
                OrderClaims& claims = order(share.order);
                const std::size_t place = claims.places.at(share.line);
                const Count claimed = claims.claimed[place];
                const Count earlier = std::exchange(claims.closed[place], claimed);
                if (claimed > earlier) {
                    const OrderRecord& record = *claims.record;
                    const OrderLine& line = record.order->lines[place];
                    const Shape shape = shapes_.shape_for(line);
                    problem.lines.push_back(
                        {.id = share.line,
                         .length = line.length,
                         .quantity = std::clamp<Count>(record.open(place) - earlier, 0, claimed - earlier),
                         .max_quantity = record.allowed(place, shop_.settings().surplus) - earlier,
                         .order = share.order,
                         .ends = line.ends,
                         .profile = {shape.depth, shape.turn}});
                }
            }
        }
    }
    return problem;
}

std::optional<QueuedDraft> Claims::close_plan(const std::string& material, std::vector<Pattern> patterns,
                                              const AgendaNotes& notes) {
    const Problem problem = problem_of(material, patterns, notes);
    const Summary summary = summary_of(problem, patterns, notes.method);
    Plan plan{.unit = problem.unit, .machine = machine_.limits, .patterns = std::move(patterns), .summary = summary};
    if (std::optional<std::string> flaw = check_plan(problem, plan)) {
        flaw_ = std::move(*flaw);
        return std::nullopt;
    }
    if (const auto blocked = notes.unplanned.find(material); blocked != notes.unplanned.end()) {
        plan.unplanned = blocked->second;
        plan.summary.optimal = false;
    }
    std::map<Urgency, std::string_view> by_urgency;
    for (const Line& line : problem.lines) {
        by_urgency.emplace(order(line.order).record->urgency(), line.order);
    }
    QueuedDraft draft{.material = material, .plan = std::make_shared<const Plan>(std::move(plan))};
    for (const auto& [urgency, id] : by_urgency) {
        draft.orders.emplace_back(id);
    }
    return draft;
}

}  // namespace cutplan
