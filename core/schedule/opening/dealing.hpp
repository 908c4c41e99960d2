#pragma once

#include <vector>

#include "core/schedule/base/timetable.hpp"

namespace cutplan::schedule {

/// Minus the level, and the due date: less is more urgent.
using Urgency = std::pair<int, Time>;

/// Runs that go to one machine, one after the other.
struct Bundle {
    explicit Bundle(Sequence its_runs, Count open_stacks = unlimited);

    Sequence runs;
    /// The most that it opens at once; `unlimited` if other runs may share its lengths.
    Count stacks;
    Urgency urgency{0, never};
};

/// By priority and due date; then by material, so that the machines change it less often.
void sort_by_urgency(std::vector<Bundle>& bundles);

/// Drafts each bundle, in the order given, onto the machine that would finish it first, behind the work there that
/// is as urgent. One that no machine may take is left out.
void deal(Timetable& table, const std::vector<Bundle>& bundles);

/// Drafts the runs out, and with them those that would then fall short of `min_repeat`.
void take_out(Timetable& table, const std::vector<const Run*>& runs);

/// Lets each machine always take the first run of the highest priority that may start, where that is better.
void put_priorities_first(Timetable& table);

/// Deals all runs again, where that gains much: after a machine has come back, or dates or priorities have changed.
void deal_again(Timetable& table);

/// Judges the draft, and keeps it whatever its score.
void settle_draft(Timetable& table);

}  // namespace cutplan::schedule
