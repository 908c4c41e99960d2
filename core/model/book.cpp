#include "core/model/book.hpp"

#include <algorithm>
#include <set>

namespace cutplan {

bool names_material(const std::vector<std::string>& names, std::string_view material) {
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
        return name.ends_with('*') ? material.starts_with(name.substr(0, name.size() - 1)) : material == name;
    });
}

BookOrder whole_order(std::shared_ptr<const Order> order, const Surplus& shop_surplus) {
    BookOrder whole{.order = std::move(order)};
    for (const OrderLine& line : whole.order->lines) {
        whole.open.push_back({line.quantity, whole.order->least_for(line), whole.order->most_for(line, shop_surplus)});
    }
    return whole;
}

Cost Book::late_cost(const Order& order) const {
    constexpr Count stock_pieces_for_an_hour = 10;
    if (order.late_cost) {
        return *order.late_cost;
    }
    Cost dearest;
    std::set<std::string_view> seen;
    for (const OrderLine& line : order.lines) {
        const auto found = stock.find(line.material);
        if (found != stock.end() && seen.insert(line.material).second) {
            for (const Stock& each : found->second) {
                dearest = std::max(dearest, each.cost);
            }
        }
    }
    return dearest * stock_pieces_for_an_hour;
}

}  // namespace cutplan
