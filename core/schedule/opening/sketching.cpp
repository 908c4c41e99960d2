#include "core/schedule/opening/sketching.hpp"

#include <algorithm>
#include <map>

#include "core/schedule/opening/dealing.hpp"

namespace cutplan::schedule {
namespace {

/// The least among the machines that the line reaches.
Count stack_limit(const Instance& instance, int line) {
    Count limit = unlimited;
    for (std::size_t machine = 0; machine < instance.machines.size(); ++machine) {
        if (instance.reaches[instance.lines[line].reach][machine] != 0) {
            limit = std::min(limit, instance.machines[machine].limits.max_open_stacks.value_or(unlimited));
        }
    }
    return limit;
}

/// A length that is wanted again would keep its stack open, so its runs on such machines are cut anew with the rest.
void reopen_stacks(Timetable& table) {
    const Instance& instance = table.instance();
    const auto limited = [](const MachineFacts& machine) { return machine.limits.max_open_stacks.has_value(); };
    if (std::none_of(instance.machines.begin(), instance.machines.end(), limited)) {
        return;
    }
    for (bool changed = true; changed;) {
        const Ledger ledger{instance, table.sequences()};
        std::vector<bool> wanted(instance.items.size());
        for (int line = 0; line < std::ssize(instance.lines); ++line) {
            if (ledger.missing(instance, line) > 0 && instance.reaches_any_machine(line)) {
                wanted[instance.items[instance.lines[line].item].stack] = true;
            }
        }
        const auto is_wanted = [&](const Entry& entry) { return static_cast<bool>(wanted[entry.stack]); };
        std::vector<const Run*> reopened;
        for (int machine = 0; machine < table.machines(); ++machine) {
            for (const Run* run : table.runs(machine)) {
                if (limited(instance.machines[machine]) &&
                    std::any_of(run->layout.begin(), run->layout.end(), is_wanted)) {
                    reopened.push_back(run);
                }
            }
        }
        changed = !reopened.empty();
        take_out(table, reopened);
        settle_draft(table);
    }
}

using Portions = std::vector<Portion>;

/// Lines share a sketch only if the same machines may cut them.
void add_open_sketches(const Instance& instance, const Portions& missing, RunStore& store,
                       std::vector<Bundle>& bundles) {
    std::map<std::pair<int, int>, Portions> groups;
    for (const Portion& portion : missing) {
        groups[{instance.order_of(portion.line).rank, instance.lines[portion.line].reach}].push_back(portion);
    }
    for (auto& group : groups) {
        bundles.emplace_back(Sequence{store.keep(make_sketch(instance, std::move(group.second)))});
    }
}

/// Each length goes with its most urgent line. Sketches of one group differ in their machines; where two go to the
/// same one they stand side by side, since they are equally urgent.
/// Lengths whose stacks are begun go ahead of all others.
void add_closed_sketches(const Timetable& table, Portions missing, Count limit, RunStore& store,
                         std::vector<Bundle>& bundles) {
    const Instance& instance = table.instance();
    const auto is_begun = [&](int line) {
        const int stack = instance.items[instance.lines[line].item].stack;
        return std::any_of(table.frame().edges.begin(), table.frame().edges.end(), [stack](const Edge& edge) {
            return std::find(edge.stacks.begin(), edge.stacks.end(), stack) != edge.stacks.end();
        });
    };
    const auto level_of = [&](int line) { return is_begun(line) ? instance.levels : instance.order_of(line).level; };
    std::stable_sort(missing.begin(), missing.end(), [&](const Portion& a, const Portion& b) {
        return std::pair{!is_begun(a.line), instance.order_of(a.line).rank} <
               std::pair{!is_begun(b.line), instance.order_of(b.line).rank};
    });
    std::map<int, std::size_t> group_of_stack;
    std::vector<std::map<int, Portions>> by_reach;
    Count lengths = limit;
    int level = none;
    for (const Portion& portion : missing) {
        const LineFacts& line = instance.lines[portion.line];
        const int stack = instance.items[line.item].stack;
        if (!group_of_stack.contains(stack)) {
            if (lengths == limit || level_of(portion.line) != level) {
                by_reach.emplace_back();
                lengths = 0;
                level = level_of(portion.line);
            }
            group_of_stack[stack] = by_reach.size() - 1;
            ++lengths;
        }
        by_reach[group_of_stack[stack]][line.reach].push_back(portion);
    }
    for (auto& group : by_reach) {
        const auto first = std::ssize(bundles);
        Urgency urgency{-level_of(group.begin()->second.front().line), never};
        for (auto& part : group) {
            const Run* sketch = store.keep(make_sketch(instance, std::move(part.second)));
            urgency = std::min(urgency, bundles.emplace_back(Sequence{sketch}, limit).urgency);
        }
        std::for_each(bundles.begin() + first, bundles.end(), [&](Bundle& bundle) { bundle.urgency = urgency; });
    }
}

}  // namespace

bool add_sketches(Timetable& table, RunStore& store) {
    const Instance& instance = table.instance();
    reopen_stacks(table);
    const Ledger ledger{instance, table.sequences()};
    std::vector<Bundle> bundles;
    for (const MaterialFacts& material : instance.materials) {
        Portions missing;
        Count limit = unlimited;
        for (const int line : material.lines) {
            if (ledger.missing(instance, line) > 0 && instance.reaches_any_machine(line)) {
                missing.push_back({line, ledger.missing(instance, line)});
                limit = std::min(limit, stack_limit(instance, line));
            }
        }
        if (limit == unlimited) {
            add_open_sketches(instance, missing, store, bundles);
        } else {
            add_closed_sketches(table, std::move(missing), limit, store, bundles);
        }
    }
    sort_by_urgency(bundles);
    deal(table, bundles);
    settle_draft(table);
    return !bundles.empty();
}

}  // namespace cutplan::schedule
