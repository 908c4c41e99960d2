#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

#include "core/solver/base/logarithms.hpp"
#include "core/solver/base/measure.hpp"

namespace cutplan::solver {

/// SplitMix64. The standard distributions differ between libraries, and plans must not.
/// Never draw in two arguments of a call or operands of an operator: their order differs between processors.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_{seed} {}

    static constexpr std::uint64_t mix(std::uint64_t bits) {
        bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
        bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
        return bits ^ (bits >> 31U);
    }

    std::uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15ULL); }

    /// From 0 up to, but without, `bound`.
    template <typename Integer>
    Integer below(Integer bound) {
        __extension__ using Product = unsigned __int128;
        return static_cast<Integer>((Product{next()} * static_cast<std::uint64_t>(bound)) >> 64U);
    }

    template <typename Unit>
    Measure<Unit> below(Measure<Unit> bound) {
        return Measure<Unit>{below(bound.units())};
    }

    /// From `low` to `high`, both included.
    template <typename Integer>
    Integer between(Integer low, Integer high) {
        return low + below(static_cast<Integer>(high - low + 1));
    }

    double between(double low, double high) { return low + (high - low) * fraction(); }

    /// From 0 up to, but without, 1.
    double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    bool chance(double probability) { return fraction() < probability; }

    /// A quarter on average.
    double small_part_of(double whole) {
        const double part = whole * fraction();
        return part * fraction();
    }

    /// For annealing: at least 0, above 1 every second time, above 2 every fourth, and so on.
    double luck() { return 20 - digits_of(1 + below(std::int64_t{1} << 20U)); }

    template <typename Range>
    void shuffle(Range& range) {
        for (std::size_t left = std::size(range); left > 1; --left) {
            std::swap(range[left - 1], range[below(left)]);
        }
    }

private:
    std::uint64_t state_;
};

}  // namespace cutplan::solver
