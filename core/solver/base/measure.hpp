#pragma once

#include <compare>
#include <concepts>
#include <cstdint>

#include "core/model/length.hpp"

namespace cutplan::solver {

/// A whole number of some unit. It adds and compares only with its own kind, a Count multiplies it, and it becomes a
/// plain number only by a cast. An `int` stands for itself, so that literals need no braces.
template <typename Unit, typename Number = std::int64_t>
class Measure {
public:
    constexpr Measure() = default;
    constexpr Measure(std::same_as<int> auto literal) : units_{literal} {}

    /// Drops a fraction.
    template <typename Plain>
    requires((std::is_arithmetic_v<Plain> ||
              std::same_as<Plain, Wide>)&&!std::same_as<Plain, int>) constexpr explicit Measure(Plain units)
        : units_{static_cast<Number>(units)} {}

    template <typename Other>
    constexpr explicit(sizeof(Other) > sizeof(Number)) Measure(Measure<Unit, Other> other)
        : units_{static_cast<Number>(other.units())} {}

    [[nodiscard]] constexpr Number units() const { return units_; }
    constexpr explicit operator double() const { return static_cast<double>(units_); }

    friend constexpr auto operator<=>(Measure, Measure) = default;

    friend constexpr Measure operator+(Measure a, Measure b) { return Measure{a.units_ + b.units_}; }
    friend constexpr Measure operator-(Measure a, Measure b) { return Measure{a.units_ - b.units_}; }
    constexpr Measure operator-() const { return Measure{-units_}; }
    constexpr Measure& operator+=(Measure other) { return *this = *this + other; }
    constexpr Measure& operator-=(Measure other) { return *this = *this - other; }

    constexpr Measure operator*(std::signed_integral auto times) const { return Measure{units_ * times}; }
    friend constexpr Measure operator*(std::signed_integral auto times, Measure a) { return a * times; }
    constexpr Measure operator/(std::signed_integral auto parts) const { return Measure{units_ / parts}; }
    /// How often `other` goes into it.
    constexpr Number operator/(Measure other) const { return units_ / other.units_; }

private:
    Number units_ = 0;
};

}  // namespace cutplan::solver
