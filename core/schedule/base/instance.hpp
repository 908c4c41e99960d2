#pragma once

#include <chrono>
#include <cstdint>
#include <limits>
#include <unordered_map>
#include <vector>

#include "core/model/book.hpp"
#include "core/model/shape.hpp"
#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"

/// The book as the scheduler sees it: everything by its number, and times counted from the book's `now`.
namespace cutplan::schedule {

using solver::Budget;
using solver::Random;
using solver::Work;

/// Whole milliseconds are exact in it, and no sum overflows.
using Time = std::chrono::duration<double, std::milli>;
inline constexpr Time never{std::numeric_limits<double>::infinity()};
inline constexpr Time hour = std::chrono::hours{1};

/// In the unit of stock cost.
using Price = double;

/// Stands for no material, stock or order.
inline constexpr int none = -1;

struct OrderFacts {
    Time due = never;
    /// For each started hour.
    Price late_price = 0;
    /// Its priority's place among the book's, from 0 for the lowest.
    int level = 0;
    /// Its place by priority, due date and age, from 0 for the most urgent.
    int rank = 0;
    Time not_before{};
    Time released_until{};
};

/// A line of which pieces may still be cut.
struct LineFacts {
    const OrderLine* source = nullptr;
    OpenPieces open{};
    int order = 0;
    int material = 0;
    int item = 0;
    int reach = 0;
    Shape shape{};
};

struct Faces {
    Face start{};
    Face end{};
};

/// How an item may lie.
struct Way {
    Ends ends{};
    /// By MachineFacts::saw.
    std::vector<Faces> faces{};
};

/// One piece of one material. Within a material, items are numbered by falling length.
struct ItemFacts {
    Length length{};
    /// That of its first line.
    Shape shape{};
    /// What it takes of the stock if both its ends nest.
    Length least_length{};
    /// The first item of its length: those share a stack, and count as one for `max_distinct`.
    int stack = 0;
    /// Empty in a material whose ends are all square.
    std::vector<Way> ways{};

    /// `none` if it may not lie so.
    [[nodiscard]] int find_way(const Ends& lying) const;
};

struct StockFacts {
    const Stock* source = nullptr;
    Length length{};
    /// A hair below its cost if it is counted, so that it goes before standard stock.
    Price price = 0;
    Count available = unlimited;
};

struct MaterialFacts {
    std::string_view name{};
    /// Those of which there is any.
    std::vector<int> stock{};
    /// The one that stands for the material in estimates: the longest that never runs out, or else the longest.
    int usual_stock = none;
    std::vector<int> lines{};
    /// Its row in the machines' tables of material changes; `none` if no pair names it.
    int pair_row = none;
    bool has_slants = false;
};

/// For each machine, whether a line may go to it.
using Reach = std::vector<char>;

/// A machine's *clock* counts its working time from when it is free. Other times are on the wall.
struct MachineFacts {
    const BookMachine* source = nullptr;
    Machine limits{};
    Time load{};
    Time cut{};
    Time changeover{};
    Time material_change{};
    /// By `pair_row`, from and to.
    std::vector<Time> pair_changes{};
    Price setup_price = 0;
    Timestamp free_at{};
    Time free_in{};
    bool pauses = false;
    /// The first machine with the same limits.
    int twin = 0;
    /// Its kerf's place among those of all machines.
    int saw = 0;

    [[nodiscard]] Time wall(Time clock) const { return free_in + (pauses ? with_pauses(clock) : clock); }
    [[nodiscard]] Time clock(Time wall) const;

private:
    [[nodiscard]] Time with_pauses(Time clock) const;
};

/// Refers to its book, which must outlive it.
struct Instance {
    explicit Instance(const Book& source);

    const Book& book;
    std::vector<OrderFacts> orders{};
    std::vector<LineFacts> lines{};
    std::vector<ItemFacts> items{};
    std::vector<StockFacts> stock{};
    std::vector<MaterialFacts> materials{};
    std::vector<MachineFacts> machines{};
    std::vector<Reach> reaches{};
    std::size_t pair_rows = 0;
    int levels = 1;
    /// The mean price of a stock piece, and of an hour's lateness. Never 0: they are the scales of the search.
    Price usual_stock_price = 1;
    Price usual_late_price = 1;
    bool has_due_dates = false;

    [[nodiscard]] const OrderFacts& order_of(int line) const { return orders[lines[line].order]; }
    [[nodiscard]] const Order& source_order(int line) const { return *book.orders[lines[line].order].order; }
    [[nodiscard]] bool reaches_any_machine(int line) const;
    /// Whether the machine cuts the line's material and its order allows it, held or not.
    [[nodiscard]] bool suits(int line, int machine) const;

    [[nodiscard]] Time material_change(const MachineFacts& machine, int from, int to) const {
        if (from == to || from == none) {
            return {};
        }
        const int row = materials[from].pair_row;
        const int column = materials[to].pair_row;
        const bool listed = row != none && column != none && !machine.pair_changes.empty();
        return listed ? machine.pair_changes[row * pair_rows + column] : machine.material_change;
    }

    /// These give `none` for what the instance does not have.
    [[nodiscard]] int find_material(std::string_view name) const;
    [[nodiscard]] int find_stock(int material, std::string_view id) const;
    [[nodiscard]] int find_stack(int material, Length length) const;
    [[nodiscard]] int find_line(std::string_view order_id, std::string_view line_id) const;

private:
    using Name = std::pair<std::string_view, std::string_view>;
    struct NameHash {
        std::size_t operator()(const Name& name) const;
    };

    int add_material(std::string_view name);
    void add_orders();
    void rank_orders();
    void number_items();
    void add_machines();
    void find_ways();
    void add_pair_changes();
    void find_reaches();
    void find_scales();

    std::unordered_map<std::string_view, int> material_numbers_;
    std::unordered_map<Name, int, NameHash> stock_numbers_;
    std::unordered_map<Name, int, NameHash> line_numbers_;
};

}  // namespace cutplan::schedule
