#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

/// The library's logarithms and powers may differ in their last bit between processors, and plans must not.
namespace cutplan::solver {

/// The binary logarithm, joined by straight lines.
inline double digits_of(std::int64_t count) {
    const auto bits = std::bit_cast<std::int64_t>(static_cast<double>(count));
    return static_cast<double>(bits - std::bit_cast<std::int64_t>(1.0)) * 0x1p-52;
}

/// The natural logarithm, to about 12 digits.
inline double log_of(double value) {
    if (!std::isfinite(value) || value <= 0) {
        return std::log(value);
    }
    int exponent = 0;
    double near_one = std::frexp(value, &exponent);
    if (near_one * std::numbers::sqrt2 < 1) {
        near_one *= 2;
        --exponent;
    }
    const double ratio = (near_one - 1) / (near_one + 1);
    double series = 0;
#pragma GCC unroll 8
    for (int power = 15; power > 0; power -= 2) {
        series = series * (ratio * ratio) + 2.0 / power;
    }
    return series * ratio + exponent * std::numbers::ln2;
}

/// Its inverse.
inline double exp_of(double value) {
    constexpr double widest = 700;
    if (std::isnan(value) || std::abs(value) > widest) {
        return value < 0 ? 0 : value * HUGE_VAL;
    }
    const double doublings = std::floor(value * std::numbers::log2e + 0.5);
    const double rest = value - doublings * std::numbers::ln2;
    double series = 1;
#pragma GCC unroll 10
    for (int power = 10; power > 0; --power) {
        series = 1 + series * (rest * (1.0 / power));
    }
    return std::ldexp(series, static_cast<int>(doublings));
}

}  // namespace cutplan::solver
