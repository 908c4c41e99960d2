#pragma once

#include "core/model/book.hpp"
#include "core/model/shape.hpp"

namespace cutplan {

/// The line's own, or else that of its material's stock.
inline Profile profile_in(const Book& book, const OrderLine& line) {
    const auto listed = line.ends.square() ? book.stock.end() : book.stock.find(line.material);
    return line.profile.over(listed == book.stock.end() ? Profile{} : profile_of(listed->second));
}

inline Shape shape_in(const Book& book, const OrderLine& line) {
    return shape_of(line.piece(), profile_in(book, line));
}

}  // namespace cutplan
