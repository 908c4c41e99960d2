#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/schedule/base/row.hpp"

namespace cutplan::schedule {

/// Pieces of one line.
struct Portion {
    int line = 0;
    Count quantity = 0;
};

/// After how many of a run's stock pieces an order has all that it gets from it.
struct Finish {
    int order = 0;
    double stock_pieces = 0;
};

/// A pattern cut so many times in a row, and whose pieces those are. It never changes once it is made.
///
/// A *sketch* is a run that has no pattern yet. It stands for pieces that are to be cut together, with an estimate of
/// what that takes, so that they can be given a place first and patterns that suit the place afterwards.
struct Run {
    int material = 0;
    /// `none` for a sketch.
    int stock = none;
    Count repeat = 0;
    /// By rising item. In a sketch the counts are 0.
    std::vector<Entry> layout{};
    /// By rising item, and within an item in the order that the pieces come off.
    std::vector<Portion> portions{};
    Row row{};

    /// Equal for runs of one pattern, and for the parts of one sketch.
    std::uint64_t pattern = 0;
    /// For each stock piece.
    double pieces = 0;
    double inner_changeovers = 0;
    Length total{};
    std::vector<Finish> finishes{};
    /// Of its most urgent order.
    int level = 0;
    int rank = 0;
    Time due = never;
    /// The latest among its orders.
    Time not_before{};

    [[nodiscard]] bool is_sketch() const { return stock == none; }
    [[nodiscard]] Time time_for_each(const MachineFacts& machine) const {
        return machine.load + machine.cut * pieces + machine.changeover * inner_changeovers;
    }
    [[nodiscard]] Time time_on(const MachineFacts& machine) const {
        return time_for_each(machine) * static_cast<double>(repeat);
    }
    [[nodiscard]] Length rest_on(const Instance& instance, const MachineFacts& machine) const {
        const Length length = instance.stock[stock].length;
        return row.empty() ? machine.limits.rest(length, total, static_cast<Count>(pieces))
                           : rest_after(instance, machine, length, row).value_or(Length{});
    }
};

/// By priority, then due date, then urgency.
bool more_urgent(const Run& a, const Run& b);

/// One machine's runs in cutting order.
using Sequence = std::vector<const Run*>;
/// One for each machine.
using Sequences = std::vector<Sequence>;

std::uint64_t pattern_number(int stock, std::span<const Entry> layout, const Row& row);

/// The items may come in any order. Each one's pieces go to its portions in the order given.
Run make_run(const Instance& instance, int stock, Count repeat, std::vector<Portion> portions, Row row);
/// The portions are of one material, which has stock.
Run make_sketch(const Instance& instance, std::vector<Portion> portions);
/// The first `repeat` stock pieces, and the others. The first part of a sketch may come out empty.
std::pair<Run, Run> split_run(const Instance& instance, const Run& run, Count repeat);
/// Two runs of one pattern as one, whose pieces go to the most urgent first.
Run join_runs(const Instance& instance, const Run& a, const Run& b);

/// Along the stock, with no shares yet: one for each lay, or else for each entry.
std::vector<Cut> cuts_of(const Instance& instance, const Run& run);

/// The rest, if one stock piece may be cut so on the machine.
std::optional<Length> allowed_rest(const Instance& instance, const MachineFacts& machine, Length stock,
                                   std::span<const Entry> layout, const Row& row);
bool may_cut(const Instance& instance, int machine, const Run& run);

/// What a stock piece costs once a remnant is credited.
Price net_price(const StockFacts& stock, const Machine& limits, Length rest);

/// Owns the runs that sequences point to.
class RunStore {
public:
    const Run* keep(Run run) { return runs_.emplace_back(std::make_unique<const Run>(std::move(run))).get(); }
    [[nodiscard]] std::size_t size() const { return runs_.size(); }
    /// Forgets the runs that were kept after the first `since`, unless they are in use.
    void sweep(std::size_t since, std::initializer_list<const Sequences*> in_use);

private:
    std::vector<std::unique_ptr<const Run>> runs_;
};

/// What the runs make of each line, and leave of each stock.
struct Ledger {
    Ledger(const Instance& instance, const Sequences& sequences);

    std::vector<Count> made;
    std::vector<Count> left;

    void add(const Run& run) { book(run, 1); }
    void remove(const Run& run) { book(run, -1); }
    [[nodiscard]] Count missing(const Instance& instance, int line) const {
        return std::max<Count>(0, instance.lines[line].open.quantity - made[line]);
    }

private:
    void book(const Run& run, Count sign);
};

}  // namespace cutplan::schedule
