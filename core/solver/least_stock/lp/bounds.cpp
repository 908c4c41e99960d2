#include "core/solver/least_stock/lp/bounds.hpp"

#include <cmath>
#include <limits>
#include <utility>

namespace cutplan::solver {
namespace {

constexpr double no_price = std::numeric_limits<double>::infinity();

template <typename ItemWorth, typename BinWorth>
Appraisal appraisal_by(const Instance& instance, ItemWorth item_worth, BinWorth bin_worth) {
    Appraisal appraisal;
    for (const Item& item : instance.items) {
        appraisal.items.push_back(static_cast<double>(item_worth(item.size)));
        appraisal.wanted += appraisal.items.back() * static_cast<double>(item.demand);
    }
    for (const Bin& bin : instance.bins) {
        appraisal.bins.push_back(static_cast<double>(bin_worth(bin.capacity)));
    }
    appraisal.wanted *= 1 - rounding_margin;
    return appraisal;
}

/// Counts the pieces of `shortest` size or more.
Appraisal by_pieces(const Instance& instance, Size shortest) {
    const Count pieces = widest_room(instance).pieces;
    return appraisal_by(
        instance, [&](Size size) { return size >= shortest ? 1 : 0; },
        [&](Size capacity) { return std::min(capacity / shortest, pieces); });
}

/// Martello and Toth's bound: pieces below `shortest` are free, and one that leaves less than that takes a whole bin.
Appraisal by_long_pieces(const Instance& instance, Size shortest) {
    const Size whole = largest_capacity(instance);
    const auto worth = [&](Size size) { return size > whole - shortest ? whole : size; };
    return appraisal_by(
        instance, [&](Size size) { return size < shortest ? 0 : worth(size); }, worth);
}

/// Finds the least sum of stock prices that reaches a bound, unless there are too many sums to try.
class PriceSums {
public:
    PriceSums(const Instance& instance, Price bound) : bins_{instance.bins}, bound_{bound} { add(0, 0); }

    [[nodiscard]] Price least() const { return tries_left_ > 0 && least_ < no_price ? least_ : bound_; }

private:
    void add(std::size_t bin, Price sum) {
        if (sum >= bound_) {
            least_ = std::min(least_, sum);
            return;
        }
        if (bin == bins_.size()) {
            return;
        }
        const Price price = bins_[bin].price;
        const double enough = price > 0 ? std::ceil((bound_ - sum) / price) : 0;
        const auto most = static_cast<Count>(std::min(enough, static_cast<double>(bins_[bin].available)));
        const Count fewest = bin + 1 == bins_.size() ? most : 0;
        for (Count count = most; count >= fewest && least_ > bound_ && --tries_left_ > 0; --count) {
            add(bin + 1, sum + price * static_cast<double>(count));
        }
    }

    const std::vector<Bin>& bins_;
    Price bound_;
    Price least_ = no_price;
    int tries_left_ = 4000;
};

}  // namespace

Cover cheapest_cover(const Instance& instance, const Remainder& remainder, const Appraisal& appraisal) {
    Cover cover;
    double wanted = appraisal.wanted;
    std::vector<std::pair<double, std::size_t>> by_rate;
    for (std::size_t bin = 0; bin < instance.bins.size(); ++bin) {
        const auto forced = static_cast<double>(std::max<Count>(remainder.fewest_stock[bin], 0));
        cover.price += forced * instance.bins[bin].price;
        wanted -= forced * appraisal.bins[bin];
        if (appraisal.bins[bin] > 0) {
            by_rate.emplace_back(instance.bins[bin].price / appraisal.bins[bin], bin);
        }
    }
    std::sort(by_rate.begin(), by_rate.end());
    for (const auto& [rate, bin] : by_rate) {
        if (wanted <= 0) {
            break;
        }
        const Count free = remainder.most_stock[bin] - std::max<Count>(remainder.fewest_stock[bin], 0);
        const double held = std::min(wanted, static_cast<double>(free) * appraisal.bins[bin]);
        cover.price += held * rate;
        cover.rate = rate;
        wanted -= held;
    }
    cover.price = wanted > 0 ? no_price : cover.price * (1 - rounding_margin / 100);
    return cover;
}

Appraisal quick_appraisal(const Instance& instance) {
    constexpr std::size_t most_thresholds = 16;
    const Remainder everything{instance};
    Appraisal best = by_long_pieces(instance, 0);
    Price best_price = cheapest_cover(instance, everything, best).price;
    const auto consider = [&](Appraisal appraisal) {
        const Price price = cheapest_cover(instance, everything, appraisal).price;
        if (price > best_price) {
            best = std::move(appraisal);
            best_price = price;
        }
    };
    const std::size_t stride = instance.items.size() / most_thresholds + 1;
    for (std::size_t skipped = 0; skipped < instance.items.size(); skipped += stride) {
        const Size size = instance.items[instance.items.size() - 1 - skipped].size;
        consider(by_pieces(instance, size));
        if (2 * size <= largest_capacity(instance)) {
            consider(by_long_pieces(instance, size));
        }
    }
    consider(by_pieces(instance, largest_capacity(instance) / 2 + 1));
    return best;
}

Price price_step(const Instance& instance) {
    Price step = 0;
    for (const Bin& bin : instance.bins) {
        for (Price other = bin.price; other > 0;) {
            step = std::exchange(other, std::fmod(step, other));
        }
    }
    return step > 0 ? step : 1;
}

double round_up(double bound, double step) {
    return std::max(0.0, std::ceil(bound / step - 1e-9) * step);
}

Price next_stock_price(const Instance& instance, Price bound) {
    constexpr Price exact_up_to = 0x1p52;
    bound = round_up(bound, price_step(instance));
    return bound < exact_up_to ? PriceSums{instance, bound}.least() : bound;
}

}  // namespace cutplan::solver
