#include "core/solver/fewer_patterns/rebuild/forecast.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "core/solver/base/tuning.hpp"
#include "core/solver/base/vector_clones.hpp"

namespace cutplan::solver {
namespace {

constexpr Count most_tabulated_quantity = 4000;
constexpr std::size_t most_tables = 7;
constexpr std::size_t cells_at_once = 32;
/// The tables' values. No sum of two of them overflows.
constexpr std::int16_t one_piece = 16;
constexpr std::int16_t no_way = 16'000;
constexpr double highest_count = 128;
/// A need that no repeats make counts as so many times `most_count_` pieces, so that fewer of them are still a gain.
constexpr Count counts_for_no_way = 3;

/// target = min(kept, extended + added)
[[gnu::always_inline]] inline void lesser_of(std::int16_t* __restrict target, const std::int16_t* kept,
                                             const std::int16_t* extended, std::int16_t added, std::size_t width) {
    for (std::size_t first = 0; first < width; first += cells_at_once) {
        for (std::size_t at = 0; at < cells_at_once; ++at) {
            target[first + at] = std::min(kept[first + at], static_cast<std::int16_t>(extended[first + at] + added));
        }
    }
}

/// Lets each run take 1, 2, 4 and so on pieces more, going to and fro between two rows. Gives the number of passes.
CUTPLAN_VECTOR_CLONES Count count_pieces(std::int16_t* table, std::int16_t* spare, std::size_t width,
                                         std::span<const Count> repeats, Count most_count) {
    std::int16_t* row = table;
    Count passes = 0;
    std::fill_n(row, width, no_way);
    row[0] = 0;
    for (const Count repeat : repeats) {
        for (Count count = 1; count <= most_count && count * repeat < static_cast<Count>(width); count *= 2, ++passes) {
            lesser_of(spare, row, row - count * repeat, static_cast<std::int16_t>(count * one_piece), width);
            std::swap(row, spare);
        }
    }
    if (row != table) {
        std::copy_n(row, width, table);
    }
    return passes;
}

constexpr Count surplus_in(std::size_t table) {
    return (Count{1} << table) - 1;
}

}  // namespace

bool Forecast::can_hold(const Part& part) {
    return std::ranges::all_of(part.needs, [](const Need& need) { return need.least <= most_tabulated_quantity; });
}

std::size_t Forecast::table_for(const Need& need) const {
    const double bearable = slack_ * capacity_ / static_cast<double>(need.size);
    const double spare = std::min(static_cast<double>(need.most - need.least), bearable);
    return std::min<std::size_t>(std::bit_width(static_cast<std::uint64_t>(spare + 1)), most_tables) - 1;
}

std::size_t Forecast::cell_of(std::size_t table, Count quantity) const {
    return (2 * table + 3) * width_ + static_cast<std::size_t>(quantity);
}

void Forecast::follow(const Part& part, Budget& budget) {
    const Source& source = part.sources.front();
    capacity_ = static_cast<double>(source.room.space);
    slack_ = std::max(0.0, part.slack.material / source.worth.material);
    surplus_piece_ = tuning.crowding_of_slack / (slack_ + tuning.least_slack);
    tables_ = 1;
    Count commonest = 0;
    for (const Need& need : part.needs) {
        if (need.least > 0) {
            tables_ = std::max(tables_, table_for(need) + 1);
            commonest = std::max(commonest, need.least + surplus_in(table_for(need)));
        }
    }
    width_ = (static_cast<std::size_t>(commonest) / cells_at_once + 1) * cells_at_once;
    cells_.assign(cell_of(tables_ - 1, 0) + 2 * width_, no_way);
    supply_.assign(width_, 0);
    open_.clear();
    double one_of_each = 0;
    for (const Need& need : part.needs) {
        if (need.least > 0) {
            const double size = static_cast<double>(need.size) / capacity_;
            open_.emplace_back(cell_of(table_for(need), need.least), static_cast<float>(size));
            supply_[need.least + surplus_in(table_for(need))] += size * static_cast<double>(need.least);
            one_of_each += size;
        }
    }
    std::partial_sum(supply_.rbegin(), supply_.rend(), supply_.rbegin());
    most_count_ = static_cast<Count>(std::clamp(tuning.forecast_counts / one_of_each, 4.0, highest_count));
    budget.spend(Work{100 + 12 * std::ssize(part.needs) + 2 * std::ssize(supply_)});
}

void Forecast::tabulate(std::span<const Count> repeats, Budget& budget) {
    Count passes = count_pieces(&cells_[cell_of(0, 0)], &cells_[width_], width_, repeats, most_count_);
    for (std::size_t table = 1; table < tables_; ++table, passes += 2) {
        const Count more = surplus_in(table - 1) + 1;
        const double added = std::min(surplus_piece_ * static_cast<double>(more), highest_count) * one_piece;
        const std::int16_t* fewer = &cells_[cell_of(table - 1, 0)];
        lesser_of(&cells_[cell_of(table, 0)], fewer, fewer + more, static_cast<std::int16_t>(std::ceil(added)), width_);
    }
    budget.spend(Work{20 + passes * (4 + std::ssize(supply_) / 48)});
}

double Forecast::pieces_for(const Need& need, Count quantity) const {
    if (quantity <= 0) {
        return static_cast<double>(-quantity) * surplus_piece_;
    }
    const double pieces = static_cast<double>(cells_[cell_of(table_for(need), quantity)]) / one_piece;
    return std::min(pieces, static_cast<double>(counts_for_no_way * most_count_));
}

double Forecast::crowding(std::span<const Count> repeats, Budget& budget) {
    tabulate(repeats, budget);
    const auto many = static_cast<std::int16_t>(counts_for_no_way * most_count_ * one_piece);
    float filled = 0;
    for (const auto& [place, size] : open_) {
        filled += size * static_cast<float>(std::min(cells_[place], many));
    }
    double lack = 0;
    double to_fill = -slack_;
    for (const Count repeat : repeats) {
        to_fill += static_cast<double>(repeat);
        const double supply = repeat < std::ssize(supply_) ? supply_[repeat] : 0;
        lack += to_fill > supply ? (to_fill - supply) / static_cast<double>(repeat) : 0;
    }
    budget.spend(Work{60 + std::ssize(open_) + 6 * std::ssize(repeats)});
    return filled / one_piece + lack;
}

}  // namespace cutplan::solver
