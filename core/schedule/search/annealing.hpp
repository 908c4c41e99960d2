#pragma once

#include "core/schedule/search/move.hpp"

namespace cutplan::schedule {

struct SearchStyle {
    /// False for sketches, and for patterns that one of the paper's methods has made.
    bool new_patterns = true;
    /// Scales every temperature.
    double heat = 1;
    /// The runs' times are estimates. Slack at every due date then counts, rather than the score, since the patterns
    /// will need it.
    bool seeks_slack = false;
};

/// Simulated annealing by the guide, and then a descent by the score. Leaves the best that it met in the timetable,
/// which is never worse than what it found there, unless it seeks slack. `ledger` follows.
void anneal(Timetable& table, RunStore& store, Ledger& ledger, const SearchStyle& style, Random& random,
            Budget& budget);

/// What the guide charges for an hour of work, so that a changeover costs that many stock pieces.
Price time_price_for(const Instance& instance, double stock_pieces_for_a_changeover);

}  // namespace cutplan::schedule
