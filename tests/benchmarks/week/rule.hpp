#pragma once

#include <memory>

#include "core/shop/settings.hpp"

namespace cutplan::week {

/// One stock piece, as a saw is told to cut it.
struct Work {
    std::string material{};
    Pattern pattern{};
};

/// Plans that the queue had announced, and those of them that came with the announced material.
struct Announcements {
    Count made = 0;
    Count kept = 0;
};

/// A way to run the shop. Saws are named by their place in the settings.
class Rule {
public:
    virtual ~Rule() = default;

    /// Orders that arrive at one moment.
    virtual void submit(const std::vector<Order>& orders, Timestamp now) = 0;
    /// For a saw with nothing in hand.
    virtual std::optional<Work> begin(std::size_t saw, Timestamp now) = 0;
    virtual void finish(std::size_t saw, Timestamp now) = 0;

    [[nodiscard]] virtual std::optional<Timestamp> ready_at(const std::string& order_id) const = 0;
    [[nodiscard]] virtual Timestamp completed_at(const std::string& order_id) const = 0;
    [[nodiscard]] virtual Length remnants_left() const = 0;
    [[nodiscard]] virtual Announcements announcements() const = 0;
};

/// Version 1.0's: a free saw gets the whole pool of the material with the most urgent order, as one plan.
std::unique_ptr<Rule> pool_rule(const ShopSettings& settings, double effort);

/// Orders that arrive together are scheduled once, and all of that is released.
std::unique_ptr<Rule> at_once_rule(const ShopSettings& settings, double effort);

/// The daemon's own, with its database and scheduler.
std::unique_ptr<Rule> shop_rule(const ShopSettings& settings, double effort);

}  // namespace cutplan::week
