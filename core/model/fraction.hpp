#pragma once

#include <string>
#include <string_view>

#include "core/model/length.hpp"

namespace cutplan {

/// An exact part of a whole, from 0 to 1.
struct Fraction {
    static constexpr std::int64_t millionths_in_one = 1'000'000;

    std::int64_t millionths = 0;

    friend constexpr auto operator<=>(Fraction, Fraction) = default;

    /// Rounded down.
    [[nodiscard]] constexpr Count of(Count whole) const {
        return static_cast<Count>(Wide{whole} * millionths / millionths_in_one);
    }
    [[nodiscard]] constexpr double approximate() const { return static_cast<double>(millionths) / millionths_in_one; }
};

/// Reads `0.8` or `80%`. Throws InputError, with an empty path, for anything else or more than the whole.
Fraction parse_fraction(std::string_view text);
/// `0.8`; valid as JSON.
std::string fraction_text(Fraction fraction);

/// Reads `none` or a percentage such as `5%`. A bare number is refused: it could mean pieces. Throws as above.
Fraction parse_shortfall(std::string_view text);
/// `none` or `5%`.
std::string shortfall_text(Fraction shortfall);

}  // namespace cutplan
