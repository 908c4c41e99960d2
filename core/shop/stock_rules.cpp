#include <algorithm>

#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_logged_entries = 20;

std::string describe_entry(const StockEntry& entry, Unit unit) {
    return entry.id + " = " + std::to_string(entry.quantity) + " x " + readable_text(entry.length, unit);
}

std::string describe_entry(const StockChange& entry, Unit /*unit*/) {
    return entry.id + (entry.change < 0 ? " " : " +") + std::to_string(entry.change);
}

template <typename Request>
std::string describe_entries(const Request& request, Unit unit) {
    std::string text = request.material + ":";
    for (std::size_t place = 0; place < std::min(request.stock.size(), most_logged_entries); ++place) {
        const auto& entry = request.stock[place];
        text += (place == 0 ? " " : "; ") + describe_entry(entry, unit);
        text += (entry.heat.empty() ? "" : ", heat " + entry.heat) +
                (entry.location.empty() ? "" : ", at " + entry.location);
    }
    if (request.stock.size() > most_logged_entries) {
        text += "; and " + std::to_string(request.stock.size() - most_logged_entries) + " more";
    }
    return text;
}

template <typename Entry>
bool names_another_heat(const Entry& entry, const StockRecord& record) {
    return !entry.heat.empty() && !record.heat.empty() && entry.heat != record.heat;
}

template <typename Entry>
void take_details(const Entry& entry, StockRecord& record) {
    record.heat = entry.heat.empty() ? record.heat : entry.heat;
    record.location = entry.location.empty() ? record.location : entry.location;
    record.profile = entry.profile.over(record.profile);
}

void apply_entry(Transaction& shop, const StockEntry& entry, const std::string& path, StockRecord& record,
                 Receipt& receipt) {
    if (record.reserved > 0 && record.length != entry.length) {
        reject(receipt, {"reserved", path + ".length",
                         entry.id + " is reserved for a released plan, so its length must stay " +
                             readable_text(record.length, shop.settings().unit)});
    } else if (record.reserved > 0 && names_another_heat(entry, record)) {
        reject(receipt, {"reserved", path + ".heat",
                         entry.id + " is reserved for a released plan, so its heat must stay " + record.heat});
    }
    if (record.length != entry.length) {
        record.heat.clear();
    }
    record.length = entry.length;
    record.quantity = entry.quantity;
    record.cost = entry.cost;
    record.stocktake = shop.last_number();
    take_details(entry, record);
    warn_of_reservation(entry.id, record, path + ".quantity", receipt.warnings);
}

void apply_entry(Transaction& shop, const StockChange& entry, const std::string& path, StockRecord& record,
                 Receipt& receipt) {
    const bool is_new = record.length == Length{};
    if (is_new && !entry.length) {
        reject(receipt, {"missing", path + ".length", entry.id + " is a new id, so it needs its length"});
    } else if (!is_new && entry.length && *entry.length != record.length) {
        reject(receipt, {"conflict", path + ".length",
                         entry.id + " is " + readable_text(record.length, shop.settings().unit) +
                             " long; use another id for another length"});
    } else if (names_another_heat(entry, record)) {
        reject(receipt, {"conflict", path + ".heat",
                         entry.id + " is of heat " + record.heat + "; use another id for another heat"});
    } else if (record.quantity + entry.change > limits::max_quantity) {
        reject(receipt, {"out_of_range", path + ".change",
                         "would take " + entry.id + " beyond " + grouped_text(std::to_string(limits::max_quantity))});
    } else if (record.quantity + entry.change < 0) {
        warn(receipt.warnings,
             {"below_zero", path + ".change",
              "only " + std::to_string(record.quantity) + " of " + entry.id + " were in stock, so it is now 0"});
    } else if (entry.change > 0 && record.quantity > 0 && entry.heat != record.heat) {
        warn(receipt.warnings, {"assumed_heat", path + ".heat",
                                "all " + std::to_string(record.quantity + entry.change) + " of " + entry.id +
                                    " now count as heat " + record.heat + entry.heat});
    }
    record.length = entry.length.value_or(record.length);
    record.quantity = std::max<Count>(0, record.quantity + entry.change);
    record.cost = entry.cost ? entry.cost : record.cost;
    take_details(entry, record);
    if (entry.change < 0) {
        warn_of_reservation(entry.id, record, path + ".change", receipt.warnings);
    }
}

template <typename Request>
Receipt change_stock(Transaction& shop, const Request& request, const std::string& scope,
                     const std::string& event_kind) {
    Receipt receipt{.request_id = request.request_id};
    if (!shop.is_new_request({scope + " " + request.material, request.request_id})) {
        return duplicate(receipt);
    }
    warn_of_near_material(shop.state(), request.material, "material", receipt.warnings);
    shop.log({.kind = event_kind, .detail = describe_entries(request, shop.settings().unit)});
    const std::vector<Stock> standard = shop.settings().standard_stock(request.material);
    for (std::size_t place = 0; place < request.stock.size(); ++place) {
        const auto& entry = request.stock[place];
        const std::string path = "stock[" + std::to_string(place) + "]";
        if (is_standard(standard, entry.id)) {
            reject(receipt, {"standard_stock", path + ".id",
                             entry.id + " is standard stock, which is not counted; use another id"});
        } else {
            apply_entry(shop, entry, path, shop.edit_stock({request.material, entry.id}), receipt);
        }
    }
    return receipt;
}

}  // namespace

bool is_standard(const std::vector<Stock>& standard, const std::string& id) {
    return std::any_of(standard.begin(), standard.end(), [&](const Stock& stock) { return stock.id == id; });
}

void warn_of_reservation(const std::string& id, const StockRecord& record, std::string path,
                         std::vector<Fault>& warnings) {
    if (record.quantity < record.reserved) {
        warn(warnings, {"reserved", std::move(path),
                        "released plans still count on " + std::to_string(record.reserved) + " of " + id +
                            "; skip or abort what cannot be cut"});
    }
}

Receipt set_stock_levels(Transaction& shop, const StockSet& request) {
    return change_stock(shop, request, "stock", "stock_set");
}

Receipt adjust_stock(Transaction& shop, const StockAdjust& request) {
    return change_stock(shop, request, "adjust", "stock_adjusted");
}

MaterialStock stock_of(const ShopState& state, const std::string& material) {
    MaterialStock levels{material};
    for (auto entry = state.stock.lower_bound({material, ""});
         entry != state.stock.end() && entry->first.material == material; ++entry) {
        const StockRecord& record = entry->second;
        levels.stock.push_back({entry->first.id, record.length, record.quantity, record.reserved, record.is_remnant,
                                record.cost, record.heat, record.location, record.origin, record.profile});
    }
    return levels;
}

}  // namespace cutplan
