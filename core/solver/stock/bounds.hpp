#pragma once

#include "core/solver/stock/remainder.hpp"

namespace cutplan::solver {

/// Sums of doubles are moved by this share to their safe side, so that rounding never makes a bound too high.
inline constexpr double rounding_margin = 1e-12;

/// A worth for each piece, with what follows from it. Any such choice gives a lower bound on the stock price.
struct Valuation {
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
Cover cheapest_cover(const Instance& instance, const Remainder& remainder, const Valuation& valuation);

/// The best of the valuations that need no linear program: by material, by pieces, and by long pieces.
Valuation quick_valuation(const Instance& instance);

/// The common divisor of the bins' prices.
Price price_step(const Instance& instance);

/// The next multiple of `step`, for a bound that is already on its safe side.
double round_up(double bound, double step);

/// Raises a bound to a price that whole pieces of stock can add up to.
Price next_stock_price(const Instance& instance, Price bound);

}  // namespace cutplan::solver
