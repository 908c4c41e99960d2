#include "core/shop/allotment.hpp"

#include <algorithm>

#include "core/shop/supply.hpp"

namespace cutplan {
namespace {

/// The place of each want, by order id and line id.
using WantIndex = std::map<std::pair<std::string_view, std::string_view>, std::size_t>;

/// A job names every length of its pattern, and has to stay small.
void keep_jobs_small(Problem& problem) {
    if (std::ssize(problem.lines) <= max_job_lengths) {
        return;
    }
    std::vector<Length> lengths;
    for (const Line& line : problem.lines) {
        lengths.push_back(line.length);
    }
    std::sort(lengths.begin(), lengths.end());
    lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
    Length total;
    for (std::size_t place = 0; place < lengths.size() && place <= max_job_lengths; ++place) {
        total += lengths[place];
    }
    if (std::ssize(lengths) > max_job_lengths &&
        problem.machine.fits(longest_left(problem.stock), total, max_job_lengths + 1)) {
        problem.machine.max_distinct = std::min(problem.machine.max_distinct.value_or(unlimited), max_job_lengths);
    }
}

void note_block(std::optional<Block>& kept, Block block) {
    // Stock would help on the machine that lacked it, whatever stands in the way on another.
    if (!kept || kept->reason != Reason::out_of_stock) {
        kept = std::move(block);
    }
}

Problem problem_for(const DraftTask& task, std::size_t machine, const std::vector<Want>& wants,
                    const std::vector<Count>& granted, Allotment& allotment) {
    Problem problem{task.settings->unit, allotment.stock_left, task.machines[machine]->limits};
    std::erase_if(problem.stock, [](const Stock& stock) { return stock.quantity == 0; });
    const Length room = problem.machine.usable(longest_left(problem.stock));
    int urgency = static_cast<int>(wants.size());
    for (std::size_t place = 0; place < wants.size(); ++place) {
        const Want& want = wants[place];
        const OrderLine& line = want.wanted();
        urgency -= place > 0 && wants[place - 1].order != want.order ? 1 : 0;
        const Count planned = allotment.planned[place];
        if (planned >= granted[place] || !std::binary_search(want.machines.begin(), want.machines.end(), machine)) {
            continue;
        }
        if (line.length > room) {
            note_block(allotment.blocks[place], {Reason::out_of_stock});
            continue;
        }
        const Count most = granted[place] < want.quantity ? granted[place] : want.most;
        problem.lines.push_back({line.id, line.length, granted[place] - planned,
                                 most >= unlimited ? unlimited : most - planned, line.label, want.order->order->id,
                                 urgency});
    }
    keep_jobs_small(problem);
    return problem;
}

void take_plan(Allotment& allotment, const WantIndex& index, std::size_t machine, Plan plan) {
    for (const Pattern& pattern : plan.patterns) {
        Stock& stock = *std::find_if(allotment.stock_left.begin(), allotment.stock_left.end(),
                                     [&](const Stock& each) { return each.id == pattern.stock; });
        if (stock.quantity) {
            *stock.quantity -= pattern.repeat;
        }
        for (const Cut& cut : pattern.cuts) {
            for (const Share& share : cut.lines) {
                allotment.planned[index.at({share.order, share.line})] += share.quantity;
            }
        }
    }
    for (const Unplanned& missing : plan.unplanned) {
        note_block(allotment.blocks[index.at({missing.order, missing.line})], {missing.reason, missing.message});
    }
    if (!plan.patterns.empty()) {
        allotment.plans.push_back({machine, std::move(plan)});
    }
}

}  // namespace

bool Allotment::is_short_of_stock() const {
    return std::any_of(blocks.begin(), blocks.end(), [](const std::optional<Block>& block) {
        return block && block->reason == Reason::out_of_stock;
    });
}

Allotment allot(const DraftTask& task, const std::vector<Want>& wants, const std::vector<Count>& granted,
                const std::vector<Stock>& stock, const PlanFunction& plan) {
    Allotment allotment{{}, stock, std::vector<Count>(wants.size()), std::vector<std::optional<Block>>(wants.size())};
    WantIndex index;
    for (std::size_t place = 0; place < wants.size(); ++place) {
        index[{wants[place].order->order->id, wants[place].wanted().id}] = place;
    }
    for (std::size_t machine = 0; machine < task.machines.size(); ++machine) {
        const Problem problem = problem_for(task, machine, wants, granted, allotment);
        if (!problem.lines.empty()) {
            take_plan(allotment, index, machine, plan(problem));
        }
    }
    for (std::size_t place = 0; place < wants.size(); ++place) {
        if (allotment.planned[place] >= granted[place]) {
            allotment.blocks[place].reset();
        }
    }
    return allotment;
}

}  // namespace cutplan
