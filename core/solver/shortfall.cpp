#include "core/solver/shortfall.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <string_view>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/remedy.hpp"

namespace cutplan::solver {
namespace {

/// The longest usable length among all stock, among the stock that a plan leaves, and among the stock that it leaves
/// often enough for `min_repeat`.
struct Reach {
    Length any;
    Length left;
    Length repeatable;
    /// What the plan leaves, the longest first.
    std::vector<Stock> stock;
};

Reach reach_after(const Problem& problem, const std::vector<Pattern>& patterns) {
    std::map<std::string_view, Count> used;
    for (const Pattern& pattern : patterns) {
        used[pattern.stock] += pattern.repeat;
    }
    Reach reach;
    for (const Stock& stock : problem.stock) {
        const Length usable = problem.machine.usable(stock.length);
        const Count left = stock.quantity.value_or(unlimited) - used[stock.id];
        reach.any = std::max(reach.any, usable);
        reach.left = std::max(reach.left, left > 0 ? usable : Length{});
        reach.repeatable = std::max(reach.repeatable, left >= problem.machine.min_repeat ? usable : Length{});
        if (left > 0) {
            reach.stock.push_back({.length = stock.length, .quantity = left});
        }
    }
    std::ranges::stable_sort(reach.stock, std::greater<>{}, &Stock::length);
    return reach;
}

std::string binding_limits(const Problem& problem) {
    const Machine& machine = problem.machine;
    std::string names;
    const auto add = [&names](const std::string& name) { names += (names.empty() ? "" : ", ") + name; };
    if (machine.max_waste) {
        add("max_waste " + readable_text(*machine.max_waste, problem.unit));
    }
    if (machine.min_repeat > 1) {
        add("min_repeat " + std::to_string(machine.min_repeat));
    }
    for (const auto& [name, limit] :
         {std::pair{"max_pieces ", machine.max_pieces}, std::pair{"max_distinct ", machine.max_distinct},
          std::pair{"max_open_stacks ", machine.max_open_stacks}}) {
        if (limit) {
            add(name + std::to_string(*limit));
        }
    }
    return names;
}

std::pair<Reason, std::string> cause(const Problem& problem, const Reach& reach, const Line& line, const Shape& shape,
                                     Count missing) {
    const Length length = line.length;
    const Machine& machine = problem.machine;
    const std::string piece = readable_text(length, problem.unit);
    if (!machine.can_cut(line.ends)) {
        return {Reason::machine_limits, "an end of " + piece + " is steeper than max_angle " +
                                            decimal_text(machine.max_angle.value_or(Angle{})) +
                                            "; it can be cut with max_angle " + decimal_text(line.ends.steepest())};
    }
    if (problem.stock.empty()) {
        return {Reason::out_of_stock, "there is no stock to cut " + piece + " from"};
    }
    if (length > reach.any) {
        const std::string longest = readable_text(reach.any, problem.unit);
        const bool trimmed = machine.trim_start + machine.trim_end > Length{};
        return {Reason::too_long, piece + " is longer than the " +
                                      (trimmed ? longest + " left after trims" : "longest stock, " + longest)};
    }
    const std::string needed = readable_text(length + machine.trim_start + machine.trim_end, problem.unit);
    if (length > reach.left) {
        return {Reason::out_of_stock, "no stock is left for " + piece + "; add stock of at least " + needed};
    }
    if (length > reach.repeatable) {
        return {Reason::out_of_stock, "too little stock is left to run a pattern with " + piece + " " +
                                          std::to_string(machine.min_repeat) +
                                          " times (min_repeat); add stock of at least " + needed};
    }
    std::string message =
        "no pattern for the remaining pieces of " + piece + " was found within " + binding_limits(problem);
    const std::string remedies = remedies_for(problem, reach.stock, line, shape, missing);
    message += remedies.empty() ? "; add stock or lines, or search longer" : "; they can be cut with " + remedies;
    if (missing < line.quantity && line.quantity - missing < problem.least_for(line)) {
        message +=
            "; a shortfall of " + std::to_string(divide_up(100 * missing, line.quantity)) + "% would do without them";
    }
    return {Reason::machine_limits, message};
}

}  // namespace

std::vector<Unplanned> explain_shortfall(const Problem& problem, const std::vector<Pattern>& patterns,
                                         const std::vector<Count>& missing) {
    const Reach reach = reach_after(problem, patterns);
    const std::vector<Shape> shapes = shapes_of(problem);
    std::vector<Unplanned> unplanned;
    for (std::size_t place = 0; place < problem.lines.size(); ++place) {
        if (missing[place] > 0) {
            const Line& line = problem.lines[place];
            auto [reason, message] = cause(problem, reach, line, shapes[place], missing[place]);
            unplanned.push_back({line.id, line.order, missing[place], reason, std::move(message)});
        }
    }
    return unplanned;
}

}  // namespace cutplan::solver
