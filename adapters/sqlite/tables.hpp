#pragma once

#include "adapters/sqlite/connection.hpp"
#include "core/model/input_error.hpp"

// Records to rows and back.
namespace cutplan::sqlite {

// format.cpp
/// The file's format; 0 if it is empty. Throws StoreError for another program's database, or a newer format.
int checked_format(Connection& db, const std::filesystem::path& path);
void migrate(Connection& db, int from_format);

// copy.cpp
/// Copies `source`, the connection to `database`, with that file's mode. Only a copy that is whole and on the disk is
/// renamed from `partial` to `destination`. It is marked as a backup, so that a daemon on it holds the machines.
void write_copy(Connection& source, const std::filesystem::path& database, const std::filesystem::path& partial,
                const std::filesystem::path& destination, Timestamp backed_up_at);

// floor_tables.cpp
void read_floor(Connection& db, OpenState& open);
std::vector<TimedWork> read_timings(Connection& db, const std::string& machine);
void write_floor(Connection& db, const Changes& changes);
void write_history(Connection& db, const Changes& changes);

// order_tables.cpp
std::optional<OrderRecord> read_order(Connection& db, const std::string& id);
std::vector<OrderRecord> read_open_orders(Connection& db);
void write_order(Connection& db, const Edit<OrderRecord>& edit, const std::string& document);

// plan_tables.cpp
std::optional<ReleasedPlan> read_plan(Connection& db, PlanId id);
void write_plan(Connection& db, const Edit<ReleasedPlan>& edit);

/// What a stored name stands for.
template <typename Value>
Value known(const std::optional<Value>& parsed) {
    if (!parsed) {
        throw InputError{"unknown_name", "", "an unknown name"};
    }
    return *parsed;
}

}  // namespace cutplan::sqlite
