#pragma once

#include <bit>
#include <cstdint>

namespace cutplan::solver {

/// The binary logarithm, joined by straight lines; unlike the library's, it is the same on every machine.
inline double digits_of(std::int64_t count) {
    const auto bits = std::bit_cast<std::int64_t>(static_cast<double>(count));
    return static_cast<double>(bits - std::bit_cast<std::int64_t>(1.0)) * 0x1p-52;
}

}  // namespace cutplan::solver
