#include "core/solver/arrangement.hpp"

#include <algorithm>

namespace cutplan::solver {

std::vector<Lying> row_of(std::vector<std::pair<const Slant*, Count>> pieces, Size space) {
    Nester& nester = Nester::emptied();
    for (const auto& [slant, count] : pieces) {
        nester.add(slant, count);
    }
    std::vector<Lying> row;
    for (const Nester::Place& place : nester.row(space)) {
        const auto own = std::ranges::find_if(
            pieces, [&](const auto& left) { return left.first == place.slant && left.second > 0; });
        --own->second;
        const auto index = static_cast<std::size_t>(own - pieces.begin());
        if (row.empty() || row.back().pieces != index || row.back().ends != place.way->ends) {
            row.push_back({index, place.way->ends});
        }
        ++row.back().count;
    }
    return row;
}

Arrangement arrange_pieces(std::span<const ShapedPieces> pieces, Length kerf) {
    std::vector<Shape> shapes;
    std::vector<Length> shortest;
    std::vector<std::size_t> shape_places;
    for (const ShapedPieces& each : pieces) {
        const auto place = static_cast<std::size_t>(std::ranges::find(shapes, each.shape) - shapes.begin());
        if (place == shapes.size()) {
            shapes.push_back(each.shape);
            shortest.push_back(each.length);
        }
        shortest[place] = std::min(shortest[place], each.length);
        shape_places.push_back(place);
    }
    const Slants slants = make_slants(shapes, shortest, {.kerf = kerf});
    std::vector<std::pair<const Slant*, Count>> counts;
    for (std::size_t place = 0; place < pieces.size(); ++place) {
        counts.emplace_back(slants[shape_places[place]].get(), pieces[place].count);
    }
    Arrangement arrangement{pieces.empty() ? std::vector<Lying>{} : row_of(std::move(counts), unlimited / 4)};
    Face last;
    for (const Lying& lying : arrangement.row) {
        const ShapedPieces& own = pieces[lying.pieces];
        const Face start = start_face(lying.ends, own.shape.depth, kerf);
        const Face end = end_face(lying.ends, own.shape.depth, kerf);
        arrangement.used += own.length * lying.count + joint(end, start) * (lying.count - 1) +
                            (&lying == arrangement.row.data() ? Length{} : joint(last, start));
        last = end;
    }
    arrangement.last_blade = last.blade;
    return arrangement;
}

}  // namespace cutplan::solver
