#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/shop/transaction.hpp"

namespace cutplan {

/// How far a pattern is said to be.
struct Counts {
    Count done = 0;
    /// For each of its cuts, or empty for none.
    std::vector<Count> scrap{};
    /// Of the stock pieces that this adds.
    std::string heat{};
};

/// Moves one plan on, and carries the difference over to its orders, its stock and the yield. Call `finish` last.
class Bookkeeper {
public:
    Bookkeeper(Transaction& shop, PlanId id);

    /// Raises a pattern's counts to these.
    void advance(std::size_t place, const Counts& counts);
    /// Sets them, also downwards.
    void correct(std::size_t place, const Counts& counts);
    /// Drops what is uncut of a pattern.
    void skip(std::size_t place);
    /// Drops what is uncut of the plan, if anything is.
    void abort(const std::string& cause);
    /// Completes a plan that has nothing left to cut, and brings reservations and orders up to date. Returns what
    /// the sender should know.
    std::vector<Fault> finish(const std::string& cause = "every pattern reported");

private:
    /// What a pattern's bookings follow from.
    struct Standing {
        Count done = 0;
        std::vector<Count> scrap{};
        bool dropped = false;
    };

    [[nodiscard]] Standing standing(std::size_t place) const;
    [[nodiscard]] bool has_work() const;
    void take_back(std::size_t place, Count most);
    void end(PlanState state, const std::string& cause);
    void rebook(std::size_t place, const Standing& earlier, std::optional<Timestamp> cut_at);
    void rebook_share(const Cut& cut, const Share& share, const Booking& before, const Booking& after, Yield& yield);
    void update_reservations();
    void update_order(const std::string& id, Count more_released);
    void log(std::string kind, const std::string& order_id, std::string detail);

    Transaction& shop_;
    ReleasedPlan& plan_;
    /// For each pattern, what was still to be cut at the start.
    std::vector<Count> reserved_;
    /// By order; negative after scrap or an abort.
    std::map<std::string, Count> more_released_;
    std::vector<Fault> warnings_;
};

}  // namespace cutplan
