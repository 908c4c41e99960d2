#pragma once

#include <vector>

#include "core/schedule/base/run.hpp"

namespace cutplan::schedule {

/// Pieces of one line that are to be cut, and by when.
struct Want {
    int line = 0;
    Count quantity = 0;
    Time deadline = never;
    /// How much cheaper an hour is at the last place where they could be cut than at the first.
    Price time_saving = 0;
};

/// The wanted pieces of one material, in lots.
class Pool {
public:
    /// Pieces that any pattern may take in each other's place. The earliest deadline gets them first.
    struct Lot {
        int item = 0;
        Length length{};
        int level = 0;
        int reach = 0;
        Time not_before{};
        Count quantity = 0;
        /// Its wants that are left.
        std::size_t first = 0;
        std::size_t end = 0;
    };

    void reset(const Instance& instance, std::span<const Want> wants);

    /// By falling length. A lot stays when it is used up.
    [[nodiscard]] const std::vector<Lot>& lots() const { return lots_; }
    [[nodiscard]] std::span<const Want> wants(const Lot& lot) const {
        return std::span{wants_}.subspan(lot.first, lot.end - lot.first);
    }
    /// Of a lot that is not used up.
    [[nodiscard]] Time deadline(const Lot& lot) const { return wants_[lot.first].deadline; }
    [[nodiscard]] Price time_saving(const Lot& lot) const { return wants_[lot.first].time_saving; }
    /// How many of its pieces are wanted by then.
    [[nodiscard]] Count wanted_by(const Lot& lot, Time time) const;

    void take(int lot, Count quantity, std::vector<Portion>& portions);

private:
    std::vector<Want> wants_;
    std::vector<Lot> lots_;
};

}  // namespace cutplan::schedule
