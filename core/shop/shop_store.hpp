#pragma once

#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/shop/records.hpp"

namespace cutplan {

/// The store could not do what was asked, and has changed nothing. The message says what to do next.
class StoreError : public std::runtime_error {
public:
    enum class Kind {
        /// Another program holds the write lock.
        locked,
        /// The disk is full, write-protected, or failed to read or write.
        disk,
        /// Another daemon has the database.
        in_use,
        corrupt,
        newer_format,
        other
    };

    StoreError(Kind kind, const std::string& message) : std::runtime_error{message}, kind_{kind} {}

    [[nodiscard]] Kind kind() const { return kind_; }
    /// The same call can succeed later.
    [[nodiscard]] bool retryable() const { return kind_ == Kind::locked || kind_ == Kind::disk; }

private:
    Kind kind_;
};

/// A record as it is stored (null if it is new), and as it is to be.
template <typename Record>
struct Edit {
    std::shared_ptr<const Record> before{};
    std::shared_ptr<Record> after{};
};

struct RequestKey {
    /// Whom the request was for: senders do not know each other's ids.
    std::string scope{};
    std::string id{};

    friend auto operator<=>(const RequestKey&, const RequestKey&) = default;
};

struct NewTiming {
    TimedWork work{};
    /// How many of the machine's timings are kept, this one included.
    Count kept = 0;
};

/// All that one request changes.
struct Changes {
    std::map<std::string, Edit<OrderRecord>> orders{};
    /// The message of the order that is new or revised.
    std::string document{};
    std::map<PlanId, Edit<ReleasedPlan>> plans{};
    std::map<StockKey, StockRecord> stock{};
    std::map<std::string, MachineRecord> machines{};
    std::optional<RequestKey> request{};
    /// By number. Events and orders draw their numbers from one series.
    std::map<std::int64_t, Event> events{};
    std::vector<Yield> yields{};
    /// By machine.
    std::map<std::string, NewTiming> timings{};
    /// Plans that join the outgoing queue (true) or leave it.
    std::map<PlanId, bool> outgoing{};
    /// How often drafting began without ending, by what it was for.
    std::map<std::string, Count> attempts{};
    /// Orders whose published status is cleared.
    std::vector<std::string> cleared{};
    /// Set when it grows. Storing it also settles a restore.
    std::optional<PlanId> last_plan_id{};

    [[nodiscard]] bool empty() const {
        return orders.empty() && plans.empty() && stock.empty() && machines.empty() && !request && events.empty() &&
               yields.empty() && timings.empty() && outgoing.empty() && attempts.empty() && cleared.empty() &&
               !last_plan_id;
    }
};

/// All that is not history.
struct OpenState {
    /// Those neither completed nor cancelled.
    std::vector<OrderRecord> orders{};
    std::map<StockKey, StockRecord> stock{};
    std::map<std::string, MachineRecord> machines{};
    std::vector<PlanId> outgoing{};
    std::map<std::string, Count> attempts{};
    std::int64_t last_number = 0;
    PlanId last_plan_id = 0;
    /// Set if the data is a backup: when it was made.
    std::optional<Timestamp> backed_up_at{};
    /// The highest plan that this place is known to have released, from a note kept apart from the data.
    PlanId witnessed_plan_id = 0;
};

/// Where the shop keeps its records. Every call may throw StoreError.
class ShopStore {
public:
    virtual ~ShopStore() = default;

    virtual OpenState load() = 0;
    virtual std::optional<OrderRecord> find_order(const std::string& id) = 0;
    virtual std::optional<ReleasedPlan> find_plan(PlanId id) = 0;
    virtual bool has_request(const RequestKey& key) = 0;
    virtual bool has_document(const std::string& order_id, const std::string& document) = 0;
    /// Oldest first.
    virtual std::vector<TimedWork> timings(const std::string& machine) = 0;
    /// Up to `most` orders that finished no later than `until` and whose status is not cleared, earliest first.
    virtual std::vector<std::string> finished_orders(Timestamp until, std::size_t most) = 0;
    /// All of it, durably, or none.
    virtual void commit(const Changes& changes) = 0;
};

}  // namespace cutplan
