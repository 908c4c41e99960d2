#include "core/solver/reduction.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <string_view>
#include <utility>

#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

bool is_on_hand(const Stock& stock, const Machine& machine) {
    return stock.quantity.value_or(unlimited) >= machine.min_repeat;
}

/// The lines that some stock can hold, grouped by falling length.
std::vector<std::vector<std::size_t>> group_lines(const Problem& problem) {
    Length longest;
    for (const Stock& stock : problem.stock) {
        if (is_on_hand(stock, problem.machine)) {
            longest = std::max(longest, problem.machine.usable(stock.length));
        }
    }
    std::map<Length, std::vector<std::size_t>, std::greater<>> by_length;
    for (std::size_t place = 0; place < problem.lines.size(); ++place) {
        if (problem.lines[place].length <= longest && problem.lines[place].quantity > 0) {
            by_length[problem.lines[place].length].push_back(place);
        }
    }
    std::vector<std::vector<std::size_t>> groups;
    for (auto& [length, places] : by_length) {
        std::stable_sort(places.begin(), places.end(), [&](std::size_t a, std::size_t b) {
            return problem.lines[a].urgency > problem.lines[b].urgency;
        });
        groups.push_back(std::move(places));
    }
    return groups;
}

Item make_item(const Problem& problem, const std::vector<std::size_t>& places, std::int64_t step) {
    Item item{.size = (problem.lines[places.front()].length + problem.machine.kerf).nm() / step};
    for (const std::size_t place : places) {
        item.demand += problem.lines[place].quantity;
        item.tolerance += problem.lines[place].quantity - problem.least_for(problem.lines[place]);
        item.most = std::min(unlimited, item.most + problem.most_for(problem.lines[place]));
    }
    return item;
}

Bin make_bin(const Stock& stock, const Machine& machine, std::int64_t step) {
    const Length usable = machine.usable(stock.length);
    Bin bin{.capacity = (usable + machine.kerf).nm() / step, .available = stock.quantity.value_or(unlimited)};
    if (machine.max_waste && usable > *machine.max_waste) {
        bin.min_fill = ((usable - *machine.max_waste).nm() + step - 1) / step;
    }
    if (machine.min_remnant) {
        const Length spare = usable - std::max(*machine.min_remnant, Length::from_nm(1));
        bin.remnant_fill = spare > Length{} ? spare.nm() / step : 0;
    }
    return bin;
}

void set_credit(Bin& bin, const Stock& stock, const Machine& machine, std::int64_t step) {
    if (bin.remnant_fill > 0) {
        const double rate = machine.remnant_value.approximate() * bin.price / static_cast<double>(stock.length.nm());
        // A little less, so that rounding never speaks for one more remnant.
        bin.whole_credit =
            static_cast<float>(rate * static_cast<double>(machine.usable(stock.length).nm()) * (1 - 1e-6));
        bin.step_credit = static_cast<float>(rate * static_cast<double>(step));
    }
}

Wide common_divisor(Wide a, Wide b) {
    while (b != 0) {
        a = std::exchange(b, a % b);
    }
    return a;
}

void add_bins(const Problem& problem, std::int64_t step, Reduction& reduction) {
    Instance& instance = reduction.instance;
    Wide cost_step = 0;
    for (std::size_t place = 0; place < problem.stock.size(); ++place) {
        const Stock& stock = problem.stock[place];
        const Bin bin = make_bin(stock, problem.machine, step);
        if (is_on_hand(stock, problem.machine) && bin.capacity >= instance.items.back().size) {
            instance.bins.push_back(bin);
            reduction.stock_of_bin.push_back(place);
            cost_step = common_divisor(cost_step, stock.cost.billionths());
        }
    }
    cost_step = std::max<Wide>(cost_step, 1);
    reduction.price_step = Cost::from_billionths(cost_step);
    for (std::size_t bin = 0; bin < instance.bins.size(); ++bin) {
        const Wide steps = problem.stock[reduction.stock_of_bin[bin]].cost.billionths() / cost_step;
        instance.bins[bin].price = static_cast<Price>(steps);
        set_credit(instance.bins[bin], problem.stock[reduction.stock_of_bin[bin]], problem.machine, step);
    }
    instance.setup_price = static_cast<Price>(problem.machine.setup_cost.billionths()) / static_cast<Price>(cost_step);
}

Solution read_start(const Problem& problem, const Reduction& reduction) {
    std::map<std::string_view, int> bins;
    for (const std::size_t place : reduction.stock_of_bin) {
        bins.emplace(problem.stock[place].id, static_cast<int>(bins.size()));
    }
    std::map<Length, int> items;
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        items.emplace(problem.lines[places.front()].length, static_cast<int>(items.size()));
    }
    Solution start;
    for (const StartPattern& pattern : problem.start) {
        if (!bins.contains(pattern.stock)) {
            return {};
        }
        Run run{.bin = bins[pattern.stock], .repeat = pattern.repeat};
        std::map<int, Count> counts;
        Wide fill = 0;
        for (const StartCut& cut : pattern.cuts) {
            if (!items.contains(cut.length) || cut.count <= 0) {
                return {};
            }
            counts[items[cut.length]] += cut.count;
            fill += Wide{reduction.instance.items[items[cut.length]].size} * cut.count;
        }
        if (fill > reduction.instance.bins[run.bin].capacity) {
            return {};
        }
        for (const auto& [item, count] : counts) {
            run.layout.push_back({item, count});
        }
        start.push_back(std::move(run));
    }
    merge_equal_runs(start);
    return is_valid(reduction.instance, start) ? start : Solution{};
}

}  // namespace

Reduction reduce(const Problem& problem) {
    Reduction reduction{.lines_of_item = group_lines(problem)};
    const Machine& machine = problem.machine;
    std::int64_t step = 0;
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        step = std::gcd(step, (problem.lines[places.front()].length + machine.kerf).nm());
    }
    if (step == 0) {
        return reduction;
    }
    Instance& instance = reduction.instance;
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        instance.items.push_back(make_item(problem, places, step));
    }
    add_bins(problem, step, reduction);
    instance.limits.max_pieces = machine.max_pieces.value_or(unlimited);
    if (machine.max_open_stacks && *machine.max_open_stacks < std::ssize(instance.items)) {
        instance.max_open_stacks = *machine.max_open_stacks;
    }
    // Every length of a pattern is an open stack while it runs.
    instance.limits.max_distinct = std::min(machine.max_distinct.value_or(unlimited), instance.max_open_stacks);
    instance.min_repeat = std::max<Count>(1, machine.min_repeat);
    instance.kerf = static_cast<double>(machine.kerf.nm()) / static_cast<double>(step);
    reduction.start = read_start(problem, reduction);
    return reduction;
}

}  // namespace cutplan::solver
