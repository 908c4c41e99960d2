#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

/// Look-ups in the database's views. Nothing here writes, and nothing reads a private table.
namespace cutplan::history {

using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;
using Row = std::vector<Cell>;

struct Query {
    std::string sql{};
    /// By the name that follows the colon in the SQL. Values that it does not name are passed over.
    std::map<std::string, Cell> values{};
};

struct Rows {
    std::vector<std::string> columns{};
    std::vector<Row> rows{};
};

/// A read-only connection, for one thread at a time. Everything here throws StoreError.
class HistoryDatabase {
public:
    /// A query that takes longer than `time_limit` fails.
    explicit HistoryDatabase(const std::filesystem::path& file,
                             std::optional<std::chrono::milliseconds> time_limit = std::nullopt);
    ~HistoryDatabase();

    Rows all(const Query& query);
    /// Hands the result over in batches, so that an export of any size needs little memory. There is at least one.
    void in_batches(const Query& query, const std::function<void(const Rows&)>& take);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace cutplan::history
