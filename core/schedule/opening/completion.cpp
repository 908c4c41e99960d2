#include "core/schedule/opening/completion.hpp"

#include <algorithm>
#include <map>

#include "core/schedule/opening/dealing.hpp"

namespace cutplan::schedule {
namespace {

/// The length that each order lacks of its least, the most urgent first, and then all that is lacking. Less is better.
using Shortage = std::vector<Wide>;

/// New runs, and the ledger with them.
struct Attempt {
    Ledger ledger;
    std::vector<Bundle> bundles{};
    bool lacks_stock = false;
};

/// The first stock pieces of a run go to the highest priority. The others must not go ahead with them.
void add_by_priority(const Instance& instance, const Run* run, RunStore& store, std::vector<Bundle>& bundles) {
    for (;;) {
        double needed = 0;
        for (const Finish& finish : run->finishes) {
            needed = std::max(needed, instance.orders[finish.order].level == run->level ? finish.stock_pieces : 0);
        }
        if (static_cast<Count>(needed) == run->repeat) {
            bundles.emplace_back(Sequence{run});
            return;
        }
        auto [first, second] = split_run(instance, *run, static_cast<Count>(needed));
        bundles.emplace_back(Sequence{store.keep(std::move(first))});
        run = store.keep(std::move(second));
    }
}

class MaterialCompletion {
public:
    MaterialCompletion(Timetable& table, RunStore& store, const PlannerDesk& desk, int material)
        : table_{table}, instance_{table.instance()}, store_{store}, desk_{desk}, material_{material} {
        for (const int line : instance_.materials[material].lines) {
            if (instance_.reaches_any_machine(line)) {
                by_rank_[instance_.order_of(line).rank].push_back(line);
            }
        }
    }

    /// Whether the runs lack any piece that some machine could cut.
    [[nodiscard]] bool is_needed(const Ledger& ledger) const { return shortage(ledger).back() > 0; }

    void run(Budget& budget) {
        const Ledger before{instance_, table_.sequences()};
        Budget for_the_rest = budget.part(0.2);
        adopt(plan_missing({before}, by_rank_.size(), by_rank_.size(), for_the_rest), {});
        Ledger without{instance_, table_.sequences()};
        if (!is_needed(without)) {
            return;
        }
        std::vector<const Run*> old;
        for (const Sequence& runs : table_.sequences()) {
            std::copy_if(runs.begin(), runs.end(), std::back_inserter(old),
                         [this](const Run* run) { return run->material == material_; });
        }
        std::for_each(old.begin(), old.end(), [&](const Run* run) { without.remove(*run); });
        adopt(ration(without, budget), old);
    }

private:
    [[nodiscard]] Shortage shortage(const Ledger& ledger) const {
        Shortage lacking;
        Wide all = 0;
        for (const auto& order : by_rank_) {
            lacking.push_back(0);
            for (const int line : order.second) {
                const LineFacts& facts = instance_.lines[line];
                lacking.back() +=
                    Wide{facts.source->length.nm()} * std::max<Count>(0, facts.open.least - ledger.made[line]);
                all += Wide{facts.source->length.nm()} * ledger.missing(instance_, line);
            }
        }
        lacking.push_back(all);
        return lacking;
    }

    /// Finds by halving how many of the most urgent orders the stock serves. The next one gets what it can.
    Attempt ration(const Ledger& empty, Budget& budget) {
        const auto attempt = [&](std::size_t served, std::size_t offered, double share) {
            Budget part = budget.part(share);
            return plan_missing({empty}, served, offered, part);
        };
        Attempt all = attempt(by_rank_.size(), by_rank_.size(), 0.6);
        if (!all.lacks_stock || by_rank_.size() == 1) {
            return all;
        }
        std::size_t served = 0;
        for (std::size_t too_many = by_rank_.size(); served + 1 < too_many;) {
            const std::size_t middle = (served + too_many) / 2;
            (attempt(middle, middle, 0.15).lacks_stock ? too_many : served) = middle;
        }
        Attempt rationed = attempt(served, served + 1, 0.5);
        if (rationed.lacks_stock) {
            // The next order has taken their stock on another machine.
            rationed = attempt(served, served, 0.5);
        }
        for (std::size_t offered = served + 1; offered < by_rank_.size(); offered += offered - served) {
            Budget part = budget.part(0.3);
            rationed = plan_missing(std::move(rationed), 0, offered, part);
        }
        return plan_missing(std::move(rationed), 0, by_rank_.size(), budget);
    }

    /// Plans what the `offered` most urgent orders lack, on one kind of machine after another. The `served` most
    /// urgent get their least first.
    Attempt plan_missing(Attempt attempt, std::size_t served, std::size_t offered, Budget& budget) {
        std::vector<int> machines = machines_to_try();
        attempt.lacks_stock = false;
        for (std::size_t turn = 0; turn < machines.size(); ++turn) {
            const std::vector<Demand> demand = demand_for(machines[turn], attempt.ledger, served, offered);
            if (demand.empty()) {
                continue;
            }
            const Machine& limits = instance_.machines[machines[turn]].limits;
            Budget part = budget.part(turn + 1 < machines.size() ? 0.7 : 1);
            const Plan plan = desk_.plan(desk_.problem(limits, demand, attempt.ledger.left), part);
            attempt.lacks_stock |= std::any_of(plan.unplanned.begin(), plan.unplanned.end(), [](const Unplanned& line) {
                return line.reason == Reason::out_of_stock;
            });
            const Sequence runs = desk_.runs_of(plan, material_, store_);
            for (const Run* run : runs) {
                attempt.ledger.add(*run);
                if (!limits.max_open_stacks && limits.min_repeat == 1) {
                    add_by_priority(instance_, run, store_, attempt.bundles);
                } else if (!limits.max_open_stacks) {
                    attempt.bundles.emplace_back(Sequence{run});
                }
            }
            if (limits.max_open_stacks && !runs.empty()) {
                attempt.bundles.emplace_back(runs, plan.summary.open_stacks);
            }
        }
        return attempt;
    }

    /// One of each kind, and each that a line depends on. The strictest comes first, as it needs the widest choice.
    [[nodiscard]] std::vector<int> machines_to_try() const {
        std::vector<int> machines;
        for (int machine = 0; machine < table_.machines(); ++machine) {
            const int twin = instance_.machines[machine].twin;
            const auto needs_it = [&](int line) {
                const Reach& reach = instance_.reaches[instance_.lines[line].reach];
                return reach[machine] != 0 && (twin == machine || reach[twin] == 0);
            };
            const std::vector<int>& lines = instance_.materials[material_].lines;
            if (std::any_of(lines.begin(), lines.end(), needs_it)) {
                machines.push_back(machine);
            }
        }
        std::stable_partition(machines.begin(), machines.end(), [this](int machine) {
            const Machine& limits = instance_.machines[machine].limits;
            return limits.max_waste || limits.min_repeat > 1;
        });
        return machines;
    }

    [[nodiscard]] std::vector<Demand> demand_for(int machine, const Ledger& ledger, std::size_t served,
                                                 std::size_t offered) const {
        std::vector<Demand> demand;
        auto order = by_rank_.begin();
        for (std::size_t place = 0; place < offered; ++place, ++order) {
            for (const int line : order->second) {
                const OpenPieces& open = instance_.lines[line].open;
                const Count made = ledger.made[line];
                if (made < open.quantity && instance_.reaches[instance_.lines[line].reach][machine] != 0) {
                    const Count least = place < served ? std::max<Count>(0, open.least - made) : 0;
                    demand.push_back({line, {open.quantity - made, least, open.most - made}});
                }
            }
        }
        return demand;
    }

    /// Puts the attempt in the place of `old`, if that leaves less out and keeps every limit.
    void adopt(Attempt attempt, const std::vector<const Run*>& old) {
        take_out(table_, old);
        sort_by_urgency(attempt.bundles);
        deal(table_, attempt.bundles);
        Sequences drafted;
        for (int machine = 0; machine < table_.machines(); ++machine) {
            drafted.push_back(table_.draft(machine));
        }
        const bool leaves_less = shortage({instance_, drafted}) < shortage({instance_, table_.sequences()});
        leaves_less&& table_.judge_draft().score.faults.breaches == 0 ? table_.keep_draft() : table_.drop_draft();
    }

    Timetable& table_;
    const Instance& instance_;
    RunStore& store_;
    const PlannerDesk& desk_;
    int material_;
    /// The lines that some machine could cut, by their order's rank.
    std::map<int, std::vector<int>> by_rank_;
};

}  // namespace

void complete(Timetable& table, RunStore& store, const PlannerDesk& desk, Budget& budget) {
    const Instance& instance = table.instance();
    const Ledger ledger{instance, table.sequences()};
    std::vector<int> incomplete;
    for (int material = 0; material < std::ssize(instance.materials); ++material) {
        const std::vector<int>& lines = instance.materials[material].lines;
        const auto could_have_more = [&](int line) {
            return ledger.missing(instance, line) > 0 && instance.reaches_any_machine(line);
        };
        if (std::any_of(lines.begin(), lines.end(), could_have_more)) {
            incomplete.push_back(material);
        }
    }
    for (std::size_t place = 0; place < incomplete.size(); ++place) {
        Budget part = budget.part(1 / static_cast<double>(incomplete.size() - place));
        MaterialCompletion{table, store, desk, incomplete[place]}.run(part);
    }
}

}  // namespace cutplan::schedule
