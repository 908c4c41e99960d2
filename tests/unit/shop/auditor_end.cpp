#include <algorithm>

#include "tests/unit/shop/auditor.hpp"

// What must hold of a shop that has nothing left to do.
namespace cutplan::test {

bool Auditor::is_true(Reason reason, const Order& order, const OrderLine& line, const ShopSettings& settings) const {
    std::vector<Stock> known = settings.standard_stock(line.material);
    for (const auto& [key, record] : stock_) {
        if (key.material == line.material && !record.gone()) {
            known.push_back({key.id, record.length, record.quantity});
        }
    }
    bool has_machine = false;
    bool has_stock = false;
    bool could_cut = false;
    bool all_have_enough = true;
    for (const MachineSettings& machine : settings.machines) {
        if (machine.cuts(line.material) && (order.machine.empty() || order.machine == machine.id)) {
            const Machine& limits = machine.limits;
            const auto has = [&](Count count) {
                return std::any_of(known.begin(), known.end(), [&](const Stock& stock) {
                    return limits.fits(stock.length, line.length, 1) && stock.quantity.value_or(count) >= count;
                });
            };
            has_machine = true;
            has_stock = has_stock || has(1);
            could_cut = could_cut || (has(1) && !limits.max_waste && limits.min_repeat == 1);
            all_have_enough = all_have_enough && has(limits.min_repeat);
        }
    }
    switch (reason) {
        case Reason::no_machine:
            return !has_machine;
        case Reason::too_long:
            return has_machine && !has_stock;
        case Reason::out_of_stock:
            return has_machine && !could_cut && !all_have_enough;
        case Reason::machine_limits:
            break;
    }
    return has_stock && !could_cut;
}

void Auditor::check_end(const Shop& shop, const ShopSettings& settings) const {
    for (const auto& [id, order] : orders_) {
        const OrderStatus status = shop.order_status(id).value();
        if (status.state == OrderState::completed || status.state == OrderState::cancelled) {
            continue;
        }
        require(status.state == OrderState::blocked, "every order ends completed, cancelled or blocked");
        for (std::size_t place = 0; place < order.lines.size(); ++place) {
            const LineStatus& line = status.lines[place];
            require(!line.block || line.cut < order.least_for(order.lines[place]),
                    "a line with its least is not blocked");
            require(line.cut >= order.least_for(order.lines[place]) ||
                        (line.block && is_true(line.block->reason, order, order.lines[place], settings)),
                    "every uncut line is blocked for a true reason");
        }
    }
}

}  // namespace cutplan::test
