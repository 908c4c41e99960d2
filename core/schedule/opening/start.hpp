#pragma once

#include "core/model/schedule.hpp"
#include "core/schedule/base/run.hpp"

namespace cutplan::schedule {

/// What still holds of an earlier schedule.
struct Inheritance {
    Sequences sequences{};
    /// Good runs whose machine is held or gone, in the order of their places.
    Sequence homeless{};
};

/// A run stays if the book still wants all of its pieces, and has its stock. A machine's runs stay only as far as
/// they keep its limits together.
Inheritance inherit(const Instance& instance, const Schedule* start, RunStore& store);

/// Nothing if the instance lacks the pattern's stock or one of its lines.
std::optional<Run> run_of_pattern(const Instance& instance, int material, const Pattern& pattern);

}  // namespace cutplan::schedule
