#pragma once

#include <algorithm>
#include <concepts>

#include "core/solver/base/instance.hpp"
#include "core/solver/pattern/nester.hpp"

namespace cutplan::solver {

/// Whatever stands for the pieces of one item: an Item, or a generator's own record of it.
template <typename T>
concept Sized = std::same_as<decltype(T::size), Size>;

/// What a pattern in the making may still take. This is the one place that knows the limits on a pattern: every
/// generator starts from `Room::of`, adds pieces through it, and asks it whether the result may be cut.
struct Room {
    Size space = 0;
    /// The most space that a finished pattern may leave.
    Size most_rest = 0;
    Count pieces = unlimited;
    Count lengths = unlimited;

    /// An empty piece of stock.
    static constexpr Room of(const Instance& instance, std::size_t bin) {
        const Bin& stock = instance.bins[bin];
        return {stock.capacity, stock.capacity - stock.min_fill, instance.limits.max_pieces,
                instance.limits.max_distinct};
    }

    [[nodiscard]] constexpr bool takes_another_length() const { return pieces > 0 && lengths > 0; }

    /// How many of `wanted` more pieces fit, if the pattern takes their length at all.
    [[nodiscard]] constexpr Count fitting(const Sized auto& piece, Count wanted = unlimited) const {
        const Count most = std::min(wanted, pieces);
        if (WideSize{piece.size} * most <= space) {
            return most;
        }
        // A division takes longer than all the rest.
        return space < 2 * piece.size ? static_cast<Count>(space >= piece.size) : space / piece.size;
    }

    /// How many of `wanted` pieces fit, of a length that the pattern does not have yet.
    [[nodiscard]] constexpr Count most_of(const Sized auto& piece, Count wanted = unlimited) const {
        return lengths > 0 ? fitting(piece, wanted) : 0;
    }

    /// With pieces of a length that the pattern does not have yet; `count` may be 0, or more than fits.
    [[nodiscard]] constexpr Room with(const Sized auto& piece, Count count) const {
        return {space - piece.size * count, most_rest, pieces - count, lengths - (count > 0 ? 1 : 0)};
    }

    /// With more pieces of a length that it has.
    [[nodiscard]] constexpr Room with_more(const Sized auto& piece, Count count) const {
        return {space - piece.size * count, most_rest, pieces - count, lengths};
    }

    /// With `size` set aside, to be left as a part of the rest.
    [[nodiscard]] constexpr Room without(Size size) const { return {space - size, most_rest - size, pieces, lengths}; }

    /// It has taken more than it could.
    [[nodiscard]] constexpr bool is_overdrawn() const { return space < 0 || pieces < 0 || lengths < 0; }

    /// The size that it still has to take; 0 or less if the rest is small enough.
    [[nodiscard]] constexpr Size lacking() const { return space - most_rest; }

    /// How far it is from a pattern that may be cut, with `excess` for each piece or length too many.
    [[nodiscard]] constexpr Size misfit(Size excess) const {
        return std::max({-space, lacking(), Size{0}}) -
               excess * (std::min<Count>(pieces, 0) + std::min<Count>(lengths, 0));
    }

    /// The quick part of `may_be_cut`, which is all of it for square ends.
    [[nodiscard]] constexpr bool keeps_limits() const { return !is_overdrawn() && lacking() <= 0; }

    /// Whether the ends of the pieces that it has taken fit in the space that their sizes leave. `cuts` are pairs of a
    /// place in `records` and a count, and there is at least one.
    [[nodiscard]] Fit nests(const auto& cuts, const auto& records, Work& work,
                            Nester::Rest rest = Nester::Rest::limited) const {
        if (records[0].slant == nullptr) {
            return Fit::yes;
        }
        Nester& nester = Nester::emptied();
        for (const auto& [place, count] : cuts) {
            nester.add(records[place].slant, count);
        }
        return nester.fit(space, rest, work);
    }

    /// The pattern of these cuts may be cut as it is.
    [[nodiscard]] bool may_be_cut(const auto& cuts, const auto& records, Work& work) const {
        return keeps_limits() && nests(cuts, records, work) == Fit::yes;
    }
};

}  // namespace cutplan::solver
