#pragma once

#include "adapters/history/filters.hpp"

namespace cutplan::history {

/// A view whose rows have a time, and a key that grows as they are added.
struct Timeline {
    std::string_view view;
    std::string_view time;
    std::string_view key;
};

/// Gathers the conditions of one query. Users' text reaches the database only as bound values.
class Select {
public:
    Select(const Filters& filters, const Context& context, HistoryDatabase& database)
        : filters_{filters}, values_{parse_filters(filters, context)}, database_{database} {}

    [[nodiscard]] bool has(const std::string& filter) const { return filters_.contains(filter); }
    /// Empty if the filter is not given.
    [[nodiscard]] std::vector<std::string> choices(const std::string& filter,
                                                   const std::vector<std::string_view>& known) const;

    void where(std::string condition) { conditions_.push_back(std::move(condition)); }
    /// Adds the condition if the filter is given.
    void filter(const std::string& filter, std::string condition);

    /// Gives the query a further value.
    void bind(const std::string& name, Cell value) { values_[name] = std::move(value); }

    /// The condition that `since` and `until` put on a column.
    [[nodiscard]] std::string span_of(const std::string& time) const;

    /// Applies `since` and `until` to the timeline's row `alias`. Also bounds `key`, the timeline's key as the query
    /// walks it, so that any other index can serve the span too.
    void during(const Timeline& timeline, std::string_view alias, std::string_view key);

    /// `head` is all before WHERE, `tail` all after it but LIMIT.
    [[nodiscard]] std::string sql(std::string_view head, std::string_view tail) const;
    [[nodiscard]] std::string without_limit(std::string_view head, std::string_view tail) const;
    /// The LIMIT clause; empty for all rows.
    [[nodiscard]] std::string limit() const;
    [[nodiscard]] const std::map<std::string, Cell>& values() const { return values_; }

private:
    const Filters& filters_;
    std::map<std::string, Cell> values_;
    HistoryDatabase& database_;
    std::vector<std::string> conditions_{"true"};
};

}  // namespace cutplan::history
