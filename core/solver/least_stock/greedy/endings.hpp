#pragma once

#include <algorithm>
#include <span>

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// The ways to end a pattern with up to two pieces, by their size.
class Endings {
public:
    static constexpr int no_item = -1;

    struct Ending {
        Size size = 0;
        int first = no_item;
        int second = no_item;
    };

    /// `items` rise, and there is at least one.
    Endings(const Instance& instance, const std::vector<int>& items);

    /// All those from `least` to `most`, and perhaps a few more.
    [[nodiscard]] std::span<const Ending> around(Size least, Size most) const {
        if (least > longest_) {
            return {};
        }
        return {endings_.data() + starts_[bucket(least)], endings_.data() + starts_[bucket(most) + 1]};
    }

private:
    [[nodiscard]] std::size_t bucket(Size size) const { return place_of(std::clamp<Size>(size, 0, longest_), shift_); }

    std::vector<Ending> endings_{};
    std::vector<std::uint32_t> starts_{};
    Size longest_;
    int shift_ = 0;
};

}  // namespace cutplan::solver
