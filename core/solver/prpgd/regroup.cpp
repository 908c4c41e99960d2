#include "core/solver/prpgd/regroup.hpp"

#include <algorithm>
#include <tuple>

namespace cutplan::solver::paper {
namespace {

/// One choice of repeats is given up after so many steps.
constexpr Count steps_per_try = 2'000;
constexpr Work work_per_step = 8;

}  // namespace

std::optional<Solution> Regrouper::regroup(std::span<const Run* const> group) {
    runs_ = group.size() - 1;
    gather(group);
    list_repeats(group);
    return find_repeats() ? std::optional{dealt_runs()} : std::nullopt;
}

void Regrouper::gather(std::span<const Run* const> group) {
    stock_ = 0;
    needs_.clear();
    for (const Run* run : group) {
        stock_ += run->repeat;
        for (const Entry& entry : run->layout) {
            auto need = std::lower_bound(needs_.begin(), needs_.end(), entry.item,
                                         [](const Need& known, int item) { return known.item < item; });
            if (need == needs_.end() || need->item != entry.item) {
                const Size size = instance_.items[entry.item].size;
                need = needs_.insert(
                    need, {.item = entry.item, .size = size, .most_in_layout = instance_.bins[0].capacity / size});
            }
            need->pieces += entry.count * run->repeat;
        }
    }
    // An item with few pieces can be dealt out in few ways, so it refutes wrong repeats soonest.
    std::sort(needs_.begin(), needs_.end(),
              [](const Need& a, const Need& b) { return std::tie(a.pieces, a.item) < std::tie(b.pieces, b.item); });
    budget_.spend(Work{100 + 50 * std::ssize(needs_)});
}

void Regrouper::list_repeats(std::span<const Run* const> group) {
    candidates_.clear();
    if (runs_ == 1) {
        return;
    }
    // The sums of the old repeats, and the repeats at which one run finishes an item.
    for (const Run* run : group) {
        for (std::size_t known = candidates_.size(); known-- > 0;) {
            candidates_.push_back(candidates_[known] + run->repeat);
        }
        candidates_.push_back(run->repeat);
    }
    constexpr std::size_t most_items_asked = 12;
    for (const Need& need : std::span{needs_}.first(std::min(needs_.size(), most_items_asked))) {
        for (Count count = 1; count <= std::min<Count>(need.most_in_layout, 3); ++count) {
            if (need.pieces % count == 0) {
                candidates_.push_back(need.pieces / count);
            }
        }
    }
    std::sort(candidates_.begin(), candidates_.end());
    candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
    candidates_.erase(std::lower_bound(candidates_.begin(), candidates_.end(), stock_), candidates_.end());
    budget_.spend(Work{30 * std::ssize(candidates_)});
}

/// All new runs but one take a candidate; that one takes the stock that is left.
bool Regrouper::find_repeats() {
    if (runs_ == 1) {
        return try_repeats({stock_, 0, 0});
    }
    const auto tried_before = [this](Count last, Count largest_candidate) {
        return last < largest_candidate && std::binary_search(candidates_.begin(), candidates_.end(), last);
    };
    for (auto first = candidates_.begin(); first != candidates_.end() && !budget_.exhausted(); ++first) {
        const Count left = stock_ - *first;
        if (runs_ == 2) {
            if (!tried_before(left, *first) && try_repeats({left, *first, 0})) {
                return true;
            }
            continue;
        }
        for (auto second = first; second != candidates_.end() && *second < left; ++second) {
            if (!tried_before(left - *second, *second) && try_repeats({left - *second, *second, *first})) {
                return true;
            }
        }
    }
    return false;
}

bool Regrouper::try_repeats(PerRun repeats) {
    budget_.spend(3 * work_per_step);
    std::sort(repeats.begin(), repeats.end(), std::greater{});
    if (repeats[runs_ - 1] > needs_.front().pieces) {
        return false;
    }
    repeats_ = repeats;
    ways_.clear();
    steps_left_ = steps_per_try;
    bool found = std::all_of(needs_.begin(), needs_.end(), [this](Need& need) { return list_ways(need); });
    if (found) {
        prepare_dealing();
        found = deal(0, {});
    }
    budget_.spend(work_per_step * (steps_per_try - steps_left_));
    return found;
}

/// Lists the counts with which the new runs cut exactly the need's pieces.
bool Regrouper::list_ways(Need& need) {
    need.first_way = ways_.size();
    const auto most = [&need](Count pieces, Count repeat) {
        return repeat == 0 ? 0 : std::min(need.most_in_layout, pieces / repeat);
    };
    // The run with the lowest repeat takes what the others leave.
    const std::size_t last = runs_ - 1;
    const Count outer_repeat = runs_ > 2 ? repeats_[0] : 0;
    const Count inner_repeat = runs_ > 1 ? repeats_[last - 1] : 0;
    for (Count outer = most(need.pieces, outer_repeat); outer >= 0 && steps_left_ > 0; --outer) {
        const Count after_outer = need.pieces - outer * outer_repeat;
        for (Count inner = most(after_outer, inner_repeat); inner >= 0 && --steps_left_ > 0; --inner) {
            const Count left = after_outer - inner * inner_repeat;
            const Count count = left / repeats_[last];
            if (count > need.most_in_layout) {
                break;
            }
            if (count * repeats_[last] == left) {
                ways_.push_back(runs_ == 3   ? PerRun{outer, inner, count}
                                : runs_ == 2 ? PerRun{inner, count, 0}
                                             : PerRun{count, 0, 0});
            }
        }
    }
    need.end_way = ways_.size();
    return need.end_way > need.first_way;
}

/// Items with one way only come first, then the longest.
void Regrouper::prepare_dealing() {
    dealing_order_.clear();
    for (Need& need : needs_) {
        dealing_order_.push_back(&need);
    }
    const auto rank = [](const Need* need) { return std::pair{need->end_way - need->first_way > 1, need->item}; };
    std::sort(dealing_order_.begin(), dealing_order_.end(),
              [&rank](const Need* a, const Need* b) { return rank(a) < rank(b); });
    Fills least{};
    for (std::size_t depth = dealing_order_.size(); depth-- > 0;) {
        Need& need = *dealing_order_[depth];
        need.least_later = least;
        for (std::size_t run = 0; run < runs_; ++run) {
            Count fewest = need.most_in_layout;
            for (std::size_t way = need.first_way; way < need.end_way; ++way) {
                fewest = std::min(fewest, ways_[way][run]);
            }
            least[run] += fewest * need.size;
        }
    }
}

bool Regrouper::deal(std::size_t depth, Fills fills) {
    if (depth == dealing_order_.size()) {
        return true;
    }
    Need& need = *dealing_order_[depth];
    for (need.chosen_way = need.first_way; need.chosen_way < need.end_way && --steps_left_ > 0; ++need.chosen_way) {
        Fills fuller = fills;
        bool fits = true;
        for (std::size_t run = 0; run < fuller.size(); ++run) {
            fuller[run] += ways_[need.chosen_way][run] * need.size;
            fits = fits && fuller[run] + need.least_later[run] <= instance_.bins[0].capacity;
        }
        if (fits && deal(depth + 1, fuller)) {
            return true;
        }
    }
    return false;
}

Solution Regrouper::dealt_runs() const {
    Solution runs(runs_);
    for (std::size_t run = 0; run < runs_; ++run) {
        runs[run].repeat = repeats_[run];
        for (const Need& need : needs_) {
            if (const Count count = ways_[need.chosen_way][run]; count > 0) {
                runs[run].layout.push_back({need.item, count});
            }
        }
        std::sort(runs[run].layout.begin(), runs[run].layout.end());
    }
    std::erase_if(runs, [](const Run& run) { return run.layout.empty(); });
    return runs;
}

}  // namespace cutplan::solver::paper
