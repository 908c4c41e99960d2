#include "core/schedule/base/cutter.hpp"

#include <algorithm>

namespace cutplan::schedule {
namespace {

constexpr Work work_for_a_step{22};
constexpr Work work_to_nest_a_piece{80};
constexpr Work work_for_a_cut{250};
/// The patterns that are looked at for one kind of stock, and for each lot on offer beyond that.
constexpr int steps_for_a_stock = 120;
constexpr int steps_for_an_offer = 8;
constexpr std::size_t most_kinds_of_stock = 6;

double ratio(Length part, Length whole) {
    return static_cast<double>(part.nm()) / static_cast<double>(whole.nm());
}

}  // namespace

std::optional<Run> Cutter::cut(Pool& pool, std::span<const int> candidates, const Brief& brief,
                               const std::vector<Count>& left, Random& random) {
    machine_ = &instance_.machines[brief.machine];
    load_price_ = brief.time_price * (machine_->load / hour);
    changeover_price_ = machine_->setup_price + brief.time_price * (machine_->changeover / hour);
    finish_price_ = brief.finish_worth * changeover_price_;
    least_repeat_ = machine_->limits.min_repeat;
    most_pieces_ = machine_->limits.max_pieces.value_or(unlimited);
    most_distinct_ = machine_->limits.max_distinct.value_or(unlimited);
    credits_remnants_ = machine_->limits.min_remnant && machine_->limits.remnant_value != Fraction{};
    has_slants_ = instance_.materials[brief.material].has_slants;
    collect_offers(pool, candidates, brief, random);
    choose_stock(brief, left, random);
    best_stock_ = none;
    for (const int stock : stock_choice_) {
        try_stock(stock, left[stock], brief);
    }
    work_ += work_for_a_cut;
    if (best_stock_ == none) {
        return std::nullopt;
    }
    std::vector<Portion> portions;
    portions.reserve(best_.size() + 1);
    for (const Choice& choice : best_) {
        pool.take(offers_[choice.offer].lot, choice.count * best_repeat_, portions);
    }
    return make_run(instance_, best_stock_, best_repeat_, std::move(portions), best_row_);
}

void Cutter::collect_offers(const Pool& pool, std::span<const int> candidates, const Brief& brief, Random& random) {
    const StockFacts& usual = instance_.stock[instance_.materials[brief.material].usual_stock];
    const Machine& limits = machine_->limits;
    // Free stock is still filled well.
    const Price full = std::max(usual.price + load_price_, instance_.usual_stock_price * 1e-6);
    const Length room = std::max(limits.usable(usual.length) + limits.kerf, Length::from_nm(1));
    const Pool::Lot& seed = pool.lots()[brief.seed];
    const auto offer = [&](int number) {
        const Pool::Lot& lot = pool.lots()[number];
        const Length size = instance_.items[lot.item].least_length + limits.kerf;
        least_size_ = std::min(least_size_, size);
        const double share = ratio(size, room);
        const bool later = number != brief.seed && (lot.level < seed.level || pool.deadline(lot) > brief.horizon);
        const double worth = (later ? brief.later_worth : 1) * (1 + brief.long_worth * (share - 0.5)) *
                             (1 + brief.noise * (random.fraction() - 0.5));
        // Pieces of one length go to the higher priority first, which would leave later stock pieces without any.
        const bool shadows_seed = lot.item == seed.item && lot.level != seed.level;
        const Price too_early = std::max(0.0, pool.time_saving(lot) - brief.time_saving) *
                                ((machine_->cut + machine_->load * share) / hour);
        offers_.push_back(
            {number, lot.item, size, lot.quantity, full * share * worth - too_early, shadows_seed ? 1 : unlimited});
    };
    offers_.clear();
    least_size_ = seed.length + limits.kerf;
    offer(brief.seed);
    for (const int number : candidates) {
        const Pool::Lot& lot = pool.lots()[number];
        if (number != brief.seed && lot.quantity >= least_repeat_ && lot.level <= seed.level &&
            instance_.reaches[lot.reach][brief.machine] != 0 &&
            lot.not_before <= std::max(brief.start, seed.not_before)) {
            offer(number);
        }
    }
}

void Cutter::choose_stock(const Brief& brief, const std::vector<Count>& left, Random& random) {
    const MaterialFacts& material = instance_.materials[brief.material];
    stock_choice_.clear();
    for (const int stock : material.stock) {
        if (left[stock] >= least_repeat_ &&
            machine_->limits.fits(instance_.stock[stock].length, instance_.items[offers_[0].item].length, 1)) {
            stock_choice_.push_back(stock);
        }
    }
    work_ += Work{2} * std::ssize(material.stock);
    if (brief.any_stock && !stock_choice_.empty()) {
        stock_choice_ = {stock_choice_[random.below(stock_choice_.size())]};
    } else if (stock_choice_.size() > most_kinds_of_stock) {
        for (std::size_t place = 0; place < most_kinds_of_stock; ++place) {
            std::swap(stock_choice_[place], stock_choice_[random.between(place, stock_choice_.size() - 1)]);
        }
        const auto usual = std::find(stock_choice_.begin(), stock_choice_.end(), material.usual_stock);
        if (usual != stock_choice_.end()) {
            std::iter_swap(stock_choice_.begin(), usual);
        }
        stock_choice_.resize(most_kinds_of_stock);
    }
}

Count Cutter::most_that_fit(const Offer& offer, const Partial& partial) const {
    const Count fit = offer.size * 2 > partial.room ? 1 : partial.room.nm() / offer.size.nm();
    return std::min(
        {fit, least_repeat_ == 1 ? offer.quantity : offer.quantity / least_repeat_, most_pieces_ - partial.pieces});
}

void Cutter::try_stock(int stock, Count left, const Brief& brief) {
    stock_ = stock;
    stock_length_ = instance_.stock[stock].length;
    stock_price_ = instance_.stock[stock].price;
    whole_room_ = machine_->limits.usable(stock_length_) + machine_->limits.kerf;
    const Offer& seed = offers_.front();
    const Count most = std::min(brief.most_of_seed, most_that_fit(seed, {whole_room_}));
    const int steps = steps_for_a_stock + steps_for_an_offer * static_cast<int>(offers_.size());
    // Each count of the seed gets a share of the steps, or a short piece would spend them all on its first.
    constexpr Count most_counts = 4;
    for (Count count = most; count > 0 && (count > most - 4 * most_counts || (has_slants_ && best_stock_ == none));
         --count) {
        const Count repeat = std::max(least_repeat_, (brief.wanted + count - 1) / count);
        steps_left_ = steps / static_cast<int>(std::min(most, most_counts));
        chosen_.assign(1, {0, count});
        extend(1, {whole_room_ - seed.size * count, count, std::min({repeat, seed.quantity / count, left}),
                   seed.worth * static_cast<double>(count)});
    }
}

void Cutter::extend(std::size_t first_offer, const Partial& partial) {
    --steps_left_;
    work_ += work_for_a_step;
    if (may_be_best(partial)) {
        weigh(partial);
    }
    if (std::ssize(chosen_) >= most_distinct_ || least_size_ > partial.room) {
        return;
    }
    for (std::size_t number = first_offer; number < offers_.size() && steps_left_ > 0; ++number) {
        const Offer& offer = offers_[number];
        if (offer.size > partial.room) {
            continue;
        }
        for (Count count = most_that_fit(offer, partial); count > 0 && steps_left_ > 0; --count) {
            const Count enough_for = count * partial.repeat <= offer.quantity ? partial.repeat
                                     : count == 1                             ? offer.quantity
                                                                              : offer.quantity / count;
            if (const Count repeat = std::min(enough_for, offer.most_repeat); repeat >= least_repeat_) {
                chosen_.push_back({number, count});
                extend(number + 1, {partial.room - offer.size * count, partial.pieces + count, repeat,
                                    partial.worth + offer.worth * static_cast<double>(count)});
                chosen_.pop_back();
            }
        }
    }
}

bool Cutter::may_be_best(const Partial& partial) const {
    const Price least_once = changeover_price_ - finish_price_ * static_cast<double>(chosen_.size());
    const Price lead = best_loss_ - (stock_price_ + load_price_ - partial.worth);
    return best_stock_ == none || credits_remnants_ || least_once < lead * static_cast<double>(partial.repeat);
}

void Cutter::weigh(const Partial& partial) {
    Price once = changeover_price_;
    for (const Choice& choice : chosen_) {
        once -= choice.count * partial.repeat == offers_[choice.offer].quantity ? finish_price_ : 0;
    }
    const Price beyond_stock = load_price_ - partial.worth + once / static_cast<double>(partial.repeat);
    const auto is_best = [&](Price price) { return best_stock_ == none || price + beyond_stock < best_loss_; };
    if (!credits_remnants_ && !is_best(stock_price_)) {
        return;
    }
    layout_.clear();
    for (const Choice& choice : chosen_) {
        const int item = offers_[choice.offer].item;
        const auto place =
            std::find_if(layout_.begin(), layout_.end(), [=](const Entry& entry) { return entry.item >= item; });
        if (place != layout_.end() && place->item == item) {
            place->count += choice.count;
        } else {
            layout_.insert(place, {item, instance_.items[item].stack, choice.count});
        }
    }
    Row row = has_slants_ ? nest(instance_, *machine_, layout_) : Row{};
    work_ += row.empty() ? Work{} : work_to_nest_a_piece * partial.pieces;
    const std::optional<Length> rest = allowed_rest(instance_, *machine_, stock_length_, layout_, row);
    const Price price =
        rest && credits_remnants_ ? net_price(instance_.stock[stock_], machine_->limits, *rest) : stock_price_;
    if (rest && is_best(price)) {
        best_loss_ = price + beyond_stock;
        best_stock_ = stock_;
        best_repeat_ = partial.repeat;
        best_ = chosen_;
        best_row_ = std::move(row);
    }
}

}  // namespace cutplan::schedule
