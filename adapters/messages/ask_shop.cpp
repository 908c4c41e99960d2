#include "adapters/messages/requests.hpp"
#include "core/shop/shop.hpp"

namespace cutplan {

std::optional<Receipt> ask_shop(Shop& shop, const DecodedRequest& decoded, const std::string& user, Timestamp now) {
    if (const auto* order = std::get_if<Order>(&decoded.request)) {
        return shop.submit(*order, now, user);
    }
    if (const auto* cancel = std::get_if<Cancel>(&decoded.request)) {
        return shop.cancel(*cancel, now, user);
    }
    if (const auto* stock = std::get_if<StockSet>(&decoded.request)) {
        return shop.set_stock(*stock, now, user);
    }
    if (const auto* delivery = std::get_if<StockAdjust>(&decoded.request)) {
        return shop.adjust_stock(*delivery, now, user);
    }
    if (const auto* command = std::get_if<Command>(&decoded.request)) {
        return shop.command(*command, now, user);
    }
    return shop.report(std::get<Progress>(decoded.request), now, user);
}

}  // namespace cutplan
