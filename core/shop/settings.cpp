#include "core/shop/settings.hpp"

#include "core/model/length_text.hpp"

namespace cutplan {

BookMachine book_machine(const MachineSettings& machine) {
    return {machine.id, machine.materials, machine.limits, machine.times, machine.calendar};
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
            found.push_back({id, entry.length, std::nullopt, entry.cost.value_or(Cost::of_length(entry.length, unit)),
                             entry.profile});
        }
    }
    return found;
}

}  // namespace cutplan
