#include "core/solver/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string_view>
#include <utility>

#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

/// In one pattern of a problem that has slanted ends; the search for their order goes as deep.
constexpr Count most_slanted_pieces = 1000;

bool is_on_hand(const Stock& stock, const Machine& machine) {
    return stock.quantity.value_or(unlimited) >= machine.min_repeat;
}

/// The lines that some stock can hold, grouped into equal pieces, by falling length.
std::vector<std::vector<std::size_t>> group_lines(const Problem& problem, const std::vector<Shape>& shapes) {
    Length longest;
    for (const Stock& stock : problem.stock) {
        if (is_on_hand(stock, problem.machine)) {
            longest = std::max(longest, problem.machine.usable(stock.length));
        }
    }
    std::map<std::pair<Length, Shape>, std::vector<std::size_t>, std::greater<>> by_piece;
    for (std::size_t place = 0; place < problem.lines.size(); ++place) {
        const Line& line = problem.lines[place];
        if (line.length <= longest && line.quantity > 0 && problem.machine.can_cut(line.ends)) {
            by_piece[{line.length, kind_of(shapes[place])}].push_back(place);
        }
    }
    std::vector<std::vector<std::size_t>> groups;
    for (auto& [piece, places] : by_piece) {
        std::stable_sort(places.begin(), places.end(), [&](std::size_t a, std::size_t b) {
            return problem.lines[a].urgency > problem.lines[b].urgency;
        });
        groups.push_back(std::move(places));
    }
    return groups;
}

Item make_item(const Problem& problem, const std::vector<std::size_t>& places, Size size) {
    Item item{.size = size};
    for (const std::size_t place : places) {
        item.demand += problem.lines[place].quantity;
        item.tolerance += problem.lines[place].quantity - problem.least_for(problem.lines[place]);
        item.most = std::min(unlimited, item.most + problem.most_for(problem.lines[place]));
    }
    return item;
}

/// How lengths become sizes.
struct Scale {
    std::int64_t step = 1;
    /// What a capacity has beyond the usable length.
    Length edges{};
    /// With slants, the rest is shorter than the sizes show: usually by no more than this length, and never by more
    /// than this part of the capacity.
    Length usual_wedges{};
    double wedge_part = 0;
};

Bin make_bin(const Stock& stock, const Machine& machine, const Scale& scale) {
    const Length usable = machine.usable(stock.length);
    Bin bin{.capacity = Size{(usable + scale.edges).nm() / scale.step},
            .available = stock.quantity.value_or(unlimited)};
    const auto wedges = static_cast<std::int64_t>(std::ceil(scale.wedge_part * static_cast<double>(bin.capacity)));
    if (const Length fill = usable - machine.max_waste.value_or(usable) - Length::from_nm(wedges); fill > Length{}) {
        bin.min_fill = Size{divide_up(fill.nm(), scale.step)};
    }
    if (machine.min_remnant) {
        const Length spare = usable - scale.usual_wedges - std::max(*machine.min_remnant, Length::from_nm(1));
        bin.remnant_fill = Size{std::max(spare, Length{}).nm() / scale.step};
    }
    return bin;
}

void set_credit(Bin& bin, const Stock& stock, const Machine& machine, const Scale& scale) {
    if (bin.remnant_fill > 0) {
        const double rate = machine.remnant_value.approximate() * bin.price / static_cast<double>(stock.length.nm());
        const Length whole = machine.usable(stock.length) - scale.usual_wedges;
        // A little less, so that rounding never speaks for one more remnant.
        bin.whole_credit = static_cast<float>(rate * static_cast<double>(whole.nm()) * (1 - 1e-6));
        bin.step_credit = static_cast<float>(rate * static_cast<double>(scale.step));
    }
}

Wide common_divisor(Wide a, Wide b) {
    while (b != 0) {
        a = std::exchange(b, a % b);
    }
    return a;
}

void add_bins(const Problem& problem, const Scale& scale, Reduction& reduction) {
    Instance& instance = reduction.instance;
    Wide cost_step = 0;
    for (std::size_t place = 0; place < problem.stock.size(); ++place) {
        const Stock& stock = problem.stock[place];
        const Bin bin = make_bin(stock, problem.machine, scale);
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
        set_credit(instance.bins[bin], problem.stock[reduction.stock_of_bin[bin]], problem.machine, scale);
    }
    instance.setup_price = static_cast<Price>(problem.machine.setup_cost.billionths()) / static_cast<Price>(cost_step);
}

Solution read_start(const Problem& problem, const Reduction& reduction) {
    std::map<std::string_view, int> bins;
    for (const std::size_t place : reduction.stock_of_bin) {
        bins.emplace(problem.stock[place].id, static_cast<int>(bins.size()));
    }
    std::map<Piece, int> items;
    for (int item = 0; item < std::ssize(reduction.lines_of_item); ++item) {
        const std::size_t place = reduction.lines_of_item[item].front();
        for (const Ends& way : ways_to_lie(reduction.shapes[place])) {
            items.emplace(Piece{problem.lines[place].length, way}, item);
        }
    }
    Solution start;
    for (const StartPattern& pattern : problem.start) {
        if (!bins.contains(pattern.stock)) {
            return {};
        }
        Run run{.bin = bins[pattern.stock], .repeat = pattern.repeat};
        std::map<int, Count> counts;
        WideSize fill = 0;
        for (const StartCut& cut : pattern.cuts) {
            const auto item = items.find({cut.length, cut.ends});
            if (item == items.end() || cut.count <= 0) {
                return {};
            }
            counts[item->second] += cut.count;
            fill += WideSize{reduction.instance.items[item->second].size} * cut.count;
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

Scale add_square_items(const Problem& problem, Reduction& reduction) {
    Scale scale{.step = 0, .edges = problem.machine.kerf};
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        const Ends& ends = problem.lines[places.front()].ends;
        scale.edges = std::max({scale.edges, blade(problem.machine.kerf, ends.start, ends.start_tilt),
                                blade(problem.machine.kerf, ends.end, ends.end_tilt)});
    }
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        scale.step = std::gcd(scale.step, (problem.lines[places.front()].length + scale.edges).nm());
    }
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        const Length length = problem.lines[places.front()].length + scale.edges;
        reduction.instance.items.push_back(make_item(problem, places, Size{length.nm() / scale.step}));
    }
    reduction.instance.kerf = static_cast<double>(scale.edges.nm()) / static_cast<double>(scale.step);
    return scale;
}

Scale add_slanted_items(const Problem& problem, Reduction& reduction) {
    std::map<Shape, std::size_t> numbers;
    std::vector<Shape> shapes;
    std::vector<Length> shortest;
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        const auto [number, is_new] = numbers.try_emplace(reduction.shapes[places.front()], shapes.size());
        if (is_new) {
            shapes.push_back(number->first);
            shortest.emplace_back();
        }
        shortest[number->second] = problem.lines[places.front()].length;
    }
    reduction.slants = make_slants(shapes, shortest, problem.machine);
    const auto slant_of = [&](const auto& places) {
        return reduction.slants[numbers[reduction.shapes[places.front()]]].get();
    };
    const auto size_of = [&](const auto& places) {
        return Size{problem.lines[places.front()].length.nm()} + slant_of(places)->share;
    };
    std::ranges::stable_sort(reduction.lines_of_item, std::greater<>{}, size_of);

    const Slant::Saw& saw = reduction.slants.front()->saw;
    Scale scale{.edges = Length::from_nm(saw.edges.units())};
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        Item& item = reduction.instance.items.emplace_back(make_item(problem, places, size_of(places)));
        item.slant = slant_of(places);
        const Size wedges = saw.widest_blade - item.slant->share;
        scale.usual_wedges = std::max(scale.usual_wedges, Length::from_nm(wedges.units()));
        scale.wedge_part =
            std::max(scale.wedge_part, std::min(static_cast<double>(wedges) / static_cast<double>(item.size), 2.0));
    }
    return scale;
}

/// The instance counts pieces where the problem counts lengths or cuts, which is stricter.
void limit_slanted_patterns(const Problem& problem, Reduction& reduction) {
    Instance& instance = reduction.instance;
    const Count fitting = std::min(largest_capacity(instance) / instance.items.back().size, instance.limits.max_pieces);
    const Count most = std::min(problem.machine.max_cuts.value_or(unlimited), most_slanted_pieces);
    instance.limits.max_pieces = std::min(instance.limits.max_pieces, has_slants(instance) ? most : unlimited);
    std::map<Length, int> first_of_length;
    for (const std::vector<std::size_t>& places : reduction.lines_of_item) {
        const auto item = static_cast<int>(instance.stack_of.size());
        instance.stack_of.push_back(
            first_of_length.try_emplace(problem.lines[places.front()].length, item).first->second);
    }
    if (first_of_length.size() == instance.items.size()) {
        instance.stack_of.clear();
    }
    reduction.is_exact = has_slants(instance) && fitting <= most &&
                         (instance.stack_of.empty() || is_endless(instance.limits.max_distinct));
}

}  // namespace

Reduction reduce(const Problem& problem, Nesting nesting) {
    Reduction reduction{.shapes = shapes_of(problem)};
    reduction.lines_of_item = group_lines(problem, reduction.shapes);
    if (reduction.lines_of_item.empty()) {
        return reduction;
    }
    const Machine& machine = problem.machine;
    const bool is_square = std::ranges::all_of(
        reduction.lines_of_item, [&](const auto& places) { return problem.lines[places.front()].ends.square(); });
    Instance& instance = reduction.instance;
    add_bins(problem,
             is_square || nesting == Nesting::none ? add_square_items(problem, reduction)
                                                   : add_slanted_items(problem, reduction),
             reduction);
    instance.limits.max_pieces = machine.max_pieces.value_or(unlimited);
    if (machine.max_open_stacks && *machine.max_open_stacks < std::ssize(instance.items)) {
        instance.max_open_stacks = *machine.max_open_stacks;
    }
    // Every length of a pattern is an open stack while it runs.
    instance.limits.max_distinct = std::min(machine.max_distinct.value_or(unlimited), instance.max_open_stacks);
    instance.min_repeat = std::max<Count>(1, machine.min_repeat);
    if (!is_square) {
        limit_slanted_patterns(problem, reduction);
    }
    reduction.start = read_start(problem, reduction);
    return reduction;
}

}  // namespace cutplan::solver
