#pragma once

#include <optional>
#include <string_view>

#include "core/model/plan.hpp"
#include "core/model/shape.hpp"

// What the checkers of plans and of schedules ask of one pattern. The geometry is their own, and not the planners'.
namespace cutplan {

/// The first way in which the pattern does not fit its stock, misreports its rest, or breaks a limit that holds for
/// one stock piece; nothing if it is sound.
std::optional<std::string_view> pattern_flaw(const Pattern& pattern, const Machine& machine);

/// The first way in which the share's pieces are not those of a line with this length and shape.
std::optional<std::string_view> share_flaw(const Cut& cut, const Share& share, Length length, const Shape& shape);

}  // namespace cutplan
