#include "core/model/plan.hpp"

#include <array>
#include <cmath>
#include <map>

#include "core/model/shape.hpp"

namespace cutplan {
namespace {

constexpr std::array<std::string_view, 4> reason_names{"out_of_stock", "too_long", "machine_limits", "no_machine"};
constexpr std::array<std::string_view, 4> method_names{"search", "prpgd", "prpgd1", "prpgd2"};

}  // namespace

bool is_slanted(const Pattern& pattern) {
    return std::any_of(pattern.cuts.begin(), pattern.cuts.end(), [](const Cut& cut) { return !cut.ends.square(); });
}

std::optional<Length> rest_after(const std::vector<Cut>& cuts, Length stock_length, const Machine& machine) {
    Wide spare = machine.usable(stock_length).nm();
    Face last;
    for (const Cut& cut : cuts) {
        const Face start = start_face(cut.ends, cut.depth, machine.kerf);
        const Face end = end_face(cut.ends, cut.depth, machine.kerf);
        spare -= &cut == &cuts.front() ? 0 : joint(last, start).nm();
        spare -= Wide{cut.length.nm()} * cut.count + Wide{joint(end, start).nm()} * (cut.count - 1);
        last = end;
    }
    if (spare < 0) {
        return std::nullopt;
    }
    return std::max(Length{}, Length::from_nm(static_cast<std::int64_t>(spare)) - last.blade);
}

Length product_length(const Pattern& pattern) {
    Length product;
    for (const Cut& cut : pattern.cuts) {
        product += mean_length({cut.length, cut.ends}, cut.depth) * cut.count;
    }
    return product;
}

PatternKey key_of(const Pattern& pattern) {
    PatternKey key{.stock = pattern.stock};
    const bool slanted = is_slanted(pattern);
    for (const Cut& cut : pattern.cuts) {
        key.pieces[cut.length] += cut.count;
        if (!slanted) {
            continue;
        }
        if (key.row.empty() || key.row.back() != Placed{cut.length, key.row.back().count, cut.ends, cut.depth}) {
            key.row.push_back({cut.length, 0, cut.ends, cut.depth});
        }
        key.row.back().count += cut.count;
    }
    return key;
}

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
        const Length useful = product_length(pattern) + (machine.is_remnant(pattern.rest) ? pattern.rest : Length{});
        stock += Wide{pattern.stock_length.nm()} * pattern.repeat;
        kept += Wide{useful.nm()} * pattern.repeat;
    }
    return stock == 0 ? 0 : std::round(1e4 * static_cast<double>(stock - kept) / static_cast<double>(stock)) / 100;
}

}  // namespace cutplan
