#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/model/materials.hpp"
#include "core/shop/states.hpp"

// Labels for pieces and remnants, in cutting order.
namespace cutplan::labels {

/// Raw text: each form escapes it for its own medium.
struct Label {
    std::string title{};
    std::string length{};
    /// At most five lines.
    std::vector<std::string> details{};
    std::string code{};
};

/// Which stock pieces of a released plan get labels.
struct Selection {
    std::optional<Count> seq{};
    /// One stock piece of that pattern, from 1.
    std::optional<Count> repeat{};
    /// Of the stock pieces that are not booked yet, in place of that of their counted stock.
    std::string heat{};
};

inline constexpr std::size_t max_labels = 20'000;

// Both throw InputError for more than `max_labels`, the second also for a selection that the plan lacks.
std::vector<Label> labels_of(const ListPlan& parts);
std::vector<Label> labels_of(const ReleasedPlan& released, const Selection& selection,
                             const std::map<std::string, StockLevel>& counted_stock);

/// Whose piece one is.
struct Owner {
    const Share* share = nullptr;
    /// Among all pieces of its cut as they were planned, from 1.
    Count piece = 0;
};

/// The owners of the pieces of one cut on the stock piece `repeat`, from 1. Good pieces go to the lines in order, so
/// every piece of `scrap` moves those after it forward.
std::vector<Owner> owners_on(const Cut& cut, Count repeat, Count scrap);

}  // namespace cutplan::labels
