#pragma once

#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

/// A worth for each piece, with what follows from it. Any such choice gives a lower bound on the stock price.
struct Appraisal {
    std::vector<double> items{};
    /// For each bin, a worth that none of its patterns exceeds.
    std::vector<double> bins{};
    /// The worth that the patterns must hold together.
    double wanted = 0;
};

struct Cover {
    /// Infinite if all the stock cannot hold the wanted worth.
    Price price = 0;
    /// The price of one unit of worth in the dearest bin that is needed.
    double rate = 0;
};

/// The cheapest stock, in fractions, that holds the wanted worth: Farley's bound, widened to several counted bins.
Cover cheapest_cover(const Instance& instance, const Remainder& remainder, const Appraisal& appraisal);

/// The best of the appraisals that need no linear program: by material, by pieces, and by long pieces.
Appraisal quick_appraisal(const Instance& instance);

/// The common divisor of the bins' prices.
Price price_step(const Instance& instance);

/// The next multiple of `step`, for a bound that is already on its safe side.
double round_up(double bound, double step);

/// Raises a bound to a price that whole pieces of stock can add up to.
Price next_stock_price(const Instance& instance, Price bound);

}  // namespace cutplan::solver
