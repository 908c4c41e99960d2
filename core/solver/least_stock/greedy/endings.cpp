#include "core/solver/least_stock/greedy/endings.hpp"

#include <numeric>

namespace cutplan::solver {

Endings::Endings(const Instance& instance, const std::vector<int>& items)
    : longest_{2 * instance.items[items.front()].size} {
    std::vector<Ending> unsorted(1);
    for (auto first = items.begin(); first != items.end(); ++first) {
        const Size size = instance.items[*first].size;
        unsorted.push_back({size, *first});
        for (auto second = first; second != items.end(); ++second) {
            unsorted.push_back({size + instance.items[*second].size, *first, *second});
        }
    }
    while (place_of(longest_, shift_) > 8 * unsorted.size()) {
        ++shift_;
    }
    starts_.resize(bucket(longest_) + 2);
    for (const Ending& ending : unsorted) {
        ++starts_[bucket(ending.size)];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    endings_.resize(unsorted.size());
    for (const Ending& ending : unsorted) {
        endings_[--starts_[bucket(ending.size)]] = ending;
    }
}

}  // namespace cutplan::solver
