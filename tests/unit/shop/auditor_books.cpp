#include <algorithm>

#include "tests/unit/shop/auditor.hpp"

// The auditor's own books, which it keeps stock piece by stock piece.
namespace cutplan::test {
namespace {

std::vector<Count> scrap_of(const Pattern& pattern, const std::vector<Scrap>& reported) {
    std::vector<Count> counts(pattern.cuts.size());
    for (const Scrap& scrap : reported) {
        for (std::size_t cut = 0; cut < counts.size(); ++cut) {
            counts[cut] += pattern.cuts[cut].length == scrap.length ? scrap.count : 0;
        }
    }
    return counts;
}

void end_if_done(ReleasedPlan& plan) {
    const auto is_over = [](const PatternProgress& each, const Pattern& of) {
        return each.skipped || each.done == of.repeat;
    };
    if (!plan.ended() && std::equal(plan.progress.begin(), plan.progress.end(), plan.plan->patterns.begin(), is_over)) {
        plan.state = PlanState::completed;
    }
}

/// The id that the shop gave the rest of a pattern's stock piece, counted from 0.
std::string remnant_of(const PatternProgress& progress, Count bar) {
    for (const Lot& lot : progress.lots) {
        if (bar < lot.count) {
            return lot.remnant;
        }
        bar -= lot.count;
    }
    throw std::logic_error{"broken: every cut stock piece is in a lot"};
}

}  // namespace

void require(bool holds, const char* rule) {
    if (!holds) {
        throw std::logic_error{std::string{"broken: "} + rule};
    }
}

void WatchedStore::commit(const Changes& changes) {
    if (is_full) {
        throw StoreError{StoreError::Kind::disk, "full"};
    }
    store_.commit(changes);
    for (const auto& [key, record] : changes.stock) {
        stock[key] = record;
    }
    for (const Yield& yield : changes.yields) {
        total.stock += yield.stock;
        total.product += yield.product;
        total.surplus += yield.surplus;
        total.scrap += yield.scrap;
        total.remnant += yield.remnant;
        total.changeovers += yield.changeovers;
    }
    for (const auto& [id, edit] : changes.plans) {
        plans[id] = *edit.after;
        if (!edit.before) {
            new_plans.push_back(*edit.after);
        }
    }
}

void Auditor::accept_once(const std::string& request_id) {
    require(request_id.empty() || requests_.insert(request_id).second, "a request is accepted once");
}

void Auditor::accept(const StockSet& request) {
    accept_once(request.request_id);
    for (const StockEntry& entry : request.stock) {
        StockRecord& record = stock_[{request.material, entry.id}];
        if (!entry.heat.empty() || record.length != entry.length) {
            record.heat = entry.heat;
        }
        record.length = entry.length;
        record.quantity = entry.quantity;
        ++record.stocktake;
    }
}

void Auditor::accept(const StockAdjust& request) {
    accept_once(request.request_id);
    for (const StockChange& entry : request.stock) {
        StockRecord& record = stock_[{request.material, entry.id}];
        record.length = record.length == Length{} ? entry.length.value() : record.length;
        record.heat = record.heat.empty() ? entry.heat : record.heat;
        require(
            entry.length.value_or(record.length) == record.length && (entry.heat.empty() || entry.heat == record.heat),
            "an id has one length and one heat");
        record.quantity = std::max<Count>(0, record.quantity + entry.change);
    }
}

void Auditor::accept(const Progress& progress) {
    ReleasedPlan& plan = plans_.at(progress.plan_id);
    const auto place = static_cast<std::size_t>(progress.seq - 1);
    PatternProgress& known = plan.progress.at(place);
    require(!known.corrected || progress.corrections == plan.corrections, "a corrected count never comes back");
    const std::vector<Count> scrap = scrap_of(plan.plan->patterns[place], progress.scrap);
    for (std::size_t cut = 0; cut < scrap.size(); ++cut) {
        known.scrap[cut] = std::max(known.scrap[cut], scrap[cut]);
    }
    advance(plan, place, progress.done, progress.heat);
    end_if_done(plan);
}

void Auditor::accept(const Command& command) {
    accept_once(command.request_id);
    if (!command.plan_id) {
        command.action == Action::hold ? void(held_.insert(command.machine)) : void(held_.erase(command.machine));
        return;
    }
    ReleasedPlan& plan = plans_.at(*command.plan_id);
    if (command.action == Action::correct) {
        correct(plan, command);
    } else if (command.action == Action::skip) {
        skip(plan, command);
    }
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        const PatternProgress& known = plan.progress[place];
        if (command.action == Action::complete && !plan.ended() && !known.skipped) {
            advance(plan, place, plan.plan->patterns[place].repeat, command.heat);
        } else if (place < command.done_by_seq.size() &&
                   (!known.corrected || command.corrections == plan.corrections)) {
            advance(plan, place, command.done_by_seq[place], command.heat);
        }
    }
    end_if_done(plan);
    if (!plan.ended() && (command.action == Action::abort || command.action == Action::stopped)) {
        plan.state = PlanState::aborted;
        if (command.action == Action::abort) {
            held_.insert(plan.machine);
        }
    }
}

void Auditor::correct(ReleasedPlan& plan, const Command& command) {
    const auto place = static_cast<std::size_t>(command.seq - 1);
    PatternProgress& known = plan.progress.at(place);
    ++plan.corrections;
    known.corrected = true;
    known.scrap = scrap_of(plan.plan->patterns[place], command.scrap.value_or(std::vector<Scrap>{}));
    while (known.done > command.done) {
        take_back(plan, place);
    }
    advance(plan, place, command.done, command.heat);
}

void Auditor::skip(ReleasedPlan& plan, const Command& command) {
    const auto place = static_cast<std::size_t>(command.seq - 1);
    PatternProgress& known = plan.progress.at(place);
    advance(plan, place, command.done, command.heat);
    const Count lacking = plan.plan->patterns[place].repeat - known.done;
    if (plan.ended() || known.skipped || lacking == 0) {
        return;
    }
    known.skipped = true;
    if (StockRecord* stock = stock_of(plan, place); stock != nullptr && command.reason == stock_missing) {
        stock->quantity = std::max<Count>(0, stock->quantity - lacking);
    }
}

StockRecord* Auditor::stock_of(const ReleasedPlan& plan, std::size_t place) {
    const Pattern& pattern = plan.plan->patterns[place];
    const auto found = stock_.find({plan.material, pattern.stock});
    const bool is_it = found != stock_.end() && !found->second.gone() && found->second.length == pattern.stock_length;
    return is_it ? &found->second : nullptr;
}

void Auditor::advance(ReleasedPlan& plan, std::size_t place, Count done, const std::string& heat) {
    const Pattern& pattern = plan.plan->patterns[place];
    StockRecord* stock = stock_of(plan, place);
    for (Count& booked = plan.progress[place].done; booked < done; ++booked) {
        Bar& bar = bars_[{plan.id, place}].emplace_back();
        bar.heat = heat.empty() && stock != nullptr ? stock->heat : heat;
        if (stock != nullptr && stock->quantity > 0) {
            --stock->quantity;
            bar.taken_from = stock->stocktake;
        }
        bar.remnant = remnant_of(store_.plans.at(plan.id).progress[place], booked);
        require(bar.remnant.empty() != plan.plan->machine.is_remnant(pattern.rest), "a long rest is a remnant");
        if (!bar.remnant.empty()) {
            StockRecord& remnant = stock_[{plan.material, bar.remnant}];
            if (remnant.quantity + remnant.reserved == 0) {
                remnant = {.length = pattern.rest, .is_remnant = true, .heat = bar.heat};
            }
            require(remnant.heat == bar.heat && remnant.length == pattern.rest, "rests that differ get different ids");
            ++remnant.quantity;
        }
    }
}

void Auditor::take_back(ReleasedPlan& plan, std::size_t place) {
    const Pattern& pattern = plan.plan->patterns[place];
    std::vector<Bar>& bars = bars_.at({plan.id, place});
    const Bar& bar = bars.back();
    if (const auto found = stock_.find({plan.material, pattern.stock}); found != stock_.end()) {
        StockRecord& stock = found->second;
        stock.heat = stock.gone() ? bar.heat : stock.heat;
        stock.quantity += bar.taken_from == stock.stocktake ? 1 : 0;
    }
    if (!bar.remnant.empty()) {
        Count& remnants = stock_.at({plan.material, bar.remnant}).quantity;
        remnants = std::max<Count>(0, remnants - 1);
    }
    bars.pop_back();
    --plan.progress[place].done;
}

}  // namespace cutplan::test
