#pragma once

#include "tests/integration/faults/factory.hpp"

namespace cutplan::test {

/// Once all work is done: what the saws really cut is what was ordered, and what the daemon has booked, piece by piece
/// and bar by bar; and the rack holds what was delivered and left over, less what was used.
void expect_books_to_balance(const Factory& factory);

}  // namespace cutplan::test
