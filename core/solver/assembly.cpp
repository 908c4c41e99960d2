#include "core/solver/assembly.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>

#include "core/model/check.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/least_stock/lp/bounds.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/sequence/cutting_order.hpp"
#include "core/solver/sequence/knives.hpp"
#include "core/solver/shortfall.hpp"

namespace cutplan::solver {
namespace {

/// Hands out the pieces of each length in the order that they are cut: first what the lines ask for, then surplus.
class PieceDealer {
public:
    PieceDealer(const Problem& problem, const Reduction& reduction, std::vector<Count> made)
        : problem_{problem},
          reduction_{reduction},
          due_(problem.lines.size()),
          given_(problem.lines.size()),
          turn_(reduction.lines_of_item.size()) {
        // Where pieces are short, every line gets its least before any gets more.
        for (std::size_t item = 0; item < made.size(); ++item) {
            for (const bool least_only : {true, false}) {
                for (const std::size_t place : reduction.lines_of_item[item]) {
                    const Line& line = problem.lines[place];
                    const Count wanted = least_only ? problem.least_for(line) : line.quantity;
                    const Count more = std::min(made[item], wanted - due_[place]);
                    due_[place] += more;
                    made[item] -= more;
                }
            }
        }
    }

    std::vector<Share> deal(int item, Count pieces, const Ends& lying) {
        const std::vector<std::size_t>& places = reduction_.lines_of_item[item];
        std::vector<Share> shares;
        // Surplus starts at the last line, so that it joins the share that this line has just had.
        for (std::size_t& turn = turn_[item]; pieces > 0 && turn < 2 * places.size();) {
            const bool is_surplus = turn >= places.size();
            const std::size_t place = places[is_surplus ? 2 * places.size() - 1 - turn : turn];
            const Line& line = problem_.lines[place];
            const Count room = (is_surplus ? problem_.most_for(line) : due_[place]) - given_[place];
            const Count taken = std::min(pieces, room);
            turn += taken == room ? 1 : 0;
            if (taken > 0) {
                add(shares, line, taken, is_surplus);
                shares.back().turned = turn_to_lie(reduction_.shapes[place], lying).value_or(Turn::none);
                given_[place] += taken;
                pieces -= taken;
            }
        }
        return shares;
    }

    [[nodiscard]] std::vector<Count> missing() const {
        std::vector<Count> counts(given_.size());
        for (std::size_t place = 0; place < counts.size(); ++place) {
            counts[place] = problem_.lines[place].quantity - given_[place];
        }
        return counts;
    }

private:
    static void add(std::vector<Share>& shares, const Line& line, Count pieces, bool is_surplus) {
        if (shares.empty() || shares.back().line != line.id || shares.back().order != line.order) {
            shares.push_back({.line = line.id, .order = line.order, .label = line.label});
        }
        shares.back().quantity += pieces;
        shares.back().surplus += is_surplus ? pieces : 0;
    }

    const Problem& problem_;
    const Reduction& reduction_;
    std::vector<Count> due_;
    std::vector<Count> given_;
    std::vector<std::size_t> turn_;
};

/// What each urgency asks for, the most urgent first.
std::vector<Layout> demand_by_urgency(const Problem& problem, const Reduction& reduction) {
    std::map<int, Layout, std::greater<>> tiers;
    for (int item = 0; item < std::ssize(reduction.lines_of_item); ++item) {
        for (const std::size_t place : reduction.lines_of_item[item]) {
            tiers[problem.lines[place].urgency].push_back({item, problem.lines[place].quantity});
        }
    }
    std::vector<Layout> demands;
    demands.reserve(tiers.size());
    for (auto& [urgency, demand] : tiers) {
        demands.push_back(std::move(demand));
    }
    return demands;
}

/// Pieces of one item in a row, all lying in one way.
struct Lying {
    int item = 0;
    Ends ends{};
    Count count = 0;
};

std::vector<Lying> nested_row(const Instance& instance, Run run) {
    Nester& nester = Nester::emptied();
    for (const Entry& entry : run.layout) {
        nester.add(instance.items[entry.item].slant, entry.count);
    }
    std::vector<Lying> row;
    for (const Nester::Place& place : nester.row(instance.bins[run.bin].capacity - fill_of(instance, run.layout))) {
        Entry& own = *std::ranges::find_if(run.layout, [&](const Entry& entry) {
            return entry.count > 0 && instance.items[entry.item].slant == place.slant;
        });
        --own.count;
        if (row.empty() || row.back().item != own.item || row.back().ends != place.way->ends) {
            row.push_back({own.item, place.way->ends});
        }
        ++row.back().count;
    }
    return row;
}

std::vector<Lying> row_of(const Reduction& reduction, const Run& run) {
    if (has_slants(reduction.instance)) {
        return nested_row(reduction.instance, run);
    }
    std::vector<Lying> row;
    for (const Entry& entry : run.layout) {
        row.push_back({entry.item, reduction.shapes[reduction.lines_of_item[entry.item].front()].ends, entry.count});
    }
    return row;
}

void add_shares(Cut& cut, const Cut& more) {
    cut.lines.insert(cut.lines.end(), more.lines.begin(), more.lines.end());
}

Pattern make_pattern(const Problem& problem, const Reduction& reduction, const Run& run, PieceDealer& dealer) {
    const Stock& stock = problem.stock[reduction.stock_of_bin[run.bin]];
    Pattern pattern{.stock = stock.id, .stock_length = stock.length, .repeat = run.repeat};
    for (const Lying& lying : row_of(reduction, run)) {
        const std::size_t place = reduction.lines_of_item[lying.item].front();
        Cut cut{problem.lines[place].length, lying.count, dealer.deal(lying.item, lying.count * run.repeat, lying.ends),
                lying.ends, reduction.shapes[place].depth};
        Cut* last = pattern.cuts.empty() ? nullptr : &pattern.cuts.back();
        if (last != nullptr && last->length == cut.length && last->ends == cut.ends && last->depth == cut.depth) {
            last->count += cut.count;
            add_shares(*last, cut);
        } else {
            pattern.cuts.push_back(std::move(cut));
        }
    }
    pattern.rest = rest_after(pattern.cuts, stock.length, problem.machine).value_or(Length{});
    return pattern;
}

/// Pieces that may turn differently are different items, and yet can lie alike.
void join_equal_patterns(std::vector<Pattern>& patterns) {
    std::map<PatternKey, Pattern*> first;
    for (Pattern& pattern : patterns) {
        if (const auto [found, is_new] = first.try_emplace(key_of(pattern), &pattern); !is_new) {
            found->second->repeat += std::exchange(pattern.repeat, 0);
            for (std::size_t place = 0; place < pattern.cuts.size(); ++place) {
                add_shares(found->second->cuts[place], pattern.cuts[place]);
            }
        }
    }
    std::erase_if(patterns, [](const Pattern& pattern) { return pattern.repeat == 0; });
}

/// For a plan that leaves demand uncut: what its pieces would cost with no waste on the best-priced stock.
Price material_price(const Instance& instance, const Solution& solution) {
    double rate = HUGE_VAL;
    for (const Bin& bin : instance.bins) {
        rate = std::min(rate, bin.price / static_cast<double>(bin.capacity));
    }
    const std::vector<Count> made = production(instance, solution);
    double size = 0;
    for (std::size_t index = 0; index < made.size(); ++index) {
        const Item& item = instance.items[index];
        size += static_cast<double>(item.size) * static_cast<double>(std::min(made[index], item.demand));
    }
    return size == 0 ? 0 : std::ceil(size * rate * (1 - 1e-9));
}

Cost cost_bound(const Problem& problem, const Reduction& reduction, const Solution& solution, Price bound,
                Cost stock_cost) {
    if (score_of(reduction.instance, solution).missing > 0) {
        bound = has_slants(reduction.instance) || reduction.is_exact ? material_price(reduction.instance, solution) : 0;
    } else if (!reduction.is_exact) {
        // Only the bound by sizes holds, with the least that each piece takes where it nests.
        Reduction nested = reduce(problem);
        Instance& instance = nested.instance;
        instance.limits = {};
        const Price least =
            next_stock_price(instance, cheapest_cover(instance, Remainder{instance}, quick_appraisal(instance)).price);
        return std::min(stock_cost, Cost::from_billionths(static_cast<Wide>(least) * nested.price_step.billionths()));
    }
    if (bound >= stock_price(reduction.instance, solution)) {
        return stock_cost;
    }
    return std::min(stock_cost, Cost::from_billionths(static_cast<Wide>(bound) * reduction.price_step.billionths()));
}

}  // namespace

Plan assemble(const Problem& problem, const Reduction& reduction, const Solution& solution, Price bound,
              Method method) {
    Solution sequence = cutting_order(reduction.instance, solution, demand_by_urgency(problem, reduction));
    arrange_for_knives(sequence);

    Plan plan{.unit = problem.unit, .machine = problem.machine};
    Summary& summary = plan.summary;
    PieceDealer dealer{problem, reduction, production(reduction.instance, sequence)};
    for (const Run& run : sequence) {
        plan.patterns.push_back(make_pattern(problem, reduction, run, dealer));
        summary.stock_used += run.repeat;
        summary.stock_cost += problem.stock[reduction.stock_of_bin[run.bin]].cost * run.repeat;
    }
    if (!reduction.slants.empty() || !reduction.is_exact) {
        join_equal_patterns(plan.patterns);
    }
    const std::vector<Count> missing = dealer.missing();
    std::vector<Unplanned> explained = explain_shortfall(problem, plan.patterns, missing);
    for (std::size_t place = 0, next = 0; place < missing.size(); ++place) {
        if (const Line& line = problem.lines[place]; missing[place] > 0) {
            const bool has_least = line.quantity - missing[place] >= problem.least_for(line);
            (has_least ? plan.under_delivered : plan.unplanned).push_back(std::move(explained[next++]));
        }
    }
    summary.cost_bound = cost_bound(problem, reduction, solution, bound, summary.stock_cost);
    summary.optimal =
        plan.unplanned.empty() && plan.under_delivered.empty() && summary.cost_bound == summary.stock_cost;
    summary.patterns = std::ssize(plan.patterns);
    summary.waste_percent = waste_percent(plan.patterns, problem.machine);
    summary.open_stacks = open_stacks(plan.patterns);
    summary.method = method;
    if (const auto flaw = check_plan(problem, plan)) {
        throw std::logic_error{"the planner made a faulty plan (" + *flaw + ")"};
    }
    return plan;
}

}  // namespace cutplan::solver
