#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "core/shop/agenda.hpp"
#include "core/shop/line_shapes.hpp"
#include "core/shop/transaction.hpp"

namespace cutplan {

/// The present demand and free stock, less what the plans that are being put together for one machine have claimed.
class Claims {
public:
    Claims(Transaction& shop, const MachineSettings& machine) : shop_{shop}, machine_{machine}, shapes_{shop} {}

    /// What can still be cut of a run.
    struct Wanted {
        /// With a repeat of 0 if nothing can.
        Pattern pattern{};
        /// The most urgent order that still wants a piece of it.
        std::string most_urgent{};
        std::optional<Urgency> urgency{};
        Timestamp not_before{};
    };
    Wanted wanted_of(const ScheduledRun& run);

    /// Claims a part of what `wanted_of` gave, and marks what of it is surplus.
    void claim(const std::string& material, Pattern& pattern);

    /// The plan of the patterns that were claimed since the last one. Absent if the checker finds a flaw in it.
    std::optional<QueuedDraft> close_plan(const std::string& material, std::vector<Pattern> patterns,
                                          const AgendaNotes& notes);

    /// The last that the checker found; empty if none.
    [[nodiscard]] const std::string& flaw() const { return flaw_; }

private:
    struct OrderClaims {
        /// Null if it is unknown.
        OrderPtr record{};
        /// The place of each line, by id.
        std::unordered_map<std::string_view, std::size_t> places{};
        /// By place: in closed plans, and in all.
        std::map<std::size_t, Count> closed{};
        std::map<std::size_t, Count> claimed{};
    };

    /// What the earlier cuts of a run keep of a line, which may stand in several if it is slanted.
    struct Kept {
        Count asked = 0;
        Count all = 0;
    };
    using KeptByLine = std::map<const OrderLine*, Kept>;

    OrderClaims& order(const std::string& id);
    void keep_wanted(const std::string& material, const Cut& cut, Share& share, Wanted& wanted,
                     KeptByLine& kept_by_line);
    [[nodiscard]] Count stock_left(const std::string& material, const Pattern& pattern);
    Problem problem_of(const std::string& material, const std::vector<Pattern>& patterns, const AgendaNotes& notes);

    Transaction& shop_;
    const MachineSettings& machine_;
    LineShapes shapes_;
    std::unordered_map<std::string, OrderClaims> orders_;
    std::map<StockKey, Count> stock_claimed_;
    std::map<std::string, std::vector<Stock>> standard_;
    std::string flaw_;
};

}  // namespace cutplan
