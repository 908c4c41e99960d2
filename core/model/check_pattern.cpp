#include "core/model/check_pattern.hpp"

#include <cmath>
#include <numbers>
#include <set>

namespace cutplan {
namespace {

/// Nanometres, from least to most. The two differ only where a figure is too near a whole micrometre to tell which way
/// it rounds.
struct Range {
    Wide least = 0;
    Wide most = 0;

    static Range exactly(Wide nanometres) { return {nanometres, nanometres}; }
    static Range rounded(double nanometres, bool up) {
        const auto whole = [up](double micrometres) {
            return static_cast<Wide>(up ? std::ceil(micrometres) : std::floor(micrometres)) * 1'000;
        };
        constexpr double doubt = 1e-13;
        return {whole(nanometres / 1'000 * (1 - doubt)), whole(nanometres / 1'000 * (1 + doubt))};
    }

    friend Range operator+(Range a, Range b) { return {a.least + b.least, a.most + b.most}; }
    friend Range operator-(Range a, Range b) { return {a.least - b.most, a.most - b.least}; }
    friend Range operator*(Range a, Count times) { return {a.least * times, a.most * times}; }
    friend Range larger(Range a, Range b) { return {std::max(a.least, b.least), std::max(a.most, b.most)}; }
    friend Range smaller(Range a, Range b) { return {std::min(a.least, b.least), std::min(a.most, b.most)}; }
};

/// An end as its outline shows it: how far each of its corners stands back from the tip.
struct Outline {
    Range top{};
    Range bottom{};
    Range saw_cut{};
};

double slope_of(Angle angle) {
    return std::tan(std::abs(angle.millionths()) * 1e-6 * std::numbers::pi / 180);
}

Outline outline_of(Angle angle, Angle tilt, Length depth, Length kerf) {
    if (angle.square() && tilt.square()) {
        return {.saw_cut = Range::exactly(kerf.nm())};
    }
    const Range back = angle.magnitude() == Angle::from_degrees(45)
                           ? Range::exactly(depth.nm())
                           : Range::rounded(static_cast<double>(depth.nm()) * slope_of(angle), false);
    const double widening = std::hypot(1.0, slope_of(angle), slope_of(tilt));
    return {.top = angle > Angle{} ? back : Range{},
            .bottom = angle < Angle{} ? back : Range{},
            .saw_cut = Range::rounded(static_cast<double>(kerf.nm()) * widening, true)};
}

/// From one tip to the next: the pieces slide together until their top or their bottom edges are a saw cut apart.
Range tip_to_tip(const Outline& end, const Outline& start) {
    return larger(end.saw_cut, start.saw_cut) - smaller(end.top + start.top, end.bottom + start.bottom);
}

std::optional<std::string_view> fit_flaw(const Pattern& pattern, const Machine& machine) {
    Range spare = Range::exactly(machine.usable(pattern.stock_length).nm());
    std::optional<Outline> last;
    for (const Cut& cut : pattern.cuts) {
        const Outline start = outline_of(cut.ends.start, cut.ends.start_tilt, cut.depth, machine.kerf);
        const Outline end = outline_of(cut.ends.end, cut.ends.end_tilt, cut.depth, machine.kerf);
        if (larger(start.top + start.bottom, end.top + end.bottom).least > cut.length.nm()) {
            return "an end reaches beyond its piece";
        }
        spare = spare - Range::exactly(cut.length.nm()) * cut.count - tip_to_tip(end, start) * (cut.count - 1);
        spare = last ? spare - tip_to_tip(*last, start) : spare;
        last = end;
    }
    if (!last) {
        return "cuts nothing";
    }
    if (spare.most < 0) {
        return "does not fit its stock";
    }
    const Range rest = larger(Range{}, spare - last->saw_cut);
    if (pattern.rest.nm() < rest.least || pattern.rest.nm() > rest.most) {
        return "wrong rest";
    }
    return std::nullopt;
}

}  // namespace

std::optional<std::string_view> pattern_flaw(const Pattern& pattern, const Machine& machine) {
    Wide pieces = 0;
    std::set<Length> lengths;
    for (const Cut& cut : pattern.cuts) {
        if (cut.count <= 0 || cut.count > pattern.stock_length.nm()) {
            return "bad count";
        }
        if (!machine.can_cut(cut.ends)) {
            return "an end is steeper than max_angle";
        }
        pieces += cut.count;
        lengths.insert(cut.length);
    }
    if (const auto flaw = fit_flaw(pattern, machine)) {
        return flaw;
    }
    if (pieces > machine.max_pieces.value_or(unlimited)) {
        return "more pieces than max_pieces";
    }
    if (std::ssize(lengths) > machine.max_distinct.value_or(unlimited)) {
        return "more lengths than max_distinct";
    }
    if (is_slanted(pattern) && std::ssize(pattern.cuts) > machine.max_cuts.value_or(unlimited)) {
        return "more cuts than a job holds";
    }
    if (pattern.rest > machine.max_waste.value_or(pattern.rest)) {
        return "rest above max_waste";
    }
    return std::nullopt;
}

std::optional<std::string_view> share_flaw(const Cut& cut, const Share& share, Length length, const Shape& shape) {
    if (cut.length != length) {
        return "a line gets pieces of another length";
    }
    if (share.turned == Turn::any || turned(shape.ends, share.turned) != cut.ends) {
        return "a line gets pieces with other ends";
    }
    if (share.turned != Turn::none && share.turned != shape.turn && shape.turn != Turn::any) {
        return "a piece is turned in a way that its line does not allow";
    }
    if (cut.depth != shape.depth) {
        return "a line gets pieces of another depth";
    }
    return std::nullopt;
}

}  // namespace cutplan
