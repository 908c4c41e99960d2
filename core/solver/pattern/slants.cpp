#include "core/solver/pattern/slants.hpp"

#include <algorithm>
#include <array>

namespace cutplan::solver {
namespace {

/// The longest reach among some faces, for each sign.
class Reaches {
public:
    void add(const Face& face) { longest_[1 + face.sign] = std::max(longest_[1 + face.sign], face.reach); }

    /// Half of the least joint that the face can have with any of them.
    [[nodiscard]] Size share_of(const Face& face) const {
        return Size{(face.blade - std::min(face.reach, longest_[1 - face.sign])).nm() >> 1};
    }

private:
    std::array<Length, 3> longest_{};
};

Slant unshared(const Shape& shape, int number, Length kerf) {
    Slant slant{.number = number};
    const std::vector<Ends> ways = ways_to_lie(shape);
    for (const Ends& way : ways) {
        slant.ways.push_back({way, {start_face(way, shape.depth, kerf)}, {end_face(way, shape.depth, kerf)}});
    }
    slant.rolls = std::ranges::find(ways, turned(shape.ends, Turn::roll)) != ways.end();
    return slant;
}

void share_joints(Slant& slant, const Reaches& starts, const Reaches& ends, Length shortest) {
    slant.share = endless_size;
    for (Slant::Way& way : slant.ways) {
        way.start.share = ends.share_of(way.start.face);
        slant.share = std::min(slant.share, way.start.share + starts.share_of(way.end.face));
    }
    slant.share = std::max(slant.share, Size{1 - shortest.nm()});
    for (Slant::Way& way : slant.ways) {
        way.end.share = slant.share - way.start.share;
    }
}

}  // namespace

Slants make_slants(std::span<const Shape> shapes, std::span<const Length> shortest, const Machine& machine) {
    Slants slants;
    Reaches starts;
    Reaches ends;
    for (const Shape& shape : shapes) {
        slants.push_back(std::make_unique<Slant>(unshared(shape, static_cast<int>(slants.size()), machine.kerf)));
        for (const Slant::Way& way : slants.back()->ways) {
            starts.add(way.start.face);
            ends.add(way.end.face);
        }
    }
    Size first_edge = -endless_size;
    Size last_edge = -endless_size;
    Length widest_blade;
    for (const auto& slant : slants) {
        share_joints(*slant, starts, ends, shortest[slant->number]);
        for (const Slant::Way& way : slant->ways) {
            first_edge = std::max(first_edge, way.start.share);
            last_edge = std::max(last_edge, way.end.share);
            widest_blade = std::max({widest_blade, way.start.face.blade, way.end.face.blade});
        }
    }
    for (const auto& slant : slants) {
        slant->saw = {first_edge + last_edge, Size{widest_blade.nm()},
                      machine.max_waste ? Size{machine.max_waste->nm()} : endless_size};
        for (Slant::Way& way : slant->ways) {
            way.start.at_edge = first_edge - way.start.share;
            way.end.at_edge = last_edge - way.end.share;
        }
    }
    return slants;
}

}  // namespace cutplan::solver
