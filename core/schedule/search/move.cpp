#include "core/schedule/search/move.hpp"

#include <algorithm>

namespace cutplan::schedule {

Place Bench::any_run() {
    Place place{0, random.below(table.run_count())};
    while (place.index >= table.runs(place.machine).size()) {
        place.index -= table.runs(place.machine++).size();
    }
    return place;
}

Place Bench::gap_near(int machine, Time time) {
    const auto size = std::ssize(table.runs(machine));
    const Time clock = table.instance().machines[machine].clock(time);
    std::ptrdiff_t low = 0;
    for (std::ptrdiff_t high = size; low < high;) {
        const std::ptrdiff_t middle = (low + high) / 2;
        if (table.clock_at(machine, middle) < clock) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const double far = random.fraction();
    const auto reach = 2 + static_cast<std::ptrdiff_t>(far * far * static_cast<double>(size) * 1.2);
    const std::ptrdiff_t index = random.between(std::max<std::ptrdiff_t>(0, low - reach), std::min(size, low + reach));
    return {machine, static_cast<std::size_t>(index)};
}

Place Bench::between_materials(Place gap) {
    const Sequence& runs = table.runs(gap.machine);
    const bool forward = random.chance(0.5);
    while (gap.index > 0 && gap.index < runs.size() && runs[gap.index - 1]->material == runs[gap.index]->material) {
        forward ? ++gap.index : --gap.index;
    }
    return gap;
}

}  // namespace cutplan::schedule
