#include "core/solver/pattern/filler.hpp"

#include <limits>

namespace cutplan::solver {

namespace {

/// More pieces than these bound nothing, and their size could overflow.
constexpr Count few_pieces = 1000;

}  // namespace

const Filling* Filler::fill(const std::vector<Offer>& offers, const FillLimits& limits, Budget& budget) {
    offers_ = &offers;
    limits_ = limits;
    steps_left_ = limits.steps;
    work_ = Work{20 + 4 * std::ssize(offers)};
    best_.layout.clear();
    best_.gain = -std::numeric_limits<double>::infinity();
    look_ahead();
    const Room& room = limits.room;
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
    Outlook outlook{.smallest = limits_.room.space + 1};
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
    for (std::size_t place = first; room.space >= outlooks_[place].smallest && steps_left_ > 0; ++place) {
        const Offer& offer = (*offers_)[place];
        work_ += 1;
        if (offer.size > room.space) {
            continue;
        }
        const Outlook& outlook = outlooks_[place];
        const Size reach =
            std::min({room.space, outlook.size, room.pieces < few_pieces ? room.pieces * outlook.largest : room.space});
        if (!(worth + outlook.worth_rate * static_cast<double>(reach)).covers(limits_.least_worth) ||
            reach < room.lacking() ||
            gain + outlook.gain_rate * static_cast<double>(reach) + outlook.bonus <= best_.gain) {
            return;
        }
        if (limits_.offers_counts && std::ranges::find(draft_, offer.need, &Entry::item) != draft_.end()) {
            continue;
        }
        const Count fewest = limits_.offers_counts ? offer.most : 1;
        for (Count count = room.fitting(offer, offer.most); count >= fewest && steps_left_ > 0; --count) {
            take(place, count, room, worth, gain);
        }
    }
}

void Filler::take(std::size_t place, Count count, Room room, Worth worth, double gain) {
    const Offer& offer = (*offers_)[place];
    const bool takes_all = count == offer.most;
    const double useful = static_cast<double>(count) - (takes_all ? offer.surplus : 0);
    room = room.with(offer, count);
    worth = worth + offer.worth * useful;
    gain += offer.gain * useful + (takes_all ? offer.bonus : 0);
    --steps_left_;
    work_ += 12;
    draft_.push_back({offer.need, count});
    if (gain > best_.gain && worth.covers(limits_.least_worth) && room.may_be_cut(draft_, limits_.needs, work_)) {
        best_.layout = draft_;
        best_.worth = worth;
        best_.gain = gain;
    }
    if (room.takes_another_length() && room.space >= outlooks_[place + 1].smallest) {
        extend(place + 1, room, worth, gain);
    }
    draft_.pop_back();
}

}  // namespace cutplan::solver
