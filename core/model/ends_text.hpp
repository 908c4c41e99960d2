#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/model/ends.hpp"

namespace cutplan {

/// Reads degrees from square, such as `45`, `-22.5` or `30°`, to six decimals. Throws InputError, with an empty path,
/// for anything else or beyond 80.
Angle parse_angle(std::string_view text);
/// The same, but a negative angle is refused too.
Angle parse_max_angle(std::string_view text);
/// `-22.5`; valid as JSON.
std::string decimal_text(Angle angle);
/// For people: `45°/-45°`, or `45°/0° tilt 10°/0°`.
std::string ends_text(const Ends& ends);
/// `1,250 mm (45°/45°)`; only the length for a square piece.
std::string piece_text(const Piece& piece, Unit unit);

/// Reads `none`, `roll`, `swap`, `spin` or `any`. Throws like parse_angle.
Turn parse_turn(std::string_view text);
std::string_view turn_name(Turn turn);
/// For people, how a piece lies: `rolled`, `turned end for end`, `rolled and turned end for end`; empty for `none`.
std::string_view turned_text(Turn turn);

/// What is wrong, if the slants cross within that depth. The length is then most likely not the one from tip to tip.
std::optional<std::string> crossing_slants(const Piece& piece, Length depth, Unit unit);

}  // namespace cutplan
