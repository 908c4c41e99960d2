#pragma once

#include <span>
#include <vector>

#include "core/schedule/base/frame.hpp"
#include "core/schedule/base/score.hpp"

/// The rules that depend on the order of one machine's runs.
namespace cutplan::schedule {

Faults repeat_faults(const Machine& limits, const Edge& edge, const Sequence& runs);

/// Takes out the unbroken runs that are shorter than `min_repeat`.
void drop_short_runs(const Machine& limits, const Edge& edge, Sequence& runs);

/// `last_places` has a 0 for each item, and is left so.
Faults stack_faults(const Machine& limits, const Edge& edge, const Sequence& runs, std::vector<int>& last_places);

/// Runs that come after one of a lower priority, though they could have started in its place. `clocks` says when the
/// machine is free for each run.
int priority_lapses(const MachineFacts& machine, const Edge& edge, const Sequence& runs, std::span<const Time> clocks);

/// For each place up to one past the last run, whether no stack is open before it.
std::vector<bool> places_between_stacks(const Edge& edge, const Sequence& runs);

}  // namespace cutplan::schedule
