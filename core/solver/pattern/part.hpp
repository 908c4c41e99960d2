#pragma once

#include <algorithm>
#include <vector>

#include "core/solver/pattern/room.hpp"

namespace cutplan::solver {

/// What pieces or stock are worth, in price, by two measures: their length, and the duals of the linear relaxation.
/// By either, no pattern holds more than its stock is worth; the difference is the pattern's loss.
struct Worth {
    double material = 0;
    double dual = 0;

    friend Worth operator+(Worth a, Worth b) { return {a.material + b.material, a.dual + b.dual}; }
    friend Worth operator-(Worth a, Worth b) { return {a.material - b.material, a.dual - b.dual}; }
    friend Worth operator*(Worth a, double times) { return {a.material * times, a.dual * times}; }
    friend Worth operator*(Worth a, Count times) { return a * static_cast<double>(times); }

    [[nodiscard]] bool covers(Worth other) const { return material >= other.material && dual >= other.dual; }
};

/// An item that a part still has to cut.
struct Need {
    int item = 0;
    Size size = 0;
    Count least = 0;
    Count most = 0;
    Worth worth{};
    const Slant* slant = nullptr;
};

/// A bin that a part may cut from.
struct Source {
    int bin = 0;
    /// Of an empty piece.
    Room room{};
    Count available = 0;
    Price price = 0;
    /// Above the price where the stock is scarce.
    Worth worth{};

    /// How much of it is there for so much.
    [[nodiscard]] Count affordable(Price paid) const {
        if (paid < 0) {
            return 0;
        }
        return price * static_cast<double>(available) <= paid ? available : static_cast<Count>(paid / price);
    }
};

/// Some demand to cut anew. In a part's runs, `bin` is a place in `sources` and `item` a place in `needs`.
struct Part {
    /// By falling size.
    std::vector<Need> needs{};
    std::vector<Source> sources{};
    Count min_repeat = 1;
    /// The most that the stock may cost.
    Price allowance = 0;
    /// What all patterns together can lose within the allowance.
    Worth slack{};

    [[nodiscard]] Size largest_capacity() const {
        Size largest = 0;
        for (const Source& source : sources) {
            largest = std::max(largest, source.room.space);
        }
        return largest;
    }

    void allow(Price price) {
        slack = slack + Worth{1, 1} * (price - allowance);
        allowance = price;
    }

    /// Leaves what is still to cut after a run.
    void take(const Run& run) {
        Source& source = sources[run.bin];
        source.available -= run.repeat;
        allowance -= source.price * static_cast<double>(run.repeat);
        slack = slack - source.worth * run.repeat;
        for (const Entry& entry : run.layout) {
            Need& need = needs[entry.item];
            const Count useful = std::min(need.least, entry.count * run.repeat);
            need.least -= useful;
            need.most -= entry.count * run.repeat;
            slack = slack + need.worth * useful;
        }
    }
};

}  // namespace cutplan::solver
