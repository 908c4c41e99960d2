#include "core/schedule/base/lateness.hpp"

#include <algorithm>

namespace cutplan::schedule {

void TimePrices::sum_up() {
    std::sort(steps_.begin(), steps_.end());
    for (std::size_t place = steps_.size(); place-- > 1;) {
        steps_[place - 1].second += steps_[place].second;
    }
}

Price TimePrices::at(Time time) const {
    const auto first =
        std::partition_point(steps_.begin(), steps_.end(), [time](const auto& step) { return step.first <= time; });
    return first == steps_.end() ? 0 : first->second;
}

}  // namespace cutplan::schedule
