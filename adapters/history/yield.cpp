#include "adapters/history/yield.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cutplan::history {

std::string yield_sql(Select& select) {
    static const std::map<std::string, std::string_view> periods{
        {"day", "day"}, {"week", "date(day, '-6 days', 'weekday 1')"}, {"month", "substr(day, 1, 7)"}};
    std::vector<std::string> keys = select.choices("by", {"day", "week", "month", "machine", "material"});
    const std::vector<std::string> finest{"day", "machine", "material"};
    if (keys.empty()) {
        keys = finest;
    }
    std::vector<std::string> columns;
    std::vector<std::string> order;
    for (const std::string& key : keys) {
        columns.push_back(periods.contains(key) ? fmt::format("{} AS {}", periods.at(key), key) : key);
        order.push_back(periods.contains(key) ? key + " DESC" : key);
    }
    select.filter("machine", "machine = :machine");
    select.filter("material", "material = :material");
    select.filter("since", "day >= :first_day");
    select.filter("until", "day <= :last_day");
    const auto has_key = [&keys](const char* key) { return std::find(keys.begin(), keys.end(), key) != keys.end(); };
    // The view is in the order of its days, so their sums need no sorting, and leave few rows to sort.
    const bool by_days_first = !has_key("day") && !has_key("machine") && !has_key("material");
    const std::string rows =
        by_days_first ? select.without_limit(
                            "SELECT day, sum(stock_used) AS stock_used, sum(stock_mm) AS stock_mm, "
                            "sum(product_mm) AS product_mm, sum(remnant_mm) AS remnant_mm, sum(waste_mm) AS waste_mm, "
                            "sum(scrap_mm) AS scrap_mm, sum(changeovers) AS changeovers FROM yield_sums",
                            "GROUP BY day")
                      : select.without_limit("SELECT * FROM yield_sums", "");
    // The view's own rows need no sums, and so no reading beyond the limit.
    const bool summed = keys != finest;
    return fmt::format(
        "SELECT {0}, {1}(stock_used) AS stock_used, round({1}(stock_mm), 3) AS stock_mm, "
        "round({1}(product_mm), 3) AS product_mm, round({1}(remnant_mm), 3) AS remnant_mm, "
        "round({1}(waste_mm), 3) AS waste_mm, round({1}(scrap_mm), 3) AS scrap_mm, "
        "round(100 - 100 * {1}(waste_mm) / {1}(stock_mm), 2) AS yield_percent, "
        "{1}(changeovers) AS changeovers FROM ({2}) {3} ORDER BY {4} {5}",
        fmt::join(columns, ", "), summed ? "sum" : "", rows,
        summed ? fmt::format("GROUP BY {}", fmt::join(keys, ", ")) : "", fmt::join(order, ", "), select.limit());
}

}  // namespace cutplan::history
