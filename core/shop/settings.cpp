#include "core/shop/settings.hpp"

#include "core/model/length_text.hpp"

namespace cutplan {

bool MachineSettings::cuts(std::string_view material) const {
    return std::any_of(materials.begin(), materials.end(), [&](std::string_view name) {
        return name.ends_with('*') ? material.starts_with(name.substr(0, name.size() - 1)) : material == name;
    });
}

const MachineSettings* ShopSettings::machine(std::string_view id) const {
    const auto found =
        std::find_if(machines.begin(), machines.end(), [&](const MachineSettings& each) { return each.id == id; });
    return found == machines.end() ? nullptr : &*found;
}

std::vector<Stock> ShopSettings::standard_stock(std::string_view material) const {
    std::vector<Stock> found;
    for (const StandardStock& entry : stock) {
        if (entry.material != material) {
            continue;
        }
        const std::string id = entry.id.empty() ? "standard-" + decimal_text(entry.length, unit) : entry.id;
        if (std::none_of(found.begin(), found.end(), [&](const Stock& other) { return other.id == id; })) {
            found.push_back({id, entry.length, std::nullopt, entry.cost.value_or(Cost::of_length(entry.length, unit))});
        }
    }
    return found;
}

}  // namespace cutplan
