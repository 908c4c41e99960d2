#pragma once

#include <optional>
#include <vector>

#include "core/model/ends.hpp"
#include "core/model/problem.hpp"

// The geometry of slanted ends. It uses only arithmetic that every processor rounds alike.
namespace cutplan {

/// What a planner needs to know of a piece besides its length. All square pieces have `Shape{}`.
struct Shape {
    Ends ends{};
    /// Zero: its ends overlap with none.
    Length depth{};
    Turn turn = Turn::none;

    friend constexpr auto operator<=>(const Shape&, const Shape&) = default;
};

/// A square or tilted piece gets neither depth nor turn. One that is shorter than the reach of an end gets no depth.
Shape shape_of(const Piece& piece, const Profile& profile);
/// One for each line: by its own profile, or else the problem's, or else the stock's.
std::vector<Shape> shapes_of(const Problem& problem);
/// All stock of a material is one profile. Where entries differ: the least depth, and only a turn that all allow.
Profile profile_of(const std::vector<Stock>& stock);

/// The different ends with which it may lie, its own first.
std::vector<Ends> ways_to_lie(const Shape& shape);
/// The allowed turn that makes it lie so; nothing if there is none.
std::optional<Turn> turn_to_lie(const Shape& shape, const Ends& lying);
/// Equal for shapes that may lie in just the same ways. Lines of one length and one kind are the same piece.
Shape kind_of(const Shape& shape);

/// `depth * tan|angle|`, rounded down to micrometres; exactly the depth at 45°.
Length reach(Length depth, Angle angle);
/// What a cut takes along the stock, rounded up to micrometres; exactly the kerf for a square one.
Length blade(Length kerf, Angle angle, Angle tilt = {});
/// The shorter of the top and the bottom edge. Negative if the slants cross.
Length short_edge(const Piece& piece, Length depth);
/// The length of a square piece of as much material.
Length mean_length(const Piece& piece, Length depth);

/// One end as it lies, worked out once so that joints cost no trigonometry.
struct Face {
    /// That of its angle.
    int sign = 0;
    Length reach{};
    Length blade{};

    friend constexpr auto operator<=>(const Face&, const Face&) = default;
};
Face start_face(const Ends& lying, Length depth, Length kerf);
Face end_face(const Ends& lying, Length depth, Length kerf);

constexpr Length overlap(const Face& end, const Face& next_start) {
    return end.sign * next_start.sign < 0 ? std::min(end.reach, next_start.reach) : Length{};
}

/// What the meeting of two pieces adds to their lengths. Negative where they nest.
constexpr Length joint(const Face& end, const Face& next_start) {
    return std::max(end.blade, next_start.blade) - overlap(end, next_start);
}

}  // namespace cutplan
