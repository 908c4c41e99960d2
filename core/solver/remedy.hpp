#pragma once

#include <span>
#include <string>

#include "core/model/shape.hpp"

namespace cutplan::solver {

/// What would let the `missing` pieces of a line be cut from `stock`, whose quantities are what a plan leaves: such as
/// `max_waste 900 mm, or 2 surplus pieces (5%)`. Each way that it names is enough, with the line cut by itself. Empty
/// if it finds none.
std::string remedies_for(const Problem& problem, std::span<const Stock> stock, const Line& line, const Shape& shape,
                         Count missing);

}  // namespace cutplan::solver
