#include "core/schedule/base/order_faults.hpp"

#include <algorithm>
#include <unordered_map>

namespace cutplan::schedule {
namespace {

/// A sketch gets its patterns later, and those keep the limit.
Count counted_repeat(const Machine& limits, const Run& run) {
    return run.is_sketch() ? limits.min_repeat : run.repeat;
}

}  // namespace

Faults repeat_faults(const Machine& limits, const Edge& edge, const Sequence& runs) {
    Faults faults;
    std::uint64_t pattern = edge.pattern;
    Count unbroken = edge.unbroken;
    bool inherited = true;
    const auto end_run = [&] {
        if (unbroken > 0 && unbroken < limits.min_repeat) {
            ++(inherited ? faults.lapses : faults.breaches);
        }
    };
    for (const Run* run : runs) {
        if (run->pattern != pattern) {
            end_run();
            pattern = run->pattern;
            unbroken = 0;
            inherited = false;
        }
        unbroken += counted_repeat(limits, *run);
    }
    if (edge.next == nullptr || edge.next->pattern != pattern) {
        end_run();
    }
    return faults;
}

void drop_short_runs(const Machine& limits, const Edge& edge, Sequence& runs) {
    Sequence kept;
    for (auto first = runs.begin(); first != runs.end();) {
        const auto end =
            std::find_if(first, runs.end(), [&](const Run* run) { return run->pattern != (*first)->pattern; });
        Count unbroken = 0;
        std::for_each(first, end, [&](const Run* run) { unbroken += counted_repeat(limits, *run); });
        if (unbroken >= limits.min_repeat || (kept.empty() && (*first)->pattern == edge.pattern)) {
            kept.insert(kept.end(), first, end);
        }
        first = end;
    }
    runs = std::move(kept);
}

Faults stack_faults(const Machine& limits, const Edge& edge, const Sequence& runs, std::vector<int>& last_places) {
    // Places count from 1, and turn negative while the stack is open.
    for (int place = 0; place < std::ssize(runs); ++place) {
        for (const Entry& entry : runs[place]->layout) {
            last_places[entry.stack] = place + 1;
        }
    }
    const auto begun_earlier = [&](int stack) { return std::count(edge.stacks.begin(), edge.stacks.end(), stack); };
    Count open = 0;
    Count set_aside =
        std::count_if(edge.stacks.begin(), edge.stacks.end(), [&](int stack) { return last_places[stack] > 0; });
    Faults faults;
    for (int place = 0; place < std::ssize(runs); ++place) {
        for (const Entry& entry : runs[place]->layout) {
            if (int& last = last_places[entry.stack]; last > 0) {
                last = -last;
                ++open;
                set_aside -= begun_earlier(entry.stack);
            }
        }
        if (open + set_aside > *limits.max_open_stacks) {
            ++(open > *limits.max_open_stacks ? faults.breaches : faults.lapses);
        }
        for (const Entry& entry : runs[place]->layout) {
            if (int& last = last_places[entry.stack]; last == -(place + 1)) {
                last = 0;
                --open;
            }
        }
    }
    return faults;
}

int priority_lapses(const MachineFacts& machine, const Edge& edge, const Sequence& runs, std::span<const Time> clocks) {
    // The latest run of each level that a later one could still be ahead of; levels rise towards the back.
    thread_local std::vector<std::pair<int, Time>> lower;
    lower.clear();
    int lapses = 0;
    const auto visit = [&](const Run& run, Time clock) {
        while (!lower.empty() && lower.back().first >= run.level) {
            lower.pop_back();
        }
        if (!lower.empty() && (run.not_before == Time{} || machine.clock(run.not_before) <= lower.back().second)) {
            ++lapses;
        }
        lower.emplace_back(run.level, clock);
    };
    for (std::size_t place = 0; place < runs.size(); ++place) {
        visit(*runs[place], clocks[place]);
    }
    if (edge.next != nullptr) {
        visit(*edge.next, clocks.back());
    }
    return lapses;
}

std::vector<bool> places_between_stacks(const Edge& edge, const Sequence& runs) {
    std::unordered_map<int, std::size_t> ends;
    for (std::size_t place = 0; place < runs.size(); ++place) {
        for (const Entry& entry : runs[place]->layout) {
            ends[entry.stack] = place + 1;
        }
    }
    std::size_t open_until = 0;
    for (const int stack : edge.stacks) {
        open_until = std::max(open_until, ends[stack]);
    }
    std::vector<bool> between(runs.size() + 1, true);
    for (std::size_t place = 0; place < runs.size(); ++place) {
        between[place] = open_until <= place;
        for (const Entry& entry : runs[place]->layout) {
            open_until = std::max(open_until, ends[entry.stack]);
        }
    }
    return between;
}

}  // namespace cutplan::schedule
