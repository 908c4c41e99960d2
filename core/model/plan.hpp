#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/machine.hpp"

namespace cutplan {

/// Whose pieces a cut makes, over all repeats of its pattern.
struct Share {
    std::string line{};
    std::string order{};
    std::string label{};
    Count quantity = 0;
    /// The part of `quantity` beyond what the line asked for.
    Count surplus = 0;
    /// What takes the line's ends to those of the cut.
    Turn turned = Turn::none;

    friend bool operator==(const Share&, const Share&) = default;
};

struct Cut {
    Length length{};
    Count count = 0;
    /// In the order that the pieces come off; the quantities add up to `count` times the pattern's repeat.
    std::vector<Share> lines{};
    /// As the pieces lie, all in the same way.
    Ends ends{};
    /// What their overlaps are reckoned with: that of their Shape.
    Length depth{};

    /// The piece as the share's line orders it.
    [[nodiscard]] Piece piece_of(const Share& share) const { return {length, turned(ends, share.turned)}; }

    friend bool operator==(const Cut&, const Cut&) = default;
};

struct Pattern {
    std::string stock{};
    Length stock_length{};
    Count repeat = 0;
    Length rest{};
    /// In order along the stock.
    std::vector<Cut> cuts{};

    friend bool operator==(const Pattern&, const Pattern&) = default;
};

bool is_slanted(const Pattern& pattern);
/// The fit rule: the rest that these cuts leave of a stock piece; nothing if they do not fit.
std::optional<Length> rest_after(const std::vector<Cut>& cuts, Length stock_length, const Machine& machine);
/// What the pieces of one stock piece hold of its material, as a length.
Length product_length(const Pattern& pattern);

/// Pieces in a row that lie in the same way, whoever they are for.
struct Placed {
    Length length{};
    Count count = 0;
    Ends ends{};
    Length depth{};

    friend auto operator<=>(const Placed&, const Placed&) = default;
};

/// With the material, what makes two patterns the same one: no changeover lies between them.
struct PatternKey {
    std::string stock{};
    std::map<Length, Count> pieces{};
    /// Along the stock, no two neighbours alike. Empty where all ends are square, as the order is then of no account.
    std::vector<Placed> row{};

    friend auto operator<=>(const PatternKey&, const PatternKey&) = default;
};
PatternKey key_of(const Pattern& pattern);

enum class Reason { out_of_stock, too_long, machine_limits, no_machine };
std::string_view reason_name(Reason reason);

struct Unplanned {
    std::string line{};
    std::string order{};
    Count quantity = 0;
    Reason reason = Reason::out_of_stock;
    std::string message{};

    friend bool operator==(const Unplanned&, const Unplanned&) = default;
};

enum class Method { search, prpgd, prpgd1, prpgd2 };
std::string_view method_name(Method method);
std::optional<Method> parse_method(std::string_view name);

struct Summary {
    Count stock_used = 0;
    Cost stock_cost{};
    /// A proven lower bound on `stock_cost`.
    Cost cost_bound{};
    /// Every line gets its whole quantity, and its `stock_cost` is proven least.
    bool optimal = false;
    Count patterns = 0;
    /// Trims, kerf, wedges and scrap rests as a share of the stock's length, to two decimals. Remnants are not waste.
    double waste_percent = 0;
    Count open_stacks = 0;
    Method method = Method::search;

    friend bool operator==(const Summary&, const Summary&) = default;
};

struct Plan {
    Unit unit = Unit::mm;
    /// The machine that the plan is for: what it takes to draw trims and kerf, and to tell remnants from scrap.
    Machine machine{};
    /// In cutting order: a pattern's `seq` is its place here, from 1.
    std::vector<Pattern> patterns{};
    /// The lines that get less than their least, each with all that it lacks of its quantity.
    std::vector<Unplanned> unplanned{};
    Summary summary{};
    /// The lines that get their least but not their quantity.
    std::vector<Unplanned> under_delivered{};

    friend bool operator==(const Plan&, const Plan&) = default;
};

/// The most lengths that are begun but unfinished at any one pattern of the sequence.
Count open_stacks(const std::vector<Pattern>& patterns);

double waste_percent(const std::vector<Pattern>& patterns, const Machine& machine);

}  // namespace cutplan
