#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// A pattern of few lengths, in a part's numbering.
struct PoolPattern {
    static constexpr int max_lengths = 7;
    /// For needs, sources and counts alike.
    static constexpr std::size_t max_number = 255;

    struct Cut {
        std::uint8_t need = 0;
        std::uint8_t count = 0;

        friend bool operator==(const Cut&, const Cut&) = default;
    };

    Worth loss{};
    std::array<Cut, max_lengths> all_cuts{};
    std::uint8_t lengths = 0;
    std::uint8_t source = 0;
    /// The sample keeps the patterns with the lowest.
    float handicap = 0;

    [[nodiscard]] std::span<const Cut> cuts() const { return {all_cuts.data(), lengths}; }
};

struct Pool {
    std::vector<PoolPattern> patterns{};
    /// No pattern of the part is missing.
    bool complete = false;
};

/// The patterns whose loss the part's slack can bear. If there are more than `most`, a sample
/// that favours few lengths, and a loss that would suit one of `runs` runs.
Pool sample_patterns(const Part& part, std::size_t most, Count runs, Random& random, Budget& budget);

/// Adds the patterns of those runs of the part that a pool can hold and does not have.
void add_patterns(const Part& part, const Solution& runs, Pool& pool);

}  // namespace cutplan::solver
