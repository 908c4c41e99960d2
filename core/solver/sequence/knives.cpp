#include "core/solver/sequence/knives.hpp"

#include <algorithm>

namespace cutplan::solver {
namespace {

constexpr std::size_t runs_to_look_ahead = 8;

/// Moves the entries that continue `before` to the front, and gives the end of them.
Layout::iterator follow(const Layout& before, Layout& layout) {
    auto next = layout.begin();
    for (const Entry& model : before) {
        const auto match =
            std::find_if(next, layout.end(), [&](const Entry& entry) { return entry.item == model.item; });
        if (match == layout.end()) {
            break;
        }
        std::rotate(next, match, match + 1);
        if ((next++)->count != model.count) {
            break;
        }
    }
    return next;
}

/// Two points for each following run that has the same entry, and one if the run after these has its item.
int staying_power(const Solution& sequence, std::size_t place, const Entry& entry) {
    int points = 0;
    for (std::size_t later = place + 1; later < std::min(sequence.size(), place + 1 + runs_to_look_ahead); ++later) {
        const Layout& layout = sequence[later].layout;
        const auto match = std::lower_bound(layout.begin(), layout.end(), Entry{entry.item, 0});
        if (match == layout.end() || *match != entry) {
            return points + (match != layout.end() && match->item == entry.item ? 1 : 0);
        }
        points += 2;
    }
    return points;
}

}  // namespace

void arrange_for_knives(Solution& sequence) {
    for (std::size_t place = 0; place < sequence.size(); ++place) {
        Layout& layout = sequence[place].layout;
        const auto free = place == 0 ? layout.begin() : follow(sequence[place - 1].layout, layout);
        std::stable_sort(free, layout.end(), [&](const Entry& a, const Entry& b) {
            return staying_power(sequence, place, a) > staying_power(sequence, place, b);
        });
    }
}

}  // namespace cutplan::solver
