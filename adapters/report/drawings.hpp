#pragma once

#include <string>
#include <vector>

#include "core/model/materials.hpp"

/// Inline SVG, coloured by the classes of cut_sheet.css.
namespace cutplan {

/// The hatchings that bars refer to, and what they mean. A page needs it once.
std::string legend_svg();
/// A pattern to scale; stock as long as `longest` fills the width.
std::string bar_svg(const Pattern& pattern, const Plan& plan, Length longest);
/// Stock cost against patterns. Each point links to `#plan-N`.
std::string front_svg(const std::vector<ListPlan>& front);

}  // namespace cutplan
