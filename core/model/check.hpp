#pragma once

#include <optional>
#include <string>

#include "core/model/plan.hpp"
#include "core/model/problem.hpp"

namespace cutplan {

/// The one checker that every plan passes before it is printed, stored or published. Gives the first way in which the
/// plan cannot be cut, breaks a limit, loses or invents a piece, or misreports itself; nothing if it is sound.
std::optional<std::string> check_plan(const Problem& problem, const Plan& plan);

}  // namespace cutplan
