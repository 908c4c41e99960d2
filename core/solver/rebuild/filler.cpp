#include "core/solver/rebuild/filler.hpp"

#include <limits>

namespace cutplan::solver::setups {

namespace {

/// More pieces than these bound nothing, and their size could overflow.
constexpr Count few_pieces = 1000;

}  // namespace

const Filling* Filler::fill(const std::vector<Offer>& offers, const FillLimits& limits, Budget& budget) {
    offers_ = &offers;
    limits_ = limits;
    steps_left_ = limits.steps;
    work_ = 20 + 4 * std::ssize(offers);
    best_.layout.clear();
    best_.gain = -std::numeric_limits<double>::infinity();
    look_ahead();
    const Room room{limits.capacity, limits.pieces, limits.lengths, limits.openings};
    if (limits.takes_first) {
        take(0, offers.front().most, room, {}, 0);
    } else {
        extend(0, room, {}, 0);
    }
    budget.spend(work_);
    return best_.layout.empty() ? nullptr : &best_;
}

void Filler::look_ahead() {
    outlooks_.resize(offers_->size() + 1);
    Outlook outlook{.smallest = limits_.capacity + 1};
    outlooks_.back() = outlook;
    for (std::size_t place = offers_->size(); place-- > 0;) {
        const Offer& offer = (*offers_)[place];
        const double inverse = 1 / static_cast<double>(offer.size);
        outlook.size += offer.size * offer.most;
        outlook.smallest = std::min(outlook.smallest, offer.size);
        outlook.largest = std::max(outlook.largest, offer.size);
        outlook.worth_rate = {std::max(outlook.worth_rate.material, offer.worth.material * inverse),
                              std::max(outlook.worth_rate.dual, offer.worth.dual * inverse)};
        outlook.gain_rate = std::max(outlook.gain_rate, offer.gain * inverse);
        outlook.bonus += offer.bonus;
        outlooks_[place] = outlook;
    }
}

void Filler::extend(std::size_t first, Room room, Worth worth, double gain) {
    for (std::size_t place = first; room.size >= outlooks_[place].smallest && steps_left_ > 0; ++place) {
        const Offer& offer = (*offers_)[place];
        ++work_;
        if (offer.size > room.size || (offer.opens && room.openings == 0)) {
            continue;
        }
        const Outlook& outlook = outlooks_[place];
        const Size reach =
            std::min({room.size, outlook.size, room.pieces < few_pieces ? room.pieces * outlook.largest : room.size});
        if (!(worth + outlook.worth_rate * reach).covers(limits_.least_worth) ||
            limits_.capacity - room.size + reach < limits_.min_fill ||
            gain + outlook.gain_rate * static_cast<double>(reach) + outlook.bonus <= best_.gain) {
            return;
        }
        Count count = std::min(offer.most, room.pieces);
        if (count * offer.size > room.size) {
            count = room.size < 2 * offer.size ? 1 : room.size / offer.size;
        }
        for (; count > 0 && steps_left_ > 0; --count) {
            take(place, count, room, worth, gain);
        }
    }
}

void Filler::take(std::size_t place, Count count, Room room, Worth worth, double gain) {
    const Offer& offer = (*offers_)[place];
    const bool takes_all = count == offer.most;
    const double useful = static_cast<double>(count) - (takes_all ? offer.surplus : 0);
    room = {room.size - count * offer.size, room.pieces - count, room.lengths - 1,
            room.openings - (offer.opens ? 1 : 0)};
    worth = worth + offer.worth * useful;
    gain += offer.gain * useful + (takes_all ? offer.bonus : 0);
    --steps_left_;
    work_ += 12;
    draft_.push_back({offer.need, count});
    if (gain > best_.gain && worth.covers(limits_.least_worth) && limits_.capacity - room.size >= limits_.min_fill) {
        best_.layout = draft_;
        best_.worth = worth;
        best_.gain = gain;
    }
    if (room.pieces > 0 && room.lengths > 0 && room.size >= outlooks_[place + 1].smallest) {
        extend(place + 1, room, worth, gain);
    }
    draft_.pop_back();
}

}  // namespace cutplan::solver::setups
