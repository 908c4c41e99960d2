#include "core/model/ends_text.hpp"

#include <array>

#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"
#include "core/model/shape.hpp"

namespace cutplan {
namespace {

constexpr std::array<std::string_view, 5> turn_names{"none", "roll", "swap", "spin", "any"};
constexpr Wide billionths_in_millionth = 1'000;

/// Takes a sign off the front, and tells whether it was a minus.
bool take_minus(std::string_view& number) {
    for (const std::string_view sign : {"-", "−", "+"}) {
        if (number.starts_with(sign)) {
            number.remove_prefix(sign.size());
            return sign != "+";
        }
    }
    return false;
}

std::string pair_text(Angle start, Angle end) {
    return decimal_text(start) + "°/" + decimal_text(end) + "°";
}

}  // namespace

Angle parse_angle(std::string_view text) {
    constexpr std::string_view degree_sign = "°";
    std::string_view number = trimmed(text);
    number.remove_suffix(number.ends_with(degree_sign) ? degree_sign.size() : 0);
    const bool negative = take_minus(number);
    Wide millionths = 0;
    try {
        millionths = (parse_cost(number).billionths() + billionths_in_millionth / 2) / billionths_in_millionth;
    } catch (const InputError&) {
        throw InputError{"invalid", "", in_quotes(text) + " is not an angle in degrees, such as 45 or -22.5"};
    }
    if (millionths > steepest_angle.millionths()) {
        throw InputError{"out_of_range", "",
                         in_quotes(text) + " is beyond 80 degrees; angles count from square, so a square cut is 0"};
    }
    return Angle::from_millionths(static_cast<std::int32_t>(negative ? -millionths : millionths));
}

Angle parse_max_angle(std::string_view text) {
    const Angle angle = parse_angle(text);
    if (angle < Angle{}) {
        throw InputError{"out_of_range", "", in_quotes(text) + " is negative; the limit holds to both sides"};
    }
    return angle;
}

std::string decimal_text(Angle angle) {
    const Cost size = Cost::from_billionths(angle.magnitude().millionths() * billionths_in_millionth);
    return (angle < Angle{} ? "-" : "") + decimal_text(size);
}

std::string ends_text(const Ends& ends) {
    return pair_text(ends.start, ends.end) +
           (ends.tilted() ? " tilt " + pair_text(ends.start_tilt, ends.end_tilt) : "");
}

std::string piece_text(const Piece& piece, Unit unit) {
    return readable_text(piece.length, unit) + (piece.ends.square() ? "" : " (" + ends_text(piece.ends) + ")");
}

Turn parse_turn(std::string_view text) {
    const auto* found = std::find(turn_names.begin(), turn_names.end(), ascii_lower(trimmed(text)));
    if (found == turn_names.end()) {
        throw InputError{"invalid", "", in_quotes(text) + " is not one of none, roll, swap, spin, any"};
    }
    return static_cast<Turn>(found - turn_names.begin());
}

std::string_view turn_name(Turn turn) {
    return turn_names.at(static_cast<std::size_t>(turn));
}

std::string_view turned_text(Turn turn) {
    constexpr std::array<std::string_view, 5> words{"", "rolled", "turned end for end", "rolled and turned end for end",
                                                    ""};
    return words.at(static_cast<std::size_t>(turn));
}

std::optional<std::string> crossing_slants(const Piece& piece, Length depth, Unit unit) {
    // A triangle whose length a list has rounded down is still a triangle.
    constexpr Length rounding = Length::from_mm(1);
    const Length edge = short_edge(piece, depth);
    if (edge + rounding >= Length{}) {
        return std::nullopt;
    }
    return "ends of " + ends_text(piece.ends) + " at a depth of " + readable_text(depth, unit) + " need a length of " +
           readable_text(piece.length - edge, unit) + " from tip to tip, not " + readable_text(piece.length, unit);
}

}  // namespace cutplan
