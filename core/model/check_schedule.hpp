#pragma once

#include <optional>
#include <string>

#include "core/model/book.hpp"
#include "core/model/schedule.hpp"

namespace cutplan {

/// Replays a schedule against its book, with nothing of the scheduler's. Gives the first way in which it cannot be
/// worked, breaks a limit, loses or invents a piece, or misreports itself; nothing if it is sound.
std::optional<std::string> check_schedule(const Book& book, const Schedule& schedule);

}  // namespace cutplan
