#include "core/solver/prpgd/bounded_knapsack.hpp"

#include <algorithm>
#include <bit>
#include <span>

namespace cutplan::solver::paper {
namespace {

using Offers = std::span<const Offer>;

constexpr Count word_bits = 64;
constexpr Count largest_table_words = 1 << 20;
constexpr Work work_per_word = 2;
constexpr Work work_per_node = 40;

/// For each offer, the fills that it and the later ones can make, as a row of bits.
class FillTable {
public:
    FillTable(Offers offers, Size room)
        : offers_{offers}, room_{room}, words_{room.units() / word_bits + 1}, bits_((offers.size() + 1) * words_) {
        *row(offers.size()) = 1;
        for (std::size_t index = offers.size(); index-- > 0;) {
            std::copy_n(row(index + 1), words_, row(index));
            Count left = offers[index].bound;
            for (Count batch = 1; left > 0; left -= batch, batch *= 2) {
                batch = std::min(batch, left);
                add_shifted(row(index), batch * offers[index].size);
            }
        }
    }

    static Count words_for(Offers offers, Size room) {
        Count passes = 1;
        for (const Offer& offer : offers) {
            passes += 1 + static_cast<Count>(std::bit_width(static_cast<std::uint64_t>(offer.bound)));
        }
        return passes * (room.units() / word_bits + 1);
    }

    Layout fullest() {
        Size fill = room_;
        while (!reaches(0, fill)) {
            fill -= Size{row(0)[fill.units() / word_bits] == 0 ? fill.units() % word_bits + 1 : 1};
        }
        Layout layout;
        for (std::size_t index = 0; fill > 0; ++index) {
            const Offer& offer = offers_[index];
            Count count = std::min(offer.bound, fill / offer.size);
            while (!reaches(index + 1, fill - count * offer.size)) {
                --count;
            }
            if (count > 0) {
                layout.push_back({offer.item, count});
                fill -= count * offer.size;
            }
        }
        return layout;
    }

private:
    std::uint64_t* row(std::size_t index) { return bits_.data() + index * words_; }
    bool reaches(std::size_t index, Size fill) {
        return (row(index)[fill.units() / word_bits] >> (fill.units() % word_bits) & 1U) != 0;
    }

    void add_shifted(std::uint64_t* bits, Size shift) const {
        const Count whole = shift.units() / word_bits;
        const Count part = shift.units() % word_bits;
        for (Count word = words_ - 1; word >= whole; --word) {
            const std::uint64_t carried = word > whole && part > 0 ? bits[word - whole - 1] >> (word_bits - part) : 0;
            bits[word] |= bits[word - whole] << part | carried;
        }
    }

    Offers offers_;
    Size room_;
    Count words_;
    std::vector<std::uint64_t> bits_;
};

/// Depth first, the most of the longest pieces first, so that the first of equal fills is the one to keep.
class FillSearch {
public:
    FillSearch(Offers offers, Size room) : offers_{offers}, supply_(offers.size() + 1), room_{room}, least_room_{room} {
        for (std::size_t index = offers.size(); index-- > 0;) {
            supply_[index] = std::min(room, supply_[index + 1] + offers[index].size * offers[index].bound);
        }
    }

    Layout fullest(Work effort, Budget& budget) {
        const Work stop_at = budget.spent() + effort;
        std::size_t next = 0;
        do {
            budget.spend(work_per_node * descend(next));
            if (room_ < least_room_) {
                least_room_ = room_;
                best_ = path_;
            }
        } while (least_room_ > 0 && step_back(next) && budget.spent() < stop_at && !budget.exhausted());

        Layout layout;
        for (const Step& step : best_) {
            layout.push_back({offers_[step.offer].item, step.count});
        }
        return layout;
    }

private:
    struct Step {
        std::size_t offer = 0;
        Count count = 0;
    };

    Count descend(std::size_t next) {
        for (Count nodes = 1;; ++nodes, ++next) {
            const auto too_long = [this](const Offer& offer) { return offer.size > room_; };
            const Offers later = offers_.subspan(next);
            next += std::partition_point(later.begin(), later.end(), too_long) - later.begin();
            if (next == offers_.size()) {
                return nodes;
            }
            const Count count = std::min(offers_[next].bound, room_ / offers_[next].size);
            path_.push_back({next, count});
            room_ -= count * offers_[next].size;
        }
    }

    /// Takes one piece off the deepest step after which the later offers could still do better.
    bool step_back(std::size_t& next) {
        while (!path_.empty()) {
            Step& step = path_.back();
            const Size size = offers_[step.offer].size;
            next = step.offer + 1;
            const bool promising = room_ + size - supply_[next] < least_room_ && next < offers_.size();
            const Count removed = promising ? 1 : step.count;
            room_ += removed * size;
            step.count -= removed;
            if (step.count == 0) {
                path_.pop_back();
            }
            if (promising) {
                return true;
            }
        }
        return false;
    }

    Offers offers_;
    /// What each offer and the later ones add up to, at most the whole room.
    std::vector<Size> supply_;
    Size room_;
    Size least_room_;
    std::vector<Step> path_;
    std::vector<Step> best_;
};

Layout fullest_layout(std::vector<Offer> offers, Size room, Work effort, Budget& budget) {
    const Count table_words = FillTable::words_for(offers, room);
    if (table_words > largest_table_words || work_per_word * table_words > effort) {
        return FillSearch{offers, room}.fullest(effort, budget);
    }
    budget.spend(work_per_word * table_words + Work{50} * std::ssize(offers));
    std::stable_sort(offers.begin(), offers.end(),
                     [](const Offer& a, const Offer& b) { return a.residual < b.residual; });
    Layout layout = FillTable{offers, room}.fullest();
    std::sort(layout.begin(), layout.end());
    return layout;
}

}  // namespace

Layout best_layout(std::vector<Offer> offers, Size capacity, Work effort, Budget& budget) {
    budget.spend(Work{10 * std::ssize(offers) + 200});
    std::erase_if(offers, [capacity](const Offer& offer) { return offer.size > capacity; });
    // Only one piece longer than half fits, and the squares of two such sizes differ by more than the whole capacity.
    // So the longest always wins, and what remains is to fill the room beside it.
    Layout layout;
    Size room = capacity;
    if (!offers.empty() && 2 * offers.front().size > capacity) {
        layout.push_back({offers.front().item, 1});
        room -= offers.front().size;
        std::erase_if(offers, [room](const Offer& offer) { return offer.size > room; });
    }
    for (Offer& offer : offers) {
        if (WideSize{offer.size} * offer.bound > room) {
            offer.bound = room / offer.size;
        }
    }
    const Layout beside = fullest_layout(std::move(offers), room, effort, budget);
    layout.insert(layout.end(), beside.begin(), beside.end());
    return layout;
}

}  // namespace cutplan::solver::paper
