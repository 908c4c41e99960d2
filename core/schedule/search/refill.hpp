#pragma once

#include <optional>
#include <vector>

#include "core/schedule/base/cutter.hpp"
#include "core/schedule/search/move.hpp"

namespace cutplan::schedule {

/// Runs of one material that are to be cut anew.
struct Ruin {
    std::vector<Place> runs{};
    /// A further place for new runs.
    std::optional<Place> gap{};
    /// This order's pieces go to the gap, however early or late that is.
    int order = none;
    /// Leaves lots out of patterns and parts them at random, which finds what is worth more than its stock.
    bool wild = false;
};

/// Cuts the pieces of a ruin anew, the earliest deadline first, and drafts the new runs into the places of the old.
class Refill {
public:
    /// Gives up once the new runs must cost more than `allowance` above the old ones.
    bool draft(Bench& bench, const Ruin& ruin, Price allowance);

private:
    struct Slot {
        Place place{};
        bool vacated = true;
        int level = 0;
        Time start{};
        /// What is left of the time that the old run took.
        Time room{};
        Price time_price = 0;
    };
    /// Which of the slots that are early enough a run gets.
    enum class Seating { earliest_with_room, latest_with_room, latest };

    void take_apart(Bench& bench, const Ruin& ruin);
    void choose_style(Bench& bench, const Ruin& ruin);
    bool cut_all(Bench& bench, Price most);
    /// Sets the seed and the horizon, and gives the earliest deadline; nothing once the pool is empty.
    std::optional<Time> choose_seed(Bench& bench);
    [[nodiscard]] Slot* choose_slot(const Instance& instance, Time deadline);
    [[nodiscard]] Price price_of(const Bench& bench, const Run& run, const Slot& slot) const;
    [[nodiscard]] Price least_for_the_rest(const Instance& instance) const;
    void put_in(Bench& bench);

    std::optional<Cutter> cutter_;
    Pool pool_;
    std::vector<Want> wants_;
    std::vector<int> candidates_;
    /// By rising start.
    std::vector<Slot> slots_;
    std::vector<std::pair<const Slot*, Run>> made_;
    Brief brief_;
    Seating seating_ = Seating::latest;
    double longest_first_ = 1;
    bool wild_ = false;
    /// Scales the price of time in the choice of patterns.
    double thrift_ = 1;
    Price old_price_ = 0;
};

}  // namespace cutplan::schedule
