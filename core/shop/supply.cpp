#include "core/shop/supply.hpp"

#include <algorithm>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"
#include "core/model/shape.hpp"
#include "core/solver/shortfall.hpp"

namespace cutplan {
namespace {

/// A remnant is priced at this fraction of the cheapest new stock of its length. Were it free, a plan could spend any
/// number of remnants on what one of them would hold.
constexpr Count remnant_discount = 10;
/// Each is a kind of stock to the planner. The longest are offered, and the others once those are gone.
constexpr std::size_t most_remnants = 200;

Cost remnant_cost(const Stock& remnant, const std::vector<Stock>& others) {
    std::optional<Wide> least;
    for (const Stock& other : others) {
        const Wide pro_rata = other.cost.billionths() * remnant.length.nm() / other.length.nm();
        least = std::min(least.value_or(pro_rata), pro_rata);
    }
    const Wide price = std::min(least.value_or(remnant.cost.billionths()), limits::max_cost.billionths());
    // Three significant digits keep the prices' common step, and so the planner's bound, coarse.
    Wide step = 1;
    while (price / remnant_discount / step >= 1000) {
        step *= 10;
    }
    return Cost::from_billionths(price / remnant_discount / step * step);
}

}  // namespace

Supply supply_of(const ShopSettings& settings, const std::map<StockKey, StockRecord>& counted,
                 const std::string& material) {
    std::vector<Stock> stock = settings.standard_stock(material);
    const auto standard_count = std::ssize(stock);
    // Those with no cost of their own.
    std::vector<Stock> remnants;
    for (auto entry = counted.lower_bound({material, ""}); entry != counted.end() && entry->first.material == material;
         ++entry) {
        const StockRecord& record = entry->second;
        if (std::none_of(stock.begin(), stock.begin() + standard_count,
                         [&](const Stock& standard) { return standard.id == entry->first.id; })) {
            (record.is_remnant && !record.cost ? remnants : stock)
                .push_back({entry->first.id, record.length, record.free(),
                            record.cost.value_or(Cost::of_length(record.length, settings.unit)), record.profile});
        }
    }
    const auto has_run_out = [](const Stock& each) { return each.quantity == 0; };
    std::erase_if(remnants, has_run_out);
    std::stable_sort(remnants.begin(), remnants.end(), [](auto& a, auto& b) { return a.length > b.length; });
    remnants.resize(std::min(remnants.size(), most_remnants));
    for (Stock& remnant : remnants) {
        remnant.cost = remnant_cost(remnant, stock);
    }
    const Length longest_known = longest_of(stock);
    const Profile profile = profile_of(stock).over(profile_of(remnants));
    std::erase_if(stock, has_run_out);
    stock.insert(stock.end(), remnants.begin(), remnants.end());
    for (Stock& each : stock) {
        each.profile = profile;
    }
    return {std::move(stock), longest_known, profile};
}

Length longest_of(const std::vector<Stock>& stock) {
    Length longest;
    for (const Stock& each : stock) {
        longest = std::max(longest, each.length);
    }
    return longest;
}

Block obstacle_of(const ShopSettings& settings, const Supply& supply, const Order& order, const OrderLine& line) {
    const MachineSettings* roomiest = nullptr;
    bool too_steep = false;
    for (const MachineSettings& machine : settings.machines) {
        if (!machine.cuts(line.material) || !may_cut(machine, order)) {
            continue;
        }
        if (!machine.limits.can_cut(line.ends)) {
            too_steep = true;
        } else if (roomiest == nullptr || machine.limits.usable({}) > roomiest->limits.usable({})) {
            roomiest = &machine;
        }
    }
    if (roomiest == nullptr && too_steep) {
        return {Reason::machine_limits, piece_text(line.piece(), settings.unit) +
                                            " needs a machine with a max_angle of " +
                                            decimal_text(line.ends.steepest())};
    }
    if (roomiest == nullptr) {
        if (order.machine.empty()) {
            return {Reason::no_machine, "no machine is configured to cut it"};
        }
        const bool exists = settings.machine(order.machine) != nullptr;
        return {Reason::no_machine, "the order names " + order.machine +
                                        (exists ? ", which does not cut it" : ", which is not configured")};
    }
    const Machine& limits = roomiest->limits;
    const Unit unit = settings.unit;
    const Length length = line.length;
    const Length longest_stock = std::max(supply.longest_known, longest_of(supply.free));
    if (supply.longest_known > Length{} && length > limits.usable(longest_stock)) {
        const Problem problem{unit, {{"", longest_stock}}, limits, {}, {{"", length, 1}}};
        return {Reason::too_long, solver::explain_shortfall(problem, {}, {1}).front().message};
    }
    const std::string repeats =
        limits.min_repeat > 1 ? ", enough to run a pattern " + std::to_string(limits.min_repeat) + " times" : "";
    return {Reason::out_of_stock, "too little free stock for " + readable_text(length, unit) +
                                      "; add stock of at least " +
                                      readable_text(length + limits.trim_start + limits.trim_end, unit) + repeats};
}

}  // namespace cutplan
