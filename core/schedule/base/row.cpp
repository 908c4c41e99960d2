#include "core/schedule/base/row.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace cutplan::schedule {
namespace {

void append(Row& row, const Lay& lay) {
    if (!row.empty() && row.back().item == lay.item && row.back().way == lay.way) {
        row.back().count += lay.count;
    } else {
        row.push_back(lay);
    }
}

class Chain {
public:
    Chain(const Instance& instance, const MachineFacts& machine, std::span<const Entry> layout)
        : instance_{instance}, saw_{machine.saw}, left_{layout.begin(), layout.end()} {}

    Row build() {
        Row row;
        Face last;
        while (const std::optional<std::pair<Entry*, int>> next = best_after(last)) {
            const auto [entry, way] = *next;
            const ItemFacts& item = instance_.items[entry->item];
            const Count count = item.shape.depth == Length{} ? entry->count : 1;
            append(row, {entry->item, way, count});
            entry->count -= count;
            last = item.ways[way].faces[saw_].end;
        }
        return row;
    }

private:
    /// The one whose start wastes the least of both wedges; then one whose end the others can nest into.
    std::optional<std::pair<Entry*, int>> best_after(const Face& last) {
        std::optional<std::pair<Entry*, int>> best;
        std::tuple<Length, Length, Length> least;
        for (Entry& entry : left_) {
            const std::vector<Way>& ways = instance_.items[entry.item].ways;
            for (int way = 0; way < std::ssize(ways) && entry.count > 0; ++way) {
                const Faces& faces = ways[way].faces[saw_];
                const Length gain = overlap(last, faces.start);
                const std::tuple loss{Length{} - gain, faces.start.reach - gain,
                                      Length{} - most_gain(faces.end, entry)};
                if (!best || loss < least) {
                    best = {&entry, way};
                    least = loss;
                }
            }
        }
        return best;
    }

    /// Once a piece of `taken` is gone.
    [[nodiscard]] Length most_gain(const Face& end, const Entry& taken) const {
        Length most;
        for (const Entry& entry : left_) {
            for (const Way& way : instance_.items[entry.item].ways) {
                const bool is_left = entry.count > (&entry == &taken ? 1 : 0);
                most = is_left ? std::max(most, overlap(end, way.faces[saw_].start)) : most;
            }
        }
        return most;
    }

    const Instance& instance_;
    int saw_;
    std::vector<Entry> left_;
};

std::optional<Lay> find_lay(const Instance& instance, int material, const Placed& placed) {
    const int first = instance.find_stack(material, placed.length);
    for (int item = first; first != none && item < std::ssize(instance.items) && instance.items[item].stack == first;
         ++item) {
        const ItemFacts& facts = instance.items[item];
        if (const int way = facts.find_way(placed.ends); way != none && facts.shape.depth == placed.depth) {
            return Lay{item, way, placed.count};
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Length> rest_after(const Instance& instance, const MachineFacts& machine, Length stock, const Row& row) {
    Length spare = machine.limits.usable(stock);
    Face last;
    for (const Lay& lay : row) {
        const ItemFacts& item = instance.items[lay.item];
        const Faces& faces = item.ways[lay.way].faces[machine.saw];
        spare -= &lay == &row.front() ? Length{} : joint(last, faces.start);
        spare -= item.length * lay.count + joint(faces.end, faces.start) * (lay.count - 1);
        last = faces.end;
    }
    return spare < Length{} ? std::nullopt : std::optional{std::max(Length{}, spare - last.blade)};
}

Row nest(const Instance& instance, const MachineFacts& machine, std::span<const Entry> layout) {
    const auto is_square = [&](const Entry& entry) { return instance.items[entry.item].shape.ends.square(); };
    if (std::all_of(layout.begin(), layout.end(), is_square)) {
        return {};
    }
    Row row = Chain{instance, machine, layout}.build();
    if (std::ssize(row) > machine.limits.max_cuts.value_or(unlimited)) {
        row.clear();
        for (const Entry& entry : layout) {
            row.push_back({entry.item, 0, entry.count});
        }
    }
    return row;
}

std::optional<Arrangement> find_arrangement(const Instance& instance, int material, const PatternKey& pattern) {
    std::vector<Placed> row = pattern.row;
    for (auto piece = pattern.pieces.begin(); piece != pattern.pieces.end() && pattern.row.empty(); ++piece) {
        row.push_back({piece->first, piece->second});
    }
    Arrangement found;
    std::map<int, Count> counts;
    for (const Placed& placed : row) {
        const std::optional<Lay> lay = find_lay(instance, material, placed);
        if (!lay) {
            return std::nullopt;
        }
        counts[lay->item] += lay->count;
        if (!pattern.row.empty()) {
            append(found.row, *lay);
        }
    }
    for (const auto& [item, count] : counts) {
        found.layout.push_back({item, instance.items[item].stack, count});
    }
    return found;
}

}  // namespace cutplan::schedule
