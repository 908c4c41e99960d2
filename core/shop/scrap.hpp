#pragma once

#include <string>
#include <vector>

#include "core/model/plan.hpp"
#include "core/shop/receipt.hpp"
#include "core/shop/requests.hpp"

namespace cutplan {

/// The reported scrap for each of the pattern's cuts, once `done` stock pieces are cut. Scrap that names only a length
/// that several cuts have stays where it is `booked`. Rejects the receipt for what is impossible, and warns of what is
/// unlikely.
std::vector<Count> scrap_by_cut(const Pattern& pattern, Count done, const std::vector<Count>& booked,
                                const std::vector<Scrap>& reported, Unit unit, Receipt& receipt);

/// `2 x 1,250 mm + 1 x 830 mm`, or `none`.
std::string scrap_text(const Pattern& pattern, const std::vector<Count>& scrap, Unit unit);

}  // namespace cutplan
