#pragma once

#include "core/model/book.hpp"
#include "core/model/shape.hpp"

namespace cutplan {

/// By the line's own profile, or else by that of its material's stock.
inline Shape shape_in(const Book& book, const OrderLine& line) {
    const auto listed = line.ends.square() ? book.stock.end() : book.stock.find(line.material);
    return shape_of(line.piece(),
                    line.profile.over(listed == book.stock.end() ? Profile{} : profile_of(listed->second)));
}

}  // namespace cutplan
