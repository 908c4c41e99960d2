#pragma once

#include <map>
#include <string>
#include <string_view>

#include "adapters/history/history_database.hpp"
#include "core/model/length.hpp"
#include "core/model/time.hpp"

namespace cutplan::history {

/// Values as they were typed, by the filter's name: a flag without its dashes, or a parameter of a URL.
using Filters = std::map<std::string, std::string>;

/// What gives a typed value its meaning.
struct Context {
    Timestamp now = std::chrono::floor<Timestamp::duration>(std::chrono::system_clock::now());
    /// Of a bare `length`.
    Unit unit = Unit::mm;
    /// Of days, and of times with no offset.
    TimeZone zone{};
};

struct FilterHelp {
    std::string_view value;
    std::string_view text;
};

FilterHelp help_for(std::string_view filter);

/// The values for a query, under the filters' names; `first_day` and `last_day` are those of the span.
/// Throws InputError with the filter's name as its path.
std::map<std::string, Cell> parse_filters(const Filters& filters, const Context& context);

/// The items of a list such as `blocked,planned`, each one of `known`. Throws like parse_filters.
std::vector<std::string> parse_choices(const Filters::value_type& filter, const std::vector<std::string_view>& known);

}  // namespace cutplan::history
