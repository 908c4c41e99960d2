#include "core/solver/fewer_patterns/rebuild/rebuilder.hpp"

#include <cmath>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {

Solution* Rebuilder::rebuild(const Part& part, Count most_runs, const Style& style, Budget& budget) {
    if (!part.slack.covers({}) || part.sources.empty()) {
        return nullptr;
    }
    part_ = part;
    style_ = style;
    budget_ = &budget;
    capacity_ = part.largest_capacity();
    runs_.clear();
    drafts_.resize(std::max(drafts_.size(), static_cast<std::size_t>(most_runs)));
    depth_ = 0;
    return complete(most_runs) ? &runs_ : nullptr;
}

bool Rebuilder::complete(Count most_runs) {
    Size one_of_each = 0;
    Count long_needs = 0;
    for (const Need& need : part_.needs) {
        one_of_each += need.least > 0 ? need.size : 0;
        long_needs += need.least > 0 && 2 * need.size > capacity_ ? 1 : 0;
    }
    budget_->spend(Work{10 + std::ssize(part_.needs)});
    if (one_of_each == 0) {
        return true;
    }
    if (one_of_each > most_runs * capacity_ || long_needs > most_runs) {
        return false;
    }
    if (one_of_each <= 2 * capacity_ && long_needs <= 2 && finisher_.finish(part_, most_runs, runs_, *budget_)) {
        return true;
    }
    if (most_runs <= 2) {
        return false;
    }
    Run& run = drafts_[depth_];
    int descents = most_runs <= 3 ? 3 : 2;
    for (int tries = 0;
         tries < tuning.proposals_for_a_run && descents > 0 && style_.attempts > 0 && !budget_->exhausted(); ++tries) {
        --style_.attempts;
        Worth loss;
        if (!propose(run, loss, most_runs)) {
            continue;
        }
        --descents;
        const Worth slack = part_.slack;
        part_.slack = slack - loss;
        book(run, run.repeat);
        ++depth_;
        if (complete(most_runs - 1)) {
            std::sort(run.layout.begin(), run.layout.end());
            runs_.push_back(run);
            return true;
        }
        --depth_;
        book(run, -run.repeat);
        part_.slack = slack;
    }
    return false;
}

void Rebuilder::book(const Run& run, Count times) {
    for (const Entry& entry : run.layout) {
        part_.needs[entry.item].least -= entry.count * times;
        part_.needs[entry.item].most -= entry.count * times;
    }
    part_.sources[run.bin].available -= times;
    part_.allowance -= part_.sources[run.bin].price * static_cast<double>(times);
}

bool Rebuilder::propose(Run& run, Worth& loss, Count most_runs) {
    budget_->spend(30);
    const double fair_share = 1 / static_cast<double>(most_runs);
    if (random_.chance(style_.top_down)) {
        const double share = random_.fraction() * std::max(tuning.top_down_part, tuning.top_down_shares * fair_share);
        return propose_top_down(run, loss, part_.slack * std::min(1.0, share));
    }
    return propose_finishing(run, loss, part_.slack * std::min(1.0, tuning.finishing_shares * fair_share));
}

int Rebuilder::pick_source(Size least_capacity) {
    if (part_.sources.size() == 1) {
        return part_.sources.front().available >= part_.min_repeat ? 0 : -1;
    }
    choices_.clear();
    for (int index = 0; index < std::ssize(part_.sources); ++index) {
        if (part_.sources[index].room.space >= least_capacity && part_.sources[index].available >= part_.min_repeat) {
            choices_.push_back(index);
        }
    }
    return choices_.empty() ? -1 : choices_[random_.below(choices_.size())];
}

int Rebuilder::pick_open_need() {
    choices_.clear();
    for (int index = 0; index < std::ssize(part_.needs); ++index) {
        if (part_.needs[index].least > 0) {
            choices_.push_back(index);
        }
    }
    // Long pieces are the hardest to place last.
    const std::size_t place = random_.below(choices_.size());
    return choices_[random_.chance(tuning.longer_first_chance) ? std::min(place, random_.below(choices_.size()))
                                                               : place];
}

bool Rebuilder::propose_finishing(Run& run, Worth& loss, Worth bearable) {
    const int anchor = pick_open_need();
    const Need& need = part_.needs[anchor];
    run.bin = pick_source(need.size);
    if (run.bin < 0) {
        return false;
    }
    const Source& source = part_.sources[run.bin];
    const Count fitting = source.room.most_of(need, need.least);
    Count count = 1;
    while (count < fitting && random_.chance(tuning.another_piece_chance)) {
        ++count;
    }
    if (fitting > 3 && random_.chance(0.2)) {
        count = random_.between<Count>(1, fitting);
    }
    while ((need.least + count - 1) / count * count > need.most) {
        count = count > 16 ? count / 2 : count - 1;
    }
    run.repeat = std::max(part_.min_repeat, (need.least + count - 1) / count);
    if (run.repeat > source.available) {
        run.repeat = source.available;
        return fill(run, loss, bearable, -1);
    }
    return fill(run, loss, bearable, anchor);
}

bool Rebuilder::propose_top_down(Run& run, Worth& loss, Worth bearable) {
    run.bin = pick_source(0);
    if (run.bin < 0) {
        return false;
    }
    const Source& source = part_.sources[run.bin];
    Count ceiling = source.affordable(part_.allowance);
    for (int fills = 0; fills < tuning.most_top_down_fills && ceiling >= part_.min_repeat;) {
        // The highest repeat, up to the ceiling, at which a whole number of pieces about finishes a need.
        run.repeat = 0;
        for (const Need& need : part_.needs) {
            if (need.least > 0) {
                const Count count = need.least <= ceiling ? 1 : (need.least + ceiling - 1) / ceiling;
                const Count above = count == 1 ? need.least : (need.least + count - 1) / count;
                run.repeat =
                    std::max(run.repeat,
                             above * count <= (style_.surplus_share > 0 ? need.most : need.least) ? above : above - 1);
            }
        }
        run.repeat = std::max(run.repeat, part_.min_repeat);
        double material = 0;
        for (const Need& need : part_.needs) {
            const Count most = style_.surplus_share > 0 ? need.most : need.least;
            const Count usable = need.least <= 0 ? 0 : std::min(need.least, most - most % run.repeat);
            material += need.worth.material * static_cast<double>(usable);
        }
        budget_->spend(Work{8 * std::ssize(part_.needs)});
        if (material + bearable.material >= source.worth.material * static_cast<double>(run.repeat)) {
            if (fill(run, loss, bearable, -1)) {
                return true;
            }
            ++fills;
        }
        ceiling = run.repeat - 1 - run.repeat * (1 + fills * fills) / 200;
    }
    return false;
}

void Rebuilder::make_offers(const Run& run, Worth bearable, int anchor) {
    const Source& source = part_.sources[run.bin];
    const Room& room = source.room;
    const Count repeat = run.repeat;
    // Losing all that is bearable weighs up to as much as finishing one more need.
    const double thrift = random_.fraction();
    const double floor = 0.002 * source.worth.material;
    const Worth weight{thrift / (bearable.material + floor), thrift / (bearable.dual + floor)};
    const double noise = tuning.fill_noise / static_cast<double>(source.room.space);
    offers_.clear();
    later_offers_.clear();
    for (int index = 0; index < std::ssize(part_.needs); ++index) {
        const Need& need = part_.needs[index];
        if (need.least <= 0 || need.most < repeat || need.size > source.room.space) {
            continue;
        }
        Offer offer{index, need.size, need.least / repeat, need.worth};
        Count short_by = need.least - offer.most * repeat;
        if (short_by > 0 && need.least + repeat - short_by <= need.most) {
            const double surplus = 1 - static_cast<double>(short_by) / static_cast<double>(repeat);
            if ((bearable * style_.surplus_share).covers(need.worth * surplus) || index == anchor) {
                offer.surplus = surplus;
                ++offer.most;
                short_by = 0;
            }
        }
        bool finishes = short_by == 0;
        if (const Count fitting = room.fitting(need, offer.most); fitting < offer.most) {
            offer.most = fitting;
            offer.surplus = 0;
            finishes = false;
        }
        if (offer.most == 0) {
            continue;
        }
        const double luck = random_.fraction();
        offer.gain = need.worth.material * weight.material + need.worth.dual * weight.dual +
                     noise * luck * static_cast<double>(need.size);
        offer.bonus = finishes ? 1 : 0;
        if (index == anchor) {
            offers_.insert(offers_.begin(), offer);
        } else if (luck > 0.01) {
            (finishes ? offers_ : later_offers_).push_back(offer);
        }
    }
    offers_.insert(offers_.end(), later_offers_.begin(), later_offers_.end());
    budget_->spend(Work{20 + 3 * std::ssize(part_.needs) + 10 * std::ssize(offers_)});
}

/// The finer the sizes and the less there is to lose, the more patterns must be looked at to find one that is full
/// enough.
int Rebuilder::steps_for(Worth bearable) const {
    const Offer& middle = offers_[offers_.size() / 2];
    const double bearable_size = bearable.material / middle.worth.material * static_cast<double>(middle.size);
    const double rarity =
        static_cast<double>(middle.size) / ((bearable_size + 1) * static_cast<double>(offers_.size()));
    return std::max(style_.fill_steps,
                    static_cast<int>(std::min(tuning.steps_for_rarity * rarity, tuning.most_fill_steps)));
}

bool Rebuilder::fill(Run& run, Worth& loss, Worth bearable, int anchor) {
    const Source& source = part_.sources[run.bin];
    if (source.price * static_cast<double>(run.repeat) > part_.allowance) {
        return false;
    }
    bearable = bearable * (1 / static_cast<double>(run.repeat));
    make_offers(run, bearable, anchor);
    if (offers_.empty() || (anchor >= 0 && offers_.front().need != anchor)) {
        return false;
    }
    const FillLimits limits{.needs = part_.needs,
                            .room = source.room,
                            .least_worth = source.worth - bearable,
                            .takes_first = anchor >= 0,
                            .steps = steps_for(bearable)};
    const Filling* filling = filler_.fill(offers_, limits, *budget_);
    if (filling == nullptr) {
        return false;
    }
    run.layout = filling->layout;
    loss = (source.worth - filling->worth) * run.repeat;
    return true;
}

}  // namespace cutplan::solver
