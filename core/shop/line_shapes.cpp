#include "core/shop/line_shapes.hpp"

#include "core/shop/supply.hpp"

namespace cutplan {

Profile LineShapes::profile_for(const OrderLine& line) {
    if (line.ends.square()) {
        return {};
    }
    const auto [known, is_new] = by_material_.try_emplace(line.material);
    if (is_new) {
        const auto of_material = [&](const auto& entry) { return entry.first.material == line.material; };
        const std::map<StockKey, StockRecord>& before = shop_.state().stock;
        const auto first = before.lower_bound({line.material, ""});
        std::map<StockKey, StockRecord> counted{shop_.changes().stock.begin(), shop_.changes().stock.end()};
        counted.insert(first, std::find_if_not(first, before.end(), of_material));
        known->second = supply_of(shop_.settings(), counted, line.material).profile;
    }
    return line.profile.over(known->second);
}

}  // namespace cutplan
