#pragma once

#include "adapters/history/filters.hpp"

namespace cutplan::history {

class Select;

/// One kind of question: a subcommand of `cutplan history`, and a route of the live page.
struct LookUp {
    std::string_view name;
    std::string_view help;
    std::vector<std::string_view> filters;
    std::string (*sql)(Select&);
};

const std::vector<LookUp>& look_ups();
/// Null if there is none of that name.
const LookUp* find_look_up(std::string_view name);

/// The query that answers a look-up. Throws InputError, with the filter's name as its path, for a filter that the
/// look-up lacks or a value that cannot be read.
Query make_query(const LookUp& look_up, const Filters& filters, const Context& context, HistoryDatabase& database);

/// How many orders are in each unfinished state.
std::map<std::string, std::int64_t> count_open_orders(HistoryDatabase& database);

/// The open orders that are late, those due first at the top. The last column of each row counts all of them.
Rows late_orders(HistoryDatabase& database, std::int64_t most);

}  // namespace cutplan::history
