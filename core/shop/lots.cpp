#include <algorithm>

#include "core/model/length_text.hpp"
#include "core/shop/rules.hpp"

// What cutting does to the stock, and how a correction undoes it.
namespace cutplan {
namespace {

/// The counted stock of a pattern; null if it has none. An id that is not reserved may have come to mean other stock.
const StockRecord* stock_of_pattern(const Transaction& shop, const ReleasedPlan& plan, std::size_t place) {
    const Pattern& pattern = plan.plan->patterns[place];
    const StockRecord* record = plan.progress[place].counted ? shop.stock({plan.material, pattern.stock}) : nullptr;
    return record != nullptr && record->length == pattern.stock_length ? record : nullptr;
}

bool is_counted_since(const StockRecord* record, const Lot& lot) {
    return record != nullptr && record->stocktake > lot.number;
}

void append_lot(Transaction& shop, ReleasedPlan& plan, std::size_t place, const Lot& lot) {
    std::vector<Lot>& lots = plan.progress[place].lots;
    const auto goes_on = [&](const Lot& last) {
        return last.heat == lot.heat && last.remnant == lot.remnant && last.location == lot.location &&
               last.taken == lot.taken && shop.day_of(last.cut_at) == shop.day_of(lot.cut_at) &&
               !is_counted_since(stock_of_pattern(shop, plan, place), last) &&
               !is_counted_since(shop.stock({plan.material, last.remnant}), last);
    };
    if (!lots.empty() && goes_on(lots.back())) {
        lots.back().count += lot.count;
        lots.back().cut_at = lot.cut_at;
    } else {
        lots.push_back(lot);
    }
}

/// Returns their id.
std::string add_remnants(Transaction& shop, const ReleasedPlan& plan, std::size_t place, const Lot& lot) {
    const Pattern& pattern = plan.plan->patterns[place];
    const std::vector<Stock> standard = shop.settings().standard_stock(plan.material);
    const auto is_taken = [&](const std::string& id) {
        const StockRecord* other = shop.stock({plan.material, id});
        return is_standard(standard, id) ||
               (other != nullptr && (!other->is_remnant || other->length != pattern.rest || other->heat != lot.heat));
    };
    const StockKey key{plan.material, remnant_id(plan, place, lot.heat, is_taken)};
    if (shop.stock(key) == nullptr) {
        shop.edit_stock(key) = {.length = pattern.rest,
                                .is_remnant = true,
                                .heat = lot.heat,
                                .location = lot.location,
                                .origin = pattern.stock};
    }
    shop.edit_stock(key).quantity += lot.count;
    shop.log({.kind = "remnant",
              .plan_id = plan.id,
              .machine = plan.machine,
              .detail = key.id + ": " + std::to_string(lot.count) + " x " +
                        readable_text(pattern.rest, shop.settings().unit)});
    return key.id;
}

void remove_remnants(Transaction& shop, const ReleasedPlan& plan, std::size_t place, const Lot& lot,
                     std::vector<Fault>& warnings) {
    const StockKey key{plan.material, lot.remnant};
    const StockRecord* record = shop.stock(key);
    if (is_counted_since(record, lot)) {
        warn(warnings, {"counted_since", "done", key.id + " has been counted since, so its quantity stays"});
        return;
    }
    const bool is_same = record != nullptr && record->is_remnant && record->length == plan.plan->patterns[place].rest;
    const Count removed = is_same ? std::min(record->quantity, lot.count) : 0;
    if (removed < lot.count) {
        warn(warnings, {"remnant_used", "done",
                        std::to_string(lot.count - removed) + " of " + key.id +
                            " cannot be taken back: they have been cut or written off since"});
    }
    if (removed > 0) {
        StockRecord& remnant = shop.edit_stock(key);
        remnant.quantity -= removed;
        warn_of_reservation(key.id, remnant, "done", warnings);
    }
}

}  // namespace

void consume_stock(Transaction& shop, ReleasedPlan& plan, std::size_t place, Count used, const std::string& heat,
                   std::vector<Fault>& warnings) {
    const Pattern& pattern = plan.plan->patterns[place];
    Lot lot{.count = used, .heat = heat, .number = shop.last_number(), .cut_at = shop.now()};
    Count taken = 0;
    if (stock_of_pattern(shop, plan, place) != nullptr) {
        StockRecord& record = shop.edit_stock({plan.material, pattern.stock});
        if (!heat.empty() && !record.heat.empty() && heat != record.heat) {
            shop.log({.kind = "heat_differs",
                      .plan_id = plan.id,
                      .machine = plan.machine,
                      .detail = pattern.stock + " is of heat " + record.heat + ", but " + heat + " was reported"});
        }
        lot.heat = heat.empty() ? record.heat : heat;
        lot.location = record.location;
        lot.origin = record.origin;
        taken = std::min(record.quantity, used);
        record.quantity -= taken;
    }
    if (plan.plan->machine.is_remnant(pattern.rest)) {
        lot.remnant = add_remnants(shop, plan, place, lot);
        if (const std::string announced = next_remnant_id(plan, place); announced != lot.remnant) {
            warn(warnings, {"remnant_id", "heat",
                            "mark the rests of this report " + lot.remnant + ", not " + announced +
                                ", which is the id of another heat or other stock"});
        }
    }
    for (const bool is_taken : {true, false}) {
        lot.taken = is_taken;
        lot.count = is_taken ? taken : used - taken;
        if (lot.count > 0) {
            append_lot(shop, plan, place, lot);
        }
    }
}

void return_stock(Transaction& shop, const ReleasedPlan& plan, std::size_t place, const Lot& lot,
                  std::vector<Fault>& warnings) {
    const Pattern& pattern = plan.plan->patterns[place];
    const StockKey key{plan.material, pattern.stock};
    // Only a remnant is forgotten when it is used up.
    if (plan.progress[place].counted && shop.stock(key) == nullptr) {
        shop.edit_stock(key) = {.length = pattern.stock_length,
                                .is_remnant = true,
                                .heat = lot.heat,
                                .location = lot.location,
                                .origin = lot.origin};
    }
    if (lot.taken) {
        StockRecord& record = shop.edit_stock(key);
        if (is_counted_since(&record, lot) || record.length != pattern.stock_length) {
            warn(warnings, {"counted_since", "done", key.id + " has been counted since, so its quantity stays"});
        } else {
            record.quantity += lot.count;
        }
    }
    if (!lot.remnant.empty()) {
        remove_remnants(shop, plan, place, lot, warnings);
    }
}

void write_off_stock(Transaction& shop, const ReleasedPlan& plan, std::size_t place, std::vector<Fault>& warnings) {
    const Pattern& pattern = plan.plan->patterns[place];
    if (!plan.progress[place].counted) {
        warn(warnings, {"standard_stock", "reason",
                        pattern.stock + " is standard stock, which is not counted, so it will be planned again; hold "
                                        "the machine, or take it out of the configuration"});
    } else if (stock_of_pattern(shop, plan, place) != nullptr) {
        StockRecord& record = shop.edit_stock({plan.material, pattern.stock});
        const Count lacking = std::min(record.quantity, plan.to_cut(place));
        record.quantity -= lacking;
        shop.log({.kind = "stock_written_off",
                  .plan_id = plan.id,
                  .machine = plan.machine,
                  .detail = plan.material + ": " + pattern.stock + " -" + std::to_string(lacking)});
    }
}

std::string remnant_id(const ReleasedPlan& plan, std::size_t place, const std::string& heat,
                       const std::function<bool(const std::string&)>& is_taken) {
    if (!plan.plan->machine.is_remnant(plan.plan->patterns[place].rest)) {
        return {};
    }
    std::set<std::string_view> given;
    for (const Lot& lot : plan.progress[place].lots) {
        if (lot.heat == heat && !(is_taken && is_taken(lot.remnant))) {
            return lot.remnant;
        }
        given.insert(lot.remnant);
    }
    const std::string stem = "R" + std::to_string(plan.id) + "-" + std::to_string(place + 1);
    std::string id = stem;
    for (int suffix = 2; given.contains(id) || (is_taken && is_taken(id)); ++suffix) {
        id = stem + "-" + std::to_string(suffix);
    }
    return id;
}

std::string next_remnant_id(const ReleasedPlan& plan, std::size_t place) {
    const std::vector<Lot>& lots = plan.progress[place].lots;
    return lots.empty() ? remnant_id(plan, place, {}) : lots.back().remnant;
}

}  // namespace cutplan
