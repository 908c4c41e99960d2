#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/model/ends.hpp"

namespace cutplan {

/// The one or two figures of `45°`, `22,5`, `45/90`, `45-45` or `45 / -45`, as written. None for an empty cell, or a
/// word for a square cut. Nothing if the text is anything else.
std::optional<std::vector<double>> angles_in(std::string_view written);

/// To a thousandth of a degree, which no saw tells apart.
Angle angle_of(double degrees);

}  // namespace cutplan
