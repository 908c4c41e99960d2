#pragma once

#include "core/model/schedule.hpp"
#include "core/schedule/opening/planner_desk.hpp"

namespace cutplan::schedule {

/// The runs in the book's own terms, and the lines that they leave short with the cause. It has no times yet.
Schedule assemble(const Instance& instance, const Sequences& sequences, const PlannerDesk& desk);

}  // namespace cutplan::schedule
