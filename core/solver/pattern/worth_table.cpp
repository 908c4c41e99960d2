#include "core/solver/pattern/worth_table.hpp"

#include <bit>
#include <limits>

#include "core/solver/base/kernels.hpp"

namespace cutplan::solver {

void WorthTable::build(std::span<const Candidate> candidates, const Shape& shape, Budget& budget) {
    counting_ = shape.counting;
    layers_ = counting_ == Counting::nothing ? 1 : static_cast<std::size_t>(shape.counted_limit) + 1;
    last_row_ = candidates.size();
    const auto rows = (last_row_ + 1) * layers_;
    shift_ = 0;
    while (place_of(shape.capacity, shift_) > static_cast<std::size_t>(shape.most_cells) / rows) {
        ++shift_;
    }
    width_ = place_of(shape.capacity, shift_) + 1;
    cells_.resize(std::max(cells_.size(), rows * width_));
    spare_row_.resize(width_);

    // Each piece that is rounded down seems to leave up to one more coarse step unused.
    const std::size_t most_unused =
        place_of(shape.most_unused, shift_) + static_cast<std::size_t>(shift_ > 0 ? shape.most_pieces + 1 : 0);
    const std::size_t full_enough = std::min(width_, most_unused + 1);
    for (std::size_t layer = 0; layer < layers_; ++layer) {
        double* last = row(last_row_, layer);
        std::fill(last, last + full_enough, 0.0);
        std::fill(last + full_enough, last + width_, -std::numeric_limits<double>::infinity());
    }
    Count passes = 0;
    for (std::size_t first = last_row_; first-- > 0;) {
        passes += add_candidate(candidates[first], first);
    }
    budget.spend(passes * Work{20 + width_ / 5});
}

/// Splits the count into powers of two, and goes to and fro between two rows so as to end in `with`.
Count WorthTable::add_any_count(const Candidate& candidate, const double* without, double* with) {
    const auto passes = static_cast<Count>(std::bit_width(static_cast<std::uint64_t>(candidate.most)));
    double* target = passes % 2 == 1 ? with : spare_row_.data();
    for (Count left = candidate.most, power = 1; left > 0; power *= 2) {
        const Count count = std::min(left, power);
        const std::size_t size = std::min(width_, place_of(candidate.size, shift_) * static_cast<std::size_t>(count));
        std::copy_n(without, size, target);
        kernels::larger_of(target + size, without + size, without, candidate.worth * static_cast<double>(count),
                           width_ - size);
        without = target;
        target = target == with ? spare_row_.data() : with;
        left -= count;
    }
    return passes;
}

Count WorthTable::add_candidate(const Candidate& candidate, std::size_t first) {
    if (counting_ == Counting::nothing) {
        return add_any_count(candidate, row(first + 1, 0), row(first, 0));
    }
    std::copy_n(row(first + 1, 0), layers_ * width_, row(first, 0));
    auto passes = static_cast<Count>(layers_);
    for (std::size_t layer = 1; layer < layers_; ++layer) {
        if (counting_ == Counting::lengths) {
            passes += 1 + add_any_count(candidate, row(first + 1, layer - 1), row(first, layer));
            kernels::raise_to(row(first, layer), row(first + 1, layer), 0, width_);
            continue;
        }
        for (std::size_t count = 1; count <= std::min(layer, static_cast<std::size_t>(candidate.most)); ++count) {
            const std::size_t size = std::min(width_, place_of(candidate.size, shift_) * count);
            kernels::raise_to(row(first, layer) + size, row(first + 1, layer - count),
                              candidate.worth * static_cast<double>(count), width_ - size);
            ++passes;
        }
    }
    return passes;
}

}  // namespace cutplan::solver
