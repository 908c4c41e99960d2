#include <algorithm>

#include "core/model/length_text.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_logged_entries = 20;

bool is_standard(const std::vector<Stock>& standard, const std::string& id) {
    return std::any_of(standard.begin(), standard.end(), [&](const Stock& stock) { return stock.id == id; });
}

std::string describe_entries(const StockSet& request, Unit unit) {
    std::string text = request.material + ":";
    for (std::size_t place = 0; place < std::min(request.stock.size(), most_logged_entries); ++place) {
        const StockEntry& entry = request.stock[place];
        text += (place == 0 ? " " : "; ") + entry.id + " = " + std::to_string(entry.quantity) + " x " +
                readable_text(entry.length, unit);
    }
    if (request.stock.size() > most_logged_entries) {
        text += "; and " + std::to_string(request.stock.size() - most_logged_entries) + " more";
    }
    return text;
}

void add_remnants(Transaction& shop, const ReleasedPlan& plan, std::size_t place, Count count) {
    const Length length = plan.plan->patterns[place].rest;
    const std::vector<Stock> standard = shop.settings().standard_stock(plan.material);
    const std::string name = "R" + std::to_string(plan.id) + "-" + std::to_string(place + 1);
    const auto is_taken = [&](const StockKey& key) {
        const StockRecord* other = shop.stock(key);
        return is_standard(standard, key.id) || (other != nullptr && (!other->is_remnant || other->length != length));
    };
    StockKey key{plan.material, name};
    for (int suffix = 2; is_taken(key); ++suffix) {
        key.id = name + "-" + std::to_string(suffix);
    }
    StockRecord& remnant = shop.edit_stock(key);
    remnant.length = length;
    remnant.quantity += count;
    remnant.is_remnant = true;
    shop.redraft(plan.material);
    shop.log({.kind = "remnant",
              .plan_id = plan.id,
              .machine = plan.machine,
              .detail = key.id + ": " + std::to_string(count) + " x " + readable_text(length, shop.settings().unit)});
}

}  // namespace

Receipt set_stock_levels(Transaction& shop, const StockSet& request) {
    Receipt receipt{.request_id = request.request_id};
    if (!shop.is_new_request({"stock " + request.material, request.request_id})) {
        return duplicate(receipt);
    }
    const std::vector<Stock> standard = shop.settings().standard_stock(request.material);
    for (std::size_t place = 0; place < request.stock.size(); ++place) {
        const StockEntry& entry = request.stock[place];
        const std::string path = "stock[" + std::to_string(place) + "]";
        StockRecord& record = shop.edit_stock({request.material, entry.id});
        if (is_standard(standard, entry.id)) {
            receipt = rejected(std::move(receipt), "standard_stock", path + ".id",
                               entry.id + " is standard stock, which is not counted; use another id");
        } else if (record.reserved > 0 && record.length != entry.length) {
            receipt = rejected(std::move(receipt), "reserved", path + ".length",
                               entry.id + " is reserved for a released plan, so its length must stay " +
                                   readable_text(record.length, shop.settings().unit));
        } else if (entry.quantity < record.reserved) {
            receipt.warnings.push_back({"reserved", path + ".quantity",
                                        "released plans still count on " + std::to_string(record.reserved) + " of " +
                                            entry.id + "; abort those that cannot be cut"});
        }
        record.length = entry.length;
        record.quantity = entry.quantity;
        record.cost = entry.cost;
    }
    shop.redraft(request.material);
    shop.log({.kind = "stock_set", .detail = describe_entries(request, shop.settings().unit)});
    return receipt;
}

void consume_stock(Transaction& shop, const ReleasedPlan& plan, std::size_t place, Count used) {
    const Pattern& pattern = plan.plan->patterns[place];
    const StockKey key{plan.material, pattern.stock};
    // After an abort the id is no longer reserved, and may since have come to mean other stock.
    const StockRecord* present = plan.progress[place].counted ? shop.stock(key) : nullptr;
    if (present != nullptr && present->length == pattern.stock_length) {
        StockRecord& record = shop.edit_stock(key);
        record.quantity = std::max<Count>(0, record.quantity - used);
        if (plan.state == PlanState::aborted) {
            shop.redraft(plan.material);
        } else {
            record.reserved -= used;
        }
    }
    if (plan.plan->machine.is_remnant(pattern.rest)) {
        add_remnants(shop, plan, place, used);
    }
}

void free_stock(Transaction& shop, const ReleasedPlan& plan) {
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        const Pattern& pattern = plan.plan->patterns[place];
        const Count uncut = pattern.repeat - plan.progress[place].done;
        if (plan.progress[place].counted && uncut > 0) {
            shop.edit_stock({plan.material, pattern.stock}).reserved -= uncut;
        }
    }
    shop.redraft(plan.material);
}

}  // namespace cutplan
