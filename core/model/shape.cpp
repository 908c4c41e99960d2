#include "core/model/shape.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace cutplan {
namespace {

constexpr std::array single_turns{Turn::none, Turn::roll, Turn::swap, Turn::spin};
constexpr std::int64_t nm_in_micrometre = 1'000;

bool allows(Turn allowed, Turn turn) {
    return turn == Turn::none || allowed == Turn::any || allowed == turn;
}

/// By the series of sine and cosine, since the last bit of std::tan differs between libraries.
double tangent(Angle angle) {
    constexpr int terms = 12;
    const double radians = angle.magnitude().millionths() * (std::numbers::pi / 180 / Angle::millionths_in_degree);
    const double squared = radians * radians;
    double sine_over_radians = 1;
    double cosine = 1;
    for (int power = 2 * terms; power > 0; power -= 2) {
        sine_over_radians = 1 - sine_over_radians * squared / (power * (power + 1));
        cosine = 1 - cosine * squared / (power * (power - 1));
    }
    return radians * sine_over_radians / cosine;
}

double in_micrometres(Length length) {
    return static_cast<double>(length.nm()) / nm_in_micrometre;
}

Length from_micrometres(double whole) {
    return Length::from_nm(static_cast<std::int64_t>(whole) * nm_in_micrometre);
}

}  // namespace

Shape shape_of(const Piece& piece, const Profile& profile) {
    if (piece.ends.square() || piece.ends.tilted()) {
        return {.ends = piece.ends};
    }
    const Length depth = profile.depth.value_or(Length{});
    const bool too_short = reach(depth, piece.ends.steepest()) > piece.length;
    return {piece.ends, too_short ? Length{} : depth, profile.turn.value_or(Turn::none)};
}

std::vector<Shape> shapes_of(const Problem& problem) {
    const Profile defaults = problem.profile.over(profile_of(problem.stock));
    std::vector<Shape> shapes;
    shapes.reserve(problem.lines.size());
    for (const Line& line : problem.lines) {
        shapes.push_back(shape_of(line.piece(), line.profile.over(defaults)));
    }
    return shapes;
}

Profile profile_of(const std::vector<Stock>& stock) {
    Profile common;
    for (const Stock& entry : stock) {
        if (const std::optional<Length> depth = entry.profile.depth) {
            common.depth = std::min(*depth, common.depth.value_or(*depth));
        }
        if (const std::optional<Turn> turn = entry.profile.turn) {
            const Turn so_far = common.turn.value_or(Turn::any);
            common.turn = allows(so_far, *turn) ? *turn : (allows(*turn, so_far) ? so_far : Turn::none);
        }
    }
    return common;
}

std::vector<Ends> ways_to_lie(const Shape& shape) {
    std::vector<Ends> ways;
    for (const Turn turn : single_turns) {
        const Ends way = turned(shape.ends, turn);
        if (allows(shape.turn, turn) && std::find(ways.begin(), ways.end(), way) == ways.end()) {
            ways.push_back(way);
        }
    }
    return ways;
}

std::optional<Turn> turn_to_lie(const Shape& shape, const Ends& lying) {
    for (const Turn turn : single_turns) {
        if (allows(shape.turn, turn) && turned(shape.ends, turn) == lying) {
            return turn;
        }
    }
    return std::nullopt;
}

Shape kind_of(const Shape& shape) {
    if (shape.turn == Turn::none) {
        return shape;
    }
    const std::vector<Ends> ways = ways_to_lie(shape);
    const auto [least, greatest] = std::minmax_element(ways.begin(), ways.end());
    Shape kind{*greatest, shape.depth, Turn::any};
    if (ways.size() <= 2) {
        kind.turn = turn_to_lie(kind, *least).value_or(Turn::none);
    }
    return kind;
}

Length reach(Length depth, Angle angle) {
    if (angle.square() || depth == Length{}) {
        return {};
    }
    if (angle.magnitude() == Angle::from_degrees(45)) {
        return depth;
    }
    return from_micrometres(std::floor(in_micrometres(depth) * tangent(angle)));
}

Length blade(Length kerf, Angle angle, Angle tilt) {
    if (angle.square() && tilt.square()) {
        return kerf;
    }
    // The one other angle at which the true figure can be whole, so that an error in the last bit would round it up.
    if (tilt.square() && angle.magnitude() == Angle::from_degrees(60)) {
        return from_micrometres(std::ceil(in_micrometres(kerf * 2)));
    }
    const double slope = tangent(angle);
    const double tilt_slope = tangent(tilt);
    return from_micrometres(std::ceil(in_micrometres(kerf) * std::sqrt(1 + slope * slope + tilt_slope * tilt_slope)));
}

Length short_edge(const Piece& piece, Length depth) {
    const Length start = reach(depth, piece.ends.start);
    const Length end = reach(depth, piece.ends.end);
    return piece.length - (piece.ends.start.sign() == piece.ends.end.sign() ? start + end : std::max(start, end));
}

Length mean_length(const Piece& piece, Length depth) {
    // Rounded down, as bounds are made from it.
    const Length wedges = reach(depth, piece.ends.start) + reach(depth, piece.ends.end);
    return piece.length - Length::from_nm((wedges.nm() + 1) / 2);
}

Face start_face(const Ends& lying, Length depth, Length kerf) {
    return {lying.start.sign(), reach(depth, lying.start), blade(kerf, lying.start, lying.start_tilt)};
}

Face end_face(const Ends& lying, Length depth, Length kerf) {
    return {lying.end.sign(), reach(depth, lying.end), blade(kerf, lying.end, lying.end_tilt)};
}

}  // namespace cutplan
