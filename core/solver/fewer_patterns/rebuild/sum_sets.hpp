#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Numbered sets of sizes from 0 to a capacity, as bits: the sums that some pieces can make.
class SumSets {
public:
    static Size words_for(Size capacity) { return capacity / bits + 1; }

    void clear(std::size_t sets, Size capacity) {
        words_ = words_for(capacity);
        words_of_sets_.assign(sets * words_, 0);
    }

    void add_zero(std::size_t set) { words_of_sets_[set * words_] |= 1U; }

    /// Adds to `set` every sum of `other` plus `size`.
    void add_shifted(std::size_t set, std::size_t other, Size size) {
        const std::uint64_t* from = &words_of_sets_[other * words_];
        std::uint64_t* to = &words_of_sets_[set * words_ + size / bits];
        const Size shift = size % bits;
        std::uint64_t carry = 0;
        for (Size word = 0; word < words_ - size / bits; ++word) {
            to[word] |= from[word] << shift | carry;
            carry = from[word] >> 1U >> (bits - 1 - shift);
        }
    }

    /// What the largest sum that fits `room` leaves of it; negative if none fits.
    [[nodiscard]] Size gap(std::size_t set, Size room) const {
        const std::uint64_t* words = &words_of_sets_[set * words_];
        Size word = room / bits;
        if (const std::uint64_t below = words[word] << (bits - 1 - room % bits); below != 0) {
            return std::countl_zero(below);
        }
        while (word-- > 0) {
            if (words[word] != 0) {
                return room - (word * bits + bits - 1 - std::countl_zero(words[word]));
            }
        }
        return -1;
    }

private:
    static constexpr Size bits = 64;

    Size words_ = 0;
    std::vector<std::uint64_t> words_of_sets_;
};

}  // namespace cutplan::solver
