#include "core/solver/pattern/valuation.hpp"

#include <cmath>
#include <utility>

namespace cutplan::solver {
namespace {

/// Rounding in the duals must never rule out a pattern that loses nothing.
constexpr double dual_margin = 1e-9;

/// The price for each step of size of the dearest stock that is needed when the cheapest is used first.
double marginal_rate(const Instance& instance) {
    std::vector<std::pair<double, double>> rates_and_supplies;
    for (const Bin& bin : instance.bins) {
        const auto capacity = static_cast<double>(bin.capacity);
        rates_and_supplies.emplace_back(bin.price / capacity, capacity * static_cast<double>(bin.available));
    }
    std::sort(rates_and_supplies.begin(), rates_and_supplies.end());
    double needed = 0;
    for (const Item& item : instance.items) {
        needed += static_cast<double>(item.size) * static_cast<double>(item.demand);
    }
    double marginal = 0;
    for (const auto& [rate, supply] : rates_and_supplies) {
        if (needed <= 0 && marginal > 0) {
            break;
        }
        marginal = rate;
        needed -= supply;
    }
    // Where all stock is free, any rate serves to tell full patterns from empty ones.
    return marginal > 0 ? marginal : 1 / static_cast<double>(instance.bins.front().capacity);
}

}  // namespace

Valuation::Valuation(const Instance& instance, const std::vector<double>& duals, const std::vector<double>& bin_duals)
    : instance_{instance} {
    const double rate = marginal_rate(instance);
    const bool has_duals = std::any_of(duals.begin(), duals.end(), [](double dual) { return dual > 0; }) &&
                           bin_duals.size() == instance.bins.size();
    for (std::size_t item = 0; item < instance.items.size(); ++item) {
        const double material = rate * static_cast<double>(instance.items[item].size);
        items_.push_back({material, has_duals ? duals[item] : material});
    }
    for (std::size_t index = 0; index < instance.bins.size(); ++index) {
        const Bin& bin = instance.bins[index];
        const double material = std::max(bin.price, rate * static_cast<double>(bin.capacity));
        bins_.push_back({material, has_duals ? bin.price + std::abs(bin_duals[index]) : material});
    }
}

void Valuation::begin(Part& part) const {
    part.needs.clear();
    part.sources.clear();
    part.min_repeat = instance_.min_repeat;
    part.allowance = 0;
    part.slack = {};
}

void Valuation::add_need(Part& part, int item, Count least, Count most) const {
    part.needs.push_back({item, instance_.items[item].size, least, most, items_[item], instance_.items[item].slant});
    part.slack = part.slack - items_[item] * least * (1 - dual_margin);
}

void Valuation::add_source(Part& part, int bin, Count available) const {
    const Bin& stock = instance_.bins[bin];
    part.sources.push_back({bin, Room::of(instance_, bin), available, stock.price, bins_[bin]});
    const Worth premium = bins_[bin] - Worth{stock.price, stock.price};
    if (std::max(premium.material, premium.dual) > dual_margin * stock.price) {
        // No part uses more stock than it has pieces.
        Count pieces = 0;
        for (const Need& need : part.needs) {
            pieces += need.least + part.min_repeat;
        }
        part.slack = part.slack + premium * std::min(available, pieces);
    }
}

Part Valuation::whole() const {
    Part part;
    begin(part);
    for (int item = 0; item < std::ssize(instance_.items); ++item) {
        add_need(part, item, instance_.items[item].demand, instance_.items[item].most);
    }
    for (int bin = 0; bin < std::ssize(instance_.bins); ++bin) {
        add_source(part, bin, instance_.bins[bin].available);
    }
    return part;
}

void to_instance(const Part& part, Solution& runs) {
    for (Run& run : runs) {
        run.bin = part.sources[run.bin].bin;
        for (Entry& entry : run.layout) {
            entry.item = part.needs[entry.item].item;
        }
    }
}

}  // namespace cutplan::solver
