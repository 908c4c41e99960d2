#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <optional>

#include "core/model/length.hpp"

namespace cutplan {

/// How far a cut is from square, in whole millionths of a degree. Seen from the side with the start to the left, a
/// positive angle takes material off the top edge and a negative one off the bottom.
class Angle {
public:
    static constexpr std::int32_t millionths_in_degree = 1'000'000;

    constexpr Angle() = default;
    static constexpr Angle from_millionths(std::int32_t millionths) { return Angle{millionths}; }
    static constexpr Angle from_degrees(std::int32_t degrees) { return Angle{degrees * millionths_in_degree}; }

    [[nodiscard]] constexpr std::int32_t millionths() const { return millionths_; }
    [[nodiscard]] constexpr bool square() const { return millionths_ == 0; }
    /// -1, 0 or 1.
    [[nodiscard]] constexpr int sign() const { return square() ? 0 : (millionths_ > 0 ? 1 : -1); }
    [[nodiscard]] constexpr Angle magnitude() const { return Angle{millionths_ * sign()}; }

    friend constexpr auto operator<=>(Angle, Angle) = default;
    friend constexpr Angle operator-(Angle angle) { return Angle{-angle.millionths_}; }

private:
    constexpr explicit Angle(std::int32_t millionths) : millionths_{millionths} {}
    std::int32_t millionths_ = 0;
};

inline constexpr Angle steepest_angle = Angle::from_degrees(80);

/// How both ends of a piece are cut.
struct Ends {
    Angle start{};
    Angle end{};
    /// The slant in the second plane, seen from above. A piece that has one neither nests nor turns.
    Angle start_tilt{};
    Angle end_tilt{};

    friend constexpr auto operator<=>(const Ends&, const Ends&) = default;

    [[nodiscard]] constexpr bool square() const { return *this == Ends{}; }
    [[nodiscard]] constexpr bool tilted() const { return !start_tilt.square() || !end_tilt.square(); }
    [[nodiscard]] constexpr Angle steepest() const {
        return std::max({start.magnitude(), end.magnitude(), start_tilt.magnitude(), end_tilt.magnitude()});
    }
};

/// What is ordered and booked: with another length or other ends it is another piece.
struct Piece {
    /// Over all, from tip to tip.
    Length length{};
    Ends ends{};

    friend constexpr auto operator<=>(const Piece&, const Piece&) = default;
};

/// How a piece may lie, besides as it is ordered; or, but for `any`, how one does lie.
enum class Turn : std::uint8_t {
    none,
    /// Top and bottom change places.
    roll,
    /// Start and end change places.
    swap,
    /// Both do.
    spin,
    any
};

/// The ends after that turn. Each turn undoes itself.
constexpr Ends turned(Ends ends, Turn turn) {
    if (turn == Turn::swap || turn == Turn::spin) {
        std::swap(ends.start, ends.end);
    }
    if (turn == Turn::roll || turn == Turn::spin) {
        ends.start = -ends.start;
        ends.end = -ends.end;
    }
    return ends;
}

/// What a line, a list or stock states about the cross-section.
struct Profile {
    /// From top to bottom.
    std::optional<Length> depth{};
    std::optional<Turn> turn{};

    friend bool operator==(const Profile&, const Profile&) = default;

    /// With what it leaves out taken from `defaults`.
    [[nodiscard]] constexpr Profile over(const Profile& defaults) const {
        return {depth ? depth : defaults.depth, turn ? turn : defaults.turn};
    }
};

}  // namespace cutplan
