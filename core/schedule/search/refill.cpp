#include "core/schedule/search/refill.hpp"

#include <algorithm>
#include <cmath>

#include "core/schedule/base/tuning.hpp"

namespace cutplan::schedule {
namespace {

constexpr Work work_for_a_ruined_run{250};

}  // namespace

bool Refill::draft(Bench& bench, const Ruin& ruin, Price allowance) {
    if (!cutter_) {
        cutter_.emplace(bench.table.instance());
    }
    take_apart(bench, ruin);
    choose_style(bench, ruin);
    const bool complete = cut_all(bench, old_price_ + allowance);
    for (const auto& made : made_) {
        bench.ledger.remove(made.second);
    }
    for (const Run* run : bench.removed) {
        bench.ledger.add(*run);
    }
    bench.work += cutter_->take_work() + work_for_a_ruined_run * std::ssize(ruin.runs);
    if (complete) {
        put_in(bench);
    }
    return complete;
}

void Refill::take_apart(Bench& bench, const Ruin& ruin) {
    const Timetable& table = bench.table;
    const Instance& instance = table.instance();
    const Place seed = ruin.runs.front();
    brief_.material = bench.run_at(seed).material;
    const Time gap_start = ruin.gap ? table.wall_at(ruin.gap->machine, ruin.gap->index) : Time{};
    slots_.clear();
    wants_.clear();
    made_.clear();
    old_price_ = 0;
    for (const Place place : ruin.runs) {
        const Run& run = bench.run_at(place);
        const Time start = table.wall_at(place.machine, place.index);
        slots_.push_back(
            {place, true, run.level, start, run.time_on(instance.machines[place.machine]), table.time_price(start)});
        old_price_ += price_of(bench, run, slots_.back());
        bench.removed.push_back(&run);
        for (const Portion& portion : run.portions) {
            const LineFacts& line = instance.lines[portion.line];
            Count& made = bench.ledger.made[portion.line];
            const Count needed = portion.quantity - std::max<Count>(0, made - line.open.quantity);
            made -= portion.quantity;
            const Time deadline = line.order == ruin.order
                                      ? gap_start + Time{1}
                                      : std::max(instance.orders[line.order].due, table.ready(line.order));
            if (needed > 0) {
                wants_.push_back({portion.line, needed, deadline});
            }
        }
        bench.ledger.left[run.stock] += run.repeat;
    }
    if (ruin.gap) {
        const Sequence& runs = table.runs(ruin.gap->machine);
        const int level = ruin.gap->index < runs.size() ? runs[ruin.gap->index]->level : 0;
        slots_.push_back({*ruin.gap, false, ruin.order == none ? level : instance.orders[ruin.order].level, gap_start,
                          slots_.front().room, table.time_price(gap_start)});
    }
    std::sort(slots_.begin(), slots_.end(), [](const Slot& a, const Slot& b) {
        return std::tie(a.start, a.place, b.vacated) < std::tie(b.start, b.place, a.vacated);
    });
    for (Want& want : wants_) {
        const auto too_late = std::find_if(slots_.begin() + 1, slots_.end(),
                                           [&](const Slot& slot) { return slot.start >= want.deadline; });
        want.time_saving = slots_.front().time_price - std::prev(too_late)->time_price;
    }
    pool_.reset(instance, wants_);
}

void Refill::choose_style(Bench& bench, const Ruin& ruin) {
    Random& random = bench.random;
    const double thrift = random.fraction();
    brief_ = {.material = brief_.material};
    thrift_ = 0.3 + tuning.most_thrift * thrift * thrift;
    const double discount = tuning.most_later_discount * random.fraction();
    brief_.later_worth = 1 - discount * (ruin.order == none ? random.fraction() : 3);
    brief_.finish_worth = 0.2 + 0.7 * random.fraction();
    brief_.long_worth = tuning.most_long_worth * random.fraction();
    brief_.noise = tuning.most_noise * random.fraction();
    longest_first_ = random.fraction() * 1.5;
    wild_ = ruin.wild;
    seating_ = ruin.order == none ? static_cast<Seating>(random.below(3)) : Seating::latest;
}

bool Refill::cut_all(Bench& bench, Price most) {
    const Instance& instance = bench.table.instance();
    // A ruin of a few runs never needs many more, and a long one must not crumble into thousands.
    const std::size_t most_runs = 2 * slots_.size() + pool_.lots().size();
    Price price = 0;
    while (const std::optional<Time> deadline = choose_seed(bench)) {
        Slot* slot = choose_slot(instance, *deadline);
        if (slot == nullptr || made_.size() == most_runs || price + least_for_the_rest(instance) > most) {
            return false;
        }
        brief_.wanted = pool_.wanted_by(pool_.lots()[brief_.seed], brief_.horizon);
        if (wild_) {
            std::erase_if(candidates_, [&](int) { return bench.random.chance(0.3); });
            brief_.wanted = bench.random.chance(0.5) ? brief_.wanted : bench.random.between<Count>(1, brief_.wanted);
            brief_.most_of_seed = bench.random.chance(0.7) ? unlimited : bench.random.between<Count>(1, 2);
            brief_.any_stock = bench.random.chance(0.3);
            slot = bench.random.chance(0.5) ? slot : &slots_[bench.random.below(slots_.size())];
            if (instance.reaches[pool_.lots()[brief_.seed].reach][slot->place.machine] == 0) {
                return false;
            }
        }
        brief_.machine = slot->place.machine;
        brief_.start = slot->start;
        brief_.time_price = slot->time_price * thrift_;
        brief_.time_saving = slots_.front().time_price - slot->time_price;
        std::optional<Run> run = cutter_->cut(pool_, candidates_, brief_, bench.ledger.left, bench.random);
        if (!run) {
            return false;
        }
        price += price_of(bench, *run, *slot);
        slot->room -= run->time_on(instance.machines[brief_.machine]);
        bench.ledger.add(*run);
        made_.emplace_back(slot, std::move(*run));
    }
    return price <= most;
}

std::optional<Time> Refill::choose_seed(Bench& bench) {
    const std::vector<Pool::Lot>& lots = pool_.lots();
    candidates_.clear();
    std::pair first{0, never};
    for (int lot = 0; lot < std::ssize(lots); ++lot) {
        if (lots[lot].quantity > 0) {
            candidates_.push_back(lot);
            first = std::min(first, {-lots[lot].level, pool_.deadline(lots[lot])});
        }
    }
    if (candidates_.empty()) {
        return std::nullopt;
    }
    const auto too_late =
        std::find_if(slots_.begin(), slots_.end(), [&](const Slot& slot) { return slot.start >= first.second; });
    brief_.horizon = too_late == slots_.end() ? never : too_late->start;
    const bool longest = bench.random.chance(longest_first_);
    int seen = 0;
    for (const int lot : candidates_) {
        if (lots[lot].level == -first.first && pool_.deadline(lots[lot]) <= brief_.horizon &&
            (++seen == 1 || (!longest && bench.random.below(seen) == 0))) {
            brief_.seed = lot;
        }
    }
    return first.second;
}

Refill::Slot* Refill::choose_slot(const Instance& instance, Time deadline) {
    const Pool::Lot& seed = pool_.lots()[brief_.seed];
    Slot* best = nullptr;
    std::tuple<bool, bool, bool, bool> best_merits;
    for (Slot& slot : slots_) {
        const bool in_time = slot.start < deadline;
        const bool has_room = seating_ != Seating::latest && slot.room > Time{};
        const std::tuple merits{slot.level == seed.level, in_time, slot.start >= seed.not_before, has_room};
        const bool later_wins = in_time && !(has_room && seating_ == Seating::earliest_with_room);
        if (instance.reaches[seed.reach][slot.place.machine] != 0 &&
            (best == nullptr || merits > best_merits || (merits == best_merits && later_wins))) {
            best = &slot;
            best_merits = merits;
        }
    }
    return best;
}

Price Refill::price_of(const Bench& bench, const Run& run, const Slot& slot) const {
    const Instance& instance = bench.table.instance();
    const MachineFacts& facts = instance.machines[slot.place.machine];
    const StockFacts& stock = instance.stock[run.stock];
    const Length rest = run.rest_on(instance, facts);
    const Price each = net_price(stock, facts.limits, rest) +
                       bench.table.guide().gathering * stock.price * looseness(rest, stock.length);
    return each * static_cast<double>(run.repeat) + facts.setup_price +
           slot.time_price * ((facts.changeover + run.time_on(facts)) / hour);
}

/// An estimate from below. With a choice of stock, or remnants that count, it is left at one more changeover.
Price Refill::least_for_the_rest(const Instance& instance) const {
    const MachineFacts& machine = instance.machines[slots_.front().place.machine];
    const MaterialFacts& material = instance.materials[brief_.material];
    const Price time_price = slots_.back().time_price;
    const Price changeover = machine.setup_price + time_price * (machine.changeover / hour);
    const StockFacts& stock = instance.stock[material.usual_stock];
    const Length room = machine.limits.usable(stock.length) + machine.limits.kerf;
    if (material.stock.size() > 1 || machine.limits.remnant_value != Fraction{} || room <= Length{}) {
        return changeover;
    }
    double size = 0;
    Price cutting = 0;
    for (const int number : candidates_) {
        const Pool::Lot& lot = pool_.lots()[number];
        size += static_cast<double>((instance.items[lot.item].least_length + machine.limits.kerf).nm()) *
                static_cast<double>(lot.quantity);
        cutting += time_price * static_cast<double>(lot.quantity);
    }
    const double stock_pieces = std::ceil(size / static_cast<double>(room.nm()) - 1e-9);
    return changeover + stock_pieces * (stock.price + time_price * (machine.load / hour)) +
           cutting * (machine.cut / hour);
}

void Refill::put_in(Bench& bench) {
    // From the back, so that the places before still hold. A gap and a run can share one; the run goes first.
    std::vector<const Slot*> order;
    order.reserve(slots_.size());
    for (const Slot& slot : slots_) {
        order.push_back(&slot);
    }
    std::sort(order.begin(), order.end(), [](const Slot* a, const Slot* b) {
        return std::tie(a->place, a->vacated) > std::tie(b->place, b->vacated);
    });
    for (const Slot* slot : order) {
        Sequence& runs = bench.table.draft(slot->place.machine);
        auto gap = runs.begin() + static_cast<std::ptrdiff_t>(slot->place.index);
        gap = slot->vacated ? runs.erase(gap) : gap;
        for (auto& made : made_) {
            if (made.first == slot) {
                gap = runs.insert(gap, bench.added.emplace_back(bench.store.keep(std::move(made.second)))) + 1;
            }
        }
    }
}

}  // namespace cutplan::schedule
