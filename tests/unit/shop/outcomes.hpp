#pragma once

#include <string>

#include "core/model/length_text.hpp"
#include "tests/unit/shop/floor.hpp"

// Requests from the floor, and what the shop says to them as short texts that a failed test can print.
namespace cutplan::test {

/// `5 x 4000, 3 reserved`, then `remnant of bar`, `heat H1` and `at rack` where they apply.
inline std::string level_of(const StockRecord& record) {
    const auto part = [](const std::string& words, const std::string& value) {
        return value.empty() ? "" : words + value;
    };
    return std::to_string(record.quantity) + " x " + decimal_text(record.length, Unit::mm) +
           (record.reserved == 0 ? "" : ", " + std::to_string(record.reserved) + " reserved") +
           (record.is_remnant ? ", remnant of " + record.origin : "") + part(", heat ", record.heat) +
           part(", at ", record.location);
}

/// The codes of the warnings, with spaces between them.
inline std::string warnings_of(const Receipt& receipt) {
    std::string codes;
    for (const Fault& warning : receipt.warnings) {
        codes += (codes.empty() ? "" : " ") + warning.code;
    }
    return codes;
}

/// `released/cut` of an order's first line.
inline std::string pieces_of(const Floor& floor, const std::string& order_id) {
    return std::to_string(floor.line(order_id).released) + "/" + std::to_string(floor.line(order_id).cut);
}

/// `saw` keeps rests from 1,000 mm.
inline ShopSettings settings_with_rack() {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.min_remnant = mm(1000);
    return settings;
}

/// To `saw`, with a new request id.
inline Receipt send(Floor& floor, Command command) {
    command.machine = "saw";
    command.request_id = std::to_string(++floor.requests);
    return floor.drafted(floor.shop->command(command, floor.now));
}

inline Receipt send(Floor& floor, Progress progress) {
    progress.machine = "saw";
    return floor.drafted(floor.shop->report(progress, floor.now).value_or(Receipt{}));
}

inline Receipt correct(Floor& floor, PlanId plan, Count done, std::optional<std::vector<Scrap>> scrap = {}) {
    return send(floor, {.action = Action::correct, .plan_id = plan, .seq = 1, .done = done, .scrap = std::move(scrap)});
}

/// Of oak.
inline Receipt adjust(Floor& floor, const StockChange& change) {
    return floor.drafted(floor.shop->adjust_stock({std::to_string(++floor.requests), "oak", {change}}, floor.now));
}

}  // namespace cutplan::test
