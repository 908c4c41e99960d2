#pragma once

#include <filesystem>
#include <memory>

#include "core/shop/shop_store.hpp"

namespace cutplan {

/// `PRAGMA application_id` of every cutplan database: "CUTP".
inline constexpr int database_application_id = 0x43555450;
/// The newest format that this program knows, as in `PRAGMA user_version`.
int database_format();

/// The daemon's database. For one thread at a time.
class SqliteStore final : public ShopStore {
public:
    /// Creates the file or brings it to the newest format, and keeps other daemons off it. A file that is in use,
    /// damaged, another program's or of a newer format is left untouched, with a StoreError.
    /// Before a migration it copies the file, to its name with `.format-N` added.
    /// The path `:memory:` gives a database that ends with the store.
    explicit SqliteStore(const std::filesystem::path& path);
    ~SqliteStore() override;
    SqliteStore(const SqliteStore&) = delete;
    SqliteStore& operator=(const SqliteStore&) = delete;

    OpenState load() override;
    std::optional<OrderRecord> find_order(const std::string& id) override;
    std::optional<ReleasedPlan> find_plan(PlanId id) override;
    bool has_request(const RequestKey& key) override;
    bool has_document(const std::string& order_id, const std::string& document) override;
    std::vector<TimedWork> timings(const std::string& machine) override;
    std::vector<std::string> finished_orders(Timestamp until, std::size_t most) override;
    /// Waits only briefly for another program's write lock.
    void commit(const Changes& changes) override;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// Reads one plan, with the daemon running or not. Throws StoreError.
std::optional<ReleasedPlan> read_stored_plan(const std::filesystem::path& database, PlanId id);

/// Copies the database, with the daemon running or not, to a file that must not exist. The copy has its mode, and is
/// marked, so that a daemon started on it knows that it is restored. Throws StoreError.
void back_up_database(const std::filesystem::path& database, const std::filesystem::path& destination, Timestamp now);

}  // namespace cutplan
