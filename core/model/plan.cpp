#include "core/model/plan.hpp"

#include <array>
#include <cmath>
#include <map>

namespace cutplan {
namespace {

constexpr std::array<std::string_view, 4> reason_names{"out_of_stock", "too_long", "machine_limits", "no_machine"};
constexpr std::array<std::string_view, 4> method_names{"search", "prpgd", "prpgd1", "prpgd2"};

}  // namespace

std::string_view reason_name(Reason reason) {
    return reason_names.at(static_cast<std::size_t>(reason));
}

std::string_view method_name(Method method) {
    return method_names.at(static_cast<std::size_t>(method));
}

std::optional<Method> parse_method(std::string_view name) {
    const auto* found = std::find(method_names.begin(), method_names.end(), name);
    if (found == method_names.end()) {
        return std::nullopt;
    }
    return static_cast<Method>(found - method_names.begin());
}

Count open_stacks(const std::vector<Pattern>& patterns) {
    std::map<Length, std::pair<std::size_t, std::size_t>> first_and_last;
    for (std::size_t place = 0; place < patterns.size(); ++place) {
        for (const Cut& cut : patterns[place].cuts) {
            first_and_last.try_emplace(cut.length, place, place).first->second.second = place;
        }
    }
    std::vector<Count> change(patterns.size() + 1);
    for (const auto& [length, span] : first_and_last) {
        ++change[span.first];
        --change[span.second + 1];
    }
    Count open = 0;
    Count most = 0;
    for (const Count step : change) {
        open += step;
        most = std::max(most, open);
    }
    return most;
}

double waste_percent(const std::vector<Pattern>& patterns, const Machine& machine) {
    Wide stock = 0;
    Wide kept = 0;
    for (const Pattern& pattern : patterns) {
        Length useful = machine.is_remnant(pattern.rest) ? pattern.rest : Length{};
        for (const Cut& cut : pattern.cuts) {
            useful += cut.length * cut.count;
        }
        stock += Wide{pattern.stock_length.nm()} * pattern.repeat;
        kept += Wide{useful.nm()} * pattern.repeat;
    }
    return stock == 0 ? 0 : std::round(1e4 * static_cast<double>(stock - kept) / static_cast<double>(stock)) / 100;
}

}  // namespace cutplan
