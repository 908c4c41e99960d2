#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/model/plan.hpp"
#include "core/schedule/base/instance.hpp"

namespace cutplan::schedule {

struct Entry {
    int item = 0;
    /// ItemFacts::stack.
    int stack = 0;
    Count count = 0;
};

/// Neighbouring pieces of one item that lie in the same one of its ways.
struct Lay {
    int item = 0;
    int way = 0;
    Count count = 0;
};

/// Pieces along the stock. Only a pattern with a slanted end has one.
using Row = std::vector<Lay>;

/// What the row leaves of that stock on the machine; nothing if it does not fit.
std::optional<Length> rest_after(const Instance& instance, const MachineFacts& machine, Length stock, const Row& row);

/// Chains the pieces so that each nests into the one before it as far as any would, within the machine's `max_cuts`
/// if that can be. Empty if all are square.
Row nest(const Instance& instance, const MachineFacts& machine, std::span<const Entry> layout);

/// A pattern in the instance's numbers.
struct Arrangement {
    /// By rising item.
    std::vector<Entry> layout{};
    Row row{};
};

/// Nothing if one of its pieces is no longer wanted.
std::optional<Arrangement> find_arrangement(const Instance& instance, int material, const PatternKey& pattern);

}  // namespace cutplan::schedule
