#pragma once

#include "core/model/book.hpp"
#include "core/model/schedule.hpp"

namespace cutplan {

/// Starts every run as soon as it can, and fills in the times, the forecasts and the summary. It reads only the runs'
/// materials and patterns, `unplanned` and `cost_bound`. The machines must be the book's, in its order; shares of
/// orders that the book does not have are passed over.
void time_schedule(const Book& book, Schedule& schedule);

}  // namespace cutplan
