#pragma once

#include "core/model/length.hpp"

namespace cutplan {

/// An exact cost, in billionths of whatever the user counts in.
class Cost {
public:
    static constexpr std::int64_t billionths_in_one = 1'000'000'000;

    constexpr Cost() = default;
    static constexpr Cost from_billionths(Wide billionths) { return Cost{billionths}; }
    static constexpr Cost whole(std::int64_t amount) { return Cost{Wide{amount} * billionths_in_one}; }

    /// The default cost of stock: its length in the document's unit.
    static constexpr Cost of_length(Length length, Unit unit) {
        const Wide per_unit = length_of(unit).nm();
        return Cost{(Wide{length.nm()} * billionths_in_one + per_unit / 2) / per_unit};
    }

    [[nodiscard]] constexpr Wide billionths() const { return billionths_; }
    [[nodiscard]] constexpr double approximate() const { return static_cast<double>(billionths_) / billionths_in_one; }

    friend constexpr auto operator<=>(Cost, Cost) = default;
    friend constexpr Cost operator+(Cost a, Cost b) { return Cost{a.billionths_ + b.billionths_}; }
    friend constexpr Cost operator-(Cost a, Cost b) { return Cost{a.billionths_ - b.billionths_}; }
    friend constexpr Cost operator*(Cost a, Count times) { return Cost{a.billionths_ * times}; }
    constexpr Cost& operator+=(Cost other) { return *this = *this + other; }

private:
    constexpr explicit Cost(Wide billionths) : billionths_{billionths} {}
    Wide billionths_ = 0;
};

}  // namespace cutplan
