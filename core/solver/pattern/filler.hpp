#pragma once

#include <span>
#include "core/solver/base/budget.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// Pieces of one need that a pattern may take.
struct Offer {
    int need = 0;
    Size size = 0;
    Count most = 0;
    Worth worth{};
    /// What the search maximises: so much for each piece, and a bonus for taking `most`.
    double gain = 0;
    double bonus = 0;
    /// The share of the last of `most` pieces that is surplus, and so has no worth and no gain.
    double surplus = 0;
};

struct FillLimits {
    /// Those of the offers.
    std::span<const Need> needs{};
    Room room{};
    Worth least_worth{};
    /// The pattern must take all of the first offer.
    bool takes_first = false;
    /// Each offer is of just `most` pieces, and a pattern takes one of those of a need at most.
    bool offers_counts = false;
    /// The search ends after looking at so many partial patterns.
    int steps = 0;
};

struct Filling {
    /// By the order of the offers; `item` is the offer's need.
    Layout layout{};
    Worth worth{};
    double gain = 0;
};

/// A bounded knapsack by branch and bound, cut short. Its time does not depend on the resolution of the sizes. Offers
/// are tried in the order given.
class Filler {
public:
    /// The filling with the most gain that it finds, valid until the next call; null if it finds none.
    const Filling* fill(const std::vector<Offer>& offers, const FillLimits& limits, Budget& budget);

private:
    /// What the offers from some place on can add at most.
    struct Outlook {
        Size size = 0;
        Size smallest = 0;
        Size largest = 0;
        Worth worth_rate{};
        double gain_rate = 0;
        double bonus = 0;
    };

    void look_ahead();
    void extend(std::size_t first, Room room, Worth worth, double gain);
    void take(std::size_t place, Count count, Room room, Worth worth, double gain);

    const std::vector<Offer>* offers_ = nullptr;
    FillLimits limits_;
    std::vector<Outlook> outlooks_;
    Layout draft_;
    Filling best_;
    int steps_left_ = 0;
    Work work_ = 0;
};

}  // namespace cutplan::solver
