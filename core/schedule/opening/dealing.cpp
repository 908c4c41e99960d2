#include "core/schedule/opening/dealing.hpp"

#include <algorithm>
#include <queue>
#include <unordered_set>

#include "core/schedule/base/order_faults.hpp"

namespace cutplan::schedule {
namespace {

/// One machine's runs, while new ones are merged in from the front.
class Merge {
public:
    Merge(const Instance& instance, int machine, const Edge& edge, Sequence old)
        : instance_{instance},
          machine_{machine},
          facts_{instance.machines[machine]},
          old_{std::move(old)},
          breaks_{facts_.limits.max_open_stacks ? places_between_stacks(edge, old_)
                                                : std::vector<bool>(old_.size() + 1, true)},
          ahead_(old_.size() + 1, {0, never}),
          front_{edge.clock, edge.material, edge.pattern} {
        for (std::size_t place = old_.size(); place-- > 0;) {
            ahead_[place] = std::min(ahead_[place + 1], {-old_[place]->level, old_[place]->due});
        }
        keep_repeats_whole(edge);
    }

    [[nodiscard]] bool takes(const Bundle& bundle) const {
        const auto allowed = [this](const Run* run) {
            return may_cut(instance_, machine_, *run) && (run->is_sketch() || run->repeat >= facts_.limits.min_repeat);
        };
        return bundle.stacks <= facts_.limits.max_open_stacks.value_or(unlimited) &&
               std::all_of(bundle.runs.begin(), bundle.runs.end(), allowed);
    }

    /// Passes the old runs that are, or stand before one that is, at least that urgent.
    void pass(Urgency urgency) {
        while (next_ < old_.size() && (ahead_[next_] <= urgency || !breaks_[next_])) {
            append(old_[next_++]);
        }
    }

    [[nodiscard]] Time end_with(const Bundle& bundle) const {
        Front front = front_;
        for (const Run* run : bundle.runs) {
            advance(front, *run);
        }
        return facts_.wall(front.clock);
    }

    void append(const Run* run) {
        merged_.push_back(run);
        advance(front_, *run);
    }

    Sequence finish() {
        merged_.insert(merged_.end(), old_.begin() + static_cast<std::ptrdiff_t>(next_), old_.end());
        return std::move(merged_);
    }

private:
    struct Front {
        Time clock{};
        int material = none;
        std::uint64_t pattern = 0;
    };

    /// An unbroken run is parted only where both parts keep `min_repeat`.
    void keep_repeats_whole(const Edge& edge) {
        const Count least = facts_.limits.min_repeat;
        for (std::size_t first = 0, end = 0; first < old_.size() && least > 1; first = end) {
            Count before = first == 0 && old_[0]->pattern == edge.pattern ? edge.unbroken : 0;
            Count after = 0;
            for (; end < old_.size() && old_[end]->pattern == old_[first]->pattern; ++end) {
                after += old_[end]->repeat;
            }
            for (std::size_t place = first; place < end; ++place) {
                breaks_[place] = breaks_[place] && (before == 0 || std::min(before, after) >= least);
                before += old_[place]->repeat;
                after -= old_[place]->repeat;
            }
        }
    }

    void advance(Front& front, const Run& run) const {
        if (run.pattern != front.pattern) {
            front.clock += facts_.changeover + instance_.material_change(facts_, front.material, run.material);
        }
        front = {front.clock + run.time_on(facts_), run.material, run.pattern};
    }

    const Instance& instance_;
    int machine_;
    const MachineFacts& facts_;
    Sequence old_;
    /// For each place, whether other runs may come in there.
    std::vector<bool> breaks_;
    /// For each place, the most urgent run from there on.
    std::vector<Urgency> ahead_;
    std::size_t next_ = 0;
    Sequence merged_;
    Front front_;
};

Sequence priorities_first(const MachineFacts& machine, const Sequence& runs) {
    std::vector<std::pair<Time, int>> by_release;
    by_release.reserve(runs.size());
    for (int index = 0; index < std::ssize(runs); ++index) {
        by_release.emplace_back(machine.clock(runs[index]->not_before), index);
    }
    std::sort(by_release.begin(), by_release.end());
    std::priority_queue<std::pair<int, int>> startable;
    Sequence ordered;
    Time clock{};
    for (auto next = by_release.begin(); ordered.size() < runs.size();) {
        clock = startable.empty() ? std::max(clock, next->first) : clock;
        for (; next != by_release.end() && next->first <= clock; ++next) {
            startable.emplace(runs[next->second]->level, -next->second);
        }
        ordered.push_back(runs[-startable.top().second]);
        startable.pop();
        clock += machine.changeover + ordered.back()->time_on(machine);
    }
    return ordered;
}

}  // namespace

Bundle::Bundle(Sequence its_runs, Count open_stacks) : runs{std::move(its_runs)}, stacks{open_stacks} {
    for (const Run* run : runs) {
        urgency = std::min(urgency, {-run->level, run->due});
    }
}

void sort_by_urgency(std::vector<Bundle>& bundles) {
    std::stable_sort(bundles.begin(), bundles.end(), [](const Bundle& a, const Bundle& b) {
        return std::pair{a.urgency, a.runs[0]->material} < std::pair{b.urgency, b.runs[0]->material};
    });
}

void deal(Timetable& table, const std::vector<Bundle>& bundles) {
    std::vector<Merge> merges;
    merges.reserve(table.machines());
    for (int machine = 0; machine < table.machines(); ++machine) {
        merges.emplace_back(table.instance(), machine, table.frame().edges[machine], table.draft(machine));
    }
    for (const Bundle& bundle : bundles) {
        Merge* best = nullptr;
        Time best_end = never;
        for (Merge& merge : merges) {
            if (merge.takes(bundle)) {
                merge.pass(bundle.urgency);
                if (const Time end = merge.end_with(bundle); end < best_end) {
                    best = &merge;
                    best_end = end;
                }
            }
        }
        for (std::size_t index = 0; best != nullptr && index < bundle.runs.size(); ++index) {
            best->append(bundle.runs[index]);
        }
    }
    for (int machine = 0; machine < table.machines(); ++machine) {
        table.draft(machine) = merges[machine].finish();
    }
}

void take_out(Timetable& table, const std::vector<const Run*>& runs) {
    const std::unordered_set<const Run*> unwanted{runs.begin(), runs.end()};
    for (int machine = 0; machine < table.machines(); ++machine) {
        Sequence& draft = table.draft(machine);
        std::erase_if(draft, [&](const Run* run) { return unwanted.contains(run); });
        drop_short_runs(table.instance().machines[machine].limits, table.frame().edges[machine], draft);
    }
}

void put_priorities_first(Timetable& table) {
    const Instance& instance = table.instance();
    const auto waits = [](const OrderFacts& order) { return order.not_before > Time{}; };
    if (instance.levels == 1 && std::none_of(instance.orders.begin(), instance.orders.end(), waits)) {
        return;
    }
    for (int machine = 0; machine < table.machines(); ++machine) {
        if (Sequence ordered = priorities_first(instance.machines[machine], table.runs(machine));
            ordered != table.runs(machine)) {
            table.draft(machine) = std::move(ordered);
            table.keep_draft_if_better();
        }
    }
}

void deal_again(Timetable& table) {
    // Less would not be worth a new queue at every machine.
    constexpr double least_gain = 0.02;
    std::vector<std::pair<Time, const Run*>> starts;
    for (int machine = 0; machine < table.machines(); ++machine) {
        if (table.instance().machines[machine].limits.max_open_stacks) {
            continue;
        }
        for (std::size_t index = 0; index < table.runs(machine).size(); ++index) {
            starts.emplace_back(table.wall_at(machine, index), table.runs(machine)[index]);
        }
    }
    std::stable_sort(starts.begin(), starts.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<Bundle> bundles;
    bundles.reserve(starts.size());
    for (const auto& start : starts) {
        bundles.emplace_back(Sequence{start.second});
    }
    const std::size_t runs = table.run_count();
    for (const bool by_urgency : {false, true}) {
        if (by_urgency) {
            sort_by_urgency(bundles);
        }
        std::size_t dealt = 0;
        for (int machine = 0; machine < table.machines(); ++machine) {
            if (!table.instance().machines[machine].limits.max_open_stacks) {
                table.draft(machine).clear();
            }
        }
        deal(table, bundles);
        for (int machine = 0; machine < table.machines(); ++machine) {
            dealt += table.draft(machine).size();
        }
        const Score now = table.verdict().score;
        const Score next = table.judge_draft().score;
        const bool gains = next.faults < now.faults || next.cost < now.cost - table.instance().usual_late_price / 2 ||
                           next.end < now.end * (1 - least_gain);
        dealt == runs&& gains&& table.draft_is_better() ? table.keep_draft() : table.drop_draft();
    }
}

void settle_draft(Timetable& table) {
    table.judge_draft();
    table.keep_draft();
}

}  // namespace cutplan::schedule
