#include "core/solver/fewer_patterns/trim.hpp"

#include <algorithm>
#include <utility>

#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

void trim_repeat(const Instance& instance, Run& run, std::vector<Count>& spare) {
    Count needless = run.repeat;
    for (const Entry& entry : run.layout) {
        needless = std::min(needless, std::max<Count>(0, spare[entry.item]) / entry.count);
    }
    if (needless < run.repeat) {
        needless = std::min(needless, run.repeat - instance.min_repeat);
    }
    run.repeat -= needless;
    for (const Entry& entry : run.layout) {
        spare[entry.item] -= entry.count * needless;
    }
}

void trim_pieces(const Instance& instance, Run& run, std::vector<Count>& spare) {
    const Layout before = run.layout;
    Size above_least = -room_after(instance, Room::of(instance, run.bin), run.layout).lacking();
    for (Entry& entry : run.layout) {
        const Size size = instance.items[entry.item].size;
        const Count needless =
            std::clamp<Count>(std::min(spare[entry.item] / run.repeat, above_least / size), 0, entry.count);
        entry.count -= needless;
        spare[entry.item] -= needless * run.repeat;
        above_least -= needless * size;
    }
    std::erase_if(run.layout, [](const Entry& entry) { return entry.count == 0; });
    // Slanted pieces may not be able to do without one that lay between them.
    if (run.layout != before && !run.layout.empty() && !can_cut(instance, run.bin, run.layout)) {
        for (const Entry& entry : std::exchange(run.layout, before)) {
            spare[entry.item] -= entry.count * run.repeat;
        }
        for (const Entry& entry : before) {
            spare[entry.item] += entry.count * run.repeat;
        }
    }
}

}  // namespace

void trim_surplus(const Instance& instance, Solution& solution) {
    std::vector<Count> spare = production(instance, solution);
    for (std::size_t item = 0; item < spare.size(); ++item) {
        spare[item] -= instance.items[item].demand;
    }
    Solution trimmed = solution;
    for (Run& run : trimmed) {
        trim_repeat(instance, run, spare);
    }
    for (Run& run : trimmed) {
        if (run.repeat > 0) {
            trim_pieces(instance, run, spare);
        }
    }
    std::erase_if(trimmed, [](const Run& run) { return run.repeat == 0 || run.layout.empty(); });
    // Runs that have become equal are joined, which changes the order.
    Solution merged = trimmed;
    merge_equal_runs(merged);
    if (merged.size() == trimmed.size()) {
        solution = std::move(trimmed);
    } else if (fits_open_stacks(instance, merged)) {
        solution = std::move(merged);
    }
}

}  // namespace cutplan::solver
