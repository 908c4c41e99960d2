#pragma once

#include <span>
#include <vector>

#include "core/model/shape.hpp"
#include "core/solver/pattern/nester.hpp"

namespace cutplan::solver {

struct ShapedPieces {
    Length length{};
    Shape shape{};
    Count count = 0;
};

/// Some of the pieces that were given, in a row and all lying in one way.
struct Lying {
    /// A place in what was given.
    std::size_t pieces = 0;
    Ends ends{};
    Count count = 0;
};

struct Arrangement {
    std::vector<Lying> row{};
    /// From the first tip to the last: it fits if this is within the usable length.
    Length used{};
    /// What the rest is shorter by.
    Length last_blade{};
};

/// The tightest order and turn of the pieces that a short search finds; the best there is for up to about six. The same
/// pieces in the same order always give the same. Takes some microseconds, and at most `most_slanted_pieces` pieces.
Arrangement arrange_pieces(std::span<const ShapedPieces> pieces, Length kerf);

/// In one pattern of a problem that has slanted ends.
inline constexpr Count most_slanted_pieces = 1000;

/// The Nester's row for so many pieces of each of these slants.
std::vector<Lying> row_of(std::vector<std::pair<const Slant*, Count>> pieces, Size space);

}  // namespace cutplan::solver
