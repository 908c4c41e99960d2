#include "core/schedule/base/run.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace cutplan::schedule {
namespace {

/// What patterns usually come to where there is a choice of pieces.
constexpr double expected_waste = 0.02;
constexpr double expected_patterns_for_an_item = 0.8;

void sort_portions(const Instance& instance, std::vector<Portion>& portions) {
    const auto by_item = [&](const Portion& a, const Portion& b) {
        return instance.lines[a.line].item < instance.lines[b.line].item;
    };
    if (!std::is_sorted(portions.begin(), portions.end(), by_item)) {
        std::stable_sort(portions.begin(), portions.end(), by_item);
    }
    std::size_t kept = 0;
    for (const Portion& portion : portions) {
        if (kept > 0 && portions[kept - 1].line == portion.line) {
            portions[kept - 1].quantity += portion.quantity;
        } else {
            portions[kept++] = portion;
        }
    }
    portions.resize(kept);
}

/// Fills in what follows from the lines alone, and a layout whose counts are the pieces over all repeats.
Run run_of(const Instance& instance, std::vector<Portion> portions) {
    sort_portions(instance, portions);
    Run run{.material = instance.lines[portions.front().line].material};
    run.portions = std::move(portions);
    run.rank = std::numeric_limits<int>::max();
    run.layout.reserve(run.portions.size());
    run.finishes.reserve(run.portions.size());
    for (const Portion& portion : run.portions) {
        const LineFacts& line = instance.lines[portion.line];
        const OrderFacts& order = instance.orders[line.order];
        if (run.layout.empty() || run.layout.back().item != line.item) {
            run.layout.push_back({line.item, instance.items[line.item].stack, 0});
        }
        run.layout.back().count += portion.quantity;
        run.level = std::max(run.level, order.level);
        run.rank = std::min(run.rank, order.rank);
        run.due = std::min(run.due, order.due);
        run.not_before = std::max(run.not_before, order.not_before);
    }
    return run;
}

std::pair<Run, Run> split_sketch(const Instance& instance, const Run& sketch, Count repeat) {
    const auto length_of_one = [&](const Portion& portion) {
        return static_cast<double>(instance.lines[portion.line].source->length.nm());
    };
    double quota = 0;
    for (const Portion& portion : sketch.portions) {
        quota += length_of_one(portion) * static_cast<double>(portion.quantity);
    }
    quota *= static_cast<double>(repeat) / static_cast<double>(sketch.repeat);
    std::vector<Portion> first;
    std::vector<Portion> second;
    for (const Portion& portion : sketch.portions) {
        const Count taken = std::clamp<Count>(std::llround(quota / length_of_one(portion)), 0, portion.quantity);
        quota = taken < portion.quantity ? 0 : quota - length_of_one(portion) * static_cast<double>(taken);
        if (taken > 0) {
            first.push_back({portion.line, taken});
        }
        if (taken < portion.quantity) {
            second.push_back({portion.line, portion.quantity - taken});
        }
    }
    if (first.empty() || second.empty()) {
        return {Run{}, sketch};
    }
    std::pair parts{make_sketch(instance, std::move(first)), make_sketch(instance, std::move(second))};
    parts.first.pattern = parts.second.pattern = sketch.pattern;
    return parts;
}

}  // namespace

bool more_urgent(const Run& a, const Run& b) {
    return std::tuple{-a.level, a.due, a.rank} < std::tuple{-b.level, b.due, b.rank};
}

std::uint64_t pattern_number(int stock, std::span<const Entry> layout, const Row& row) {
    std::uint64_t number = Random::mix(static_cast<std::uint64_t>(stock) + 2);
    for (const Entry& entry : layout) {
        number = Random::mix(Random::mix(number + entry.item) + entry.count);
    }
    for (const Lay& lay : row) {
        number = Random::mix(Random::mix(Random::mix(number + lay.item) + lay.way) + lay.count);
    }
    return number;
}

Run make_run(const Instance& instance, int stock, Count repeat, std::vector<Portion> portions, Row row) {
    Run run = run_of(instance, std::move(portions));
    run.row = std::move(row);
    run.stock = stock;
    run.repeat = repeat;
    auto portion = run.portions.begin();
    for (Entry& entry : run.layout) {
        const Count all = std::exchange(entry.count, entry.count / repeat);
        for (Count given = 0; given < all; ++portion) {
            given += portion->quantity;
            const Count stock_pieces = (given - 1) / entry.count + 1;
            run.finishes.push_back({instance.lines[portion->line].order, static_cast<double>(stock_pieces)});
        }
        run.pieces += static_cast<double>(entry.count);
        run.total += instance.items[entry.item].length * entry.count;
    }
    run.pattern = pattern_number(stock, run.layout, run.row);
    return run;
}

Run make_sketch(const Instance& instance, std::vector<Portion> portions) {
    Run run = run_of(instance, std::move(portions));
    run.pattern = Random::mix(pattern_number(none, run.layout, {}) + run.portions.front().line);
    const auto stock = static_cast<double>(instance.stock[instance.materials[run.material].usual_stock].length.nm());
    double stock_pieces = 0;
    for (Entry& entry : run.layout) {
        const double share = static_cast<double>(instance.items[entry.item].least_length.nm()) / stock;
        stock_pieces += std::min(1.0, share * (1 + expected_waste)) * static_cast<double>(entry.count);
        run.pieces += static_cast<double>(std::exchange(entry.count, 0));
    }
    run.repeat = std::max<Count>(1, std::llround(stock_pieces));
    const auto repeat = static_cast<double>(run.repeat);
    const double patterns =
        std::clamp(expected_patterns_for_an_item * static_cast<double>(run.layout.size()), 1.0, repeat);
    run.pieces /= repeat;
    run.inner_changeovers = (patterns - 1) / repeat;
    for (const Portion& portion : run.portions) {
        const int order = instance.lines[portion.line].order;
        if (run.finishes.empty() || run.finishes.back().order != order) {
            run.finishes.push_back({order, repeat});
        }
    }
    return run;
}

std::pair<Run, Run> split_run(const Instance& instance, const Run& run, Count repeat) {
    if (run.is_sketch()) {
        return split_sketch(instance, run, repeat);
    }
    std::vector<Portion> first;
    std::vector<Portion> second;
    auto portion = run.portions.begin();
    for (const Entry& entry : run.layout) {
        Count quota = entry.count * repeat;
        for (; portion != run.portions.end() && instance.lines[portion->line].item == entry.item; ++portion) {
            const Count taken = std::min(quota, portion->quantity);
            quota -= taken;
            if (taken > 0) {
                first.push_back({portion->line, taken});
            }
            if (taken < portion->quantity) {
                second.push_back({portion->line, portion->quantity - taken});
            }
        }
    }
    return {make_run(instance, run.stock, repeat, std::move(first), run.row),
            make_run(instance, run.stock, run.repeat - repeat, std::move(second), run.row)};
}

Run join_runs(const Instance& instance, const Run& a, const Run& b) {
    std::vector<Portion> portions = a.portions;
    portions.insert(portions.end(), b.portions.begin(), b.portions.end());
    std::sort(portions.begin(), portions.end(), [&](const Portion& x, const Portion& y) {
        return std::pair{instance.order_of(x.line).rank, x.line} < std::pair{instance.order_of(y.line).rank, y.line};
    });
    if (!a.is_sketch()) {
        return make_run(instance, a.stock, a.repeat + b.repeat, std::move(portions), a.row);
    }
    Run whole = make_sketch(instance, std::move(portions));
    whole.pattern = a.pattern;
    return whole;
}

std::vector<Cut> cuts_of(const Instance& instance, const Run& run) {
    std::vector<Cut> cuts;
    for (const Lay& lay : run.row) {
        const ItemFacts& item = instance.items[lay.item];
        cuts.push_back({item.length, lay.count, {}, item.ways[lay.way].ends, item.shape.depth});
    }
    for (std::size_t place = 0; place < run.layout.size() && run.row.empty(); ++place) {
        cuts.push_back({instance.items[run.layout[place].item].length, run.layout[place].count});
    }
    return cuts;
}

std::optional<Length> allowed_rest(const Instance& instance, const MachineFacts& machine, Length stock,
                                   std::span<const Entry> layout, const Row& row) {
    const Machine& limits = machine.limits;
    Length total;
    Count pieces = 0;
    Count lengths = 0;
    int stack = none;
    for (const Entry& entry : layout) {
        total += instance.items[entry.item].length * entry.count;
        pieces += entry.count;
        lengths += std::exchange(stack, entry.stack) == entry.stack ? 0 : 1;
    }
    std::optional<Length> rest;
    if (!row.empty()) {
        rest = rest_after(instance, machine, stock, row);
    } else if (limits.fits(stock, total, pieces)) {
        rest = limits.rest(stock, total, pieces);
    }
    const bool allowed =
        rest && *rest <= limits.max_waste.value_or(*rest) && pieces <= limits.max_pieces.value_or(unlimited) &&
        lengths <= limits.max_distinct.value_or(unlimited) && std::ssize(row) <= limits.max_cuts.value_or(unlimited);
    return allowed ? rest : std::nullopt;
}

bool may_cut(const Instance& instance, int machine, const Run& run) {
    const auto reaches = [&](const Portion& portion) {
        return instance.reaches[instance.lines[portion.line].reach][machine] != 0;
    };
    return std::all_of(run.portions.begin(), run.portions.end(), reaches) &&
           (run.is_sketch() ||
            allowed_rest(instance, instance.machines[machine], instance.stock[run.stock].length, run.layout, run.row));
}

Price net_price(const StockFacts& stock, const Machine& limits, Length rest) {
    if (!limits.is_remnant(rest)) {
        return stock.price;
    }
    const double kept = static_cast<double>(rest.nm()) / static_cast<double>(stock.length.nm());
    return stock.price * (1 - limits.remnant_value.approximate() * kept);
}

void RunStore::sweep(std::size_t since, std::initializer_list<const Sequences*> in_use) {
    std::vector<const Run*> used;
    for (const Sequences* sequences : in_use) {
        for (const Sequence& sequence : *sequences) {
            used.insert(used.end(), sequence.begin(), sequence.end());
        }
    }
    std::sort(used.begin(), used.end(), std::less{});
    const auto unused = [&](const std::unique_ptr<const Run>& run) {
        return !std::binary_search(used.begin(), used.end(), run.get(), std::less{});
    };
    runs_.erase(std::remove_if(runs_.begin() + static_cast<std::ptrdiff_t>(since), runs_.end(), unused), runs_.end());
}

Ledger::Ledger(const Instance& instance, const Sequences& sequences) : made(instance.lines.size()) {
    for (const StockFacts& stock : instance.stock) {
        left.push_back(stock.available);
    }
    for (const Sequence& sequence : sequences) {
        for (const Run* run : sequence) {
            add(*run);
        }
    }
}

void Ledger::book(const Run& run, Count sign) {
    if (run.is_sketch()) {
        return;
    }
    left[run.stock] -= sign * run.repeat;
    for (const Portion& portion : run.portions) {
        made[portion.line] += sign * portion.quantity;
    }
}

}  // namespace cutplan::schedule
