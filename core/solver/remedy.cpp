#include "core/solver/remedy.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "core/model/length_text.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver {
namespace {

/// These bound the time for a list with thousands of blocked lines.
constexpr std::size_t most_stock_to_try = 6;
constexpr Count most_counts_to_try = 24;

/// Which of the four limits a way eases.
using Limits = std::array<bool, 4>;

/// What one way to cut the pieces asks beyond the limits; 0 where a limit is enough as it is.
struct Easing {
    Length max_waste{};
    Count repeats_fewer = 0;
    Count max_pieces = 0;
    Count surplus = 0;

    friend auto operator<=>(const Easing&, const Easing&) = default;

    [[nodiscard]] Limits limits() const {
        return {max_pieces > 0, surplus > 0, repeats_fewer > 0, max_waste > Length{}};
    }
};

/// Pieces of one line in a row, each in its own way.
struct Row {
    Length length;
    Length joint;
    Length last_blade;

    [[nodiscard]] Count fitting(Length usable) const {
        return usable < length ? 0 : (usable + joint).nm() / std::max<std::int64_t>((length + joint).nm(), 1);
    }
    [[nodiscard]] Length rest(Length usable, Count count) const {
        return std::max(Length{}, usable - length * count - joint * (count - 1) - last_blade);
    }
};

/// Cuts `pieces` as evenly as can be from `bars` pieces of stock.
Easing easing_for(const Problem& problem, const Stock& stock, const Row& row, Count pieces, Count bars) {
    const Machine& machine = problem.machine;
    const Count fewest = pieces / bars;
    const Count fuller = pieces % bars;
    const Length rest = row.rest(machine.usable(stock.length), fewest);
    const Count most = divide_up(pieces, bars);
    return {
        .max_waste = rest > machine.max_waste.value_or(rest) ? rest : Length{},
        .repeats_fewer = std::max<Count>(0, machine.min_repeat - (fuller > 0 ? std::min(fuller, bars - fuller) : bars)),
        .max_pieces = most > machine.max_pieces.value_or(most) ? most : 0};
}

std::string easing_text(const Problem& problem, const Line& line, const Easing& easing) {
    std::string text;
    const auto add_if = [&text](bool needed, const std::string& what) {
        text += needed ? (text.empty() ? "" : " and ") + what : "";
    };
    add_if(easing.max_waste > Length{}, "max_waste " + readable_text(easing.max_waste, problem.unit));
    add_if(easing.repeats_fewer > 0, "min_repeat " + std::to_string(problem.machine.min_repeat - easing.repeats_fewer));
    add_if(easing.max_pieces > 0, "max_pieces " + std::to_string(easing.max_pieces));
    add_if(easing.surplus > 0, "a surplus of " + std::to_string(easing.surplus) + " (" +
                                   std::to_string(divide_up(100 * easing.surplus, line.quantity)) + "%)");
    return text;
}

/// The least easing for each set of limits.
std::map<Limits, Easing> least_easings(const Problem& problem, std::span<const Stock> stock, const Line& line,
                                       const Shape& shape, Count missing) {
    const Machine& machine = problem.machine;
    const Face end = end_face(shape.ends, shape.depth, machine.kerf);
    const Row row{line.length, joint(end, start_face(shape.ends, shape.depth, machine.kerf)), end.blade};
    std::map<Limits, Easing> least;
    for (const Stock& each : stock.first(std::min(stock.size(), most_stock_to_try))) {
        const auto consider = [&](Count pieces, Count bars) {
            Easing easing = easing_for(problem, each, row, pieces, bars);
            easing.surplus = pieces - missing > problem.most_for(line) - line.quantity ? pieces - missing : 0;
            if (bars <= each.quantity.value_or(unlimited) && easing != Easing{}) {
                Easing& kept = least.try_emplace(easing.limits(), easing).first->second;
                kept = std::min(kept, easing);
            }
        };
        const Count fitting = row.fitting(machine.usable(each.length));
        const Count allowed = std::min({fitting, machine.max_pieces.value_or(fitting), missing});
        for (Count fewer = 0; fewer < most_counts_to_try; ++fewer) {
            for (const Count count : {fitting - fewer, allowed - fewer, std::min(fitting, 1 + fewer)}) {
                if (count > 0) {
                    const Count bars = std::max(divide_up(missing, count), machine.min_repeat);
                    consider(missing, divide_up(missing, count));
                    consider(bars * count, bars);
                }
            }
        }
    }
    return least;
}

}  // namespace

std::string remedies_for(const Problem& problem, std::span<const Stock> stock, const Line& line, const Shape& shape,
                         Count missing) {
    const auto least = least_easings(problem, stock, line, shape, missing);
    std::string text;
    // Only the ways that ease the fewest limits.
    for (int limits = 1; limits <= 4 && text.empty(); ++limits) {
        for (const auto& [eased, easing] : least) {
            if (std::ranges::count(eased, true) == limits) {
                text += (text.empty() ? "" : ", or ") + easing_text(problem, line, easing);
            }
        }
    }
    return text;
}

}  // namespace cutplan::solver
