#include "adapters/history/history_database.hpp"

#include <sqlite3.h>

#include <type_traits>

#include "adapters/sqlite/reading.hpp"

namespace cutplan::history {
namespace {

void bind_values(SQLite::Statement& statement, const Query& query) {
    for (const auto& [name, value] : query.values) {
        const int place = statement.getIndex((':' + name).c_str());
        const auto bind = [&statement, place]<typename Value>(const Value& content) {
            if constexpr (!std::is_same_v<Value, std::monostate>) {
                statement.bind(place, content);
            }
        };
        if (place > 0) {
            std::visit(bind, value);
        }
    }
}

Cell cell_of(const SQLite::Column& column) {
    if (column.isInteger()) {
        return column.getInt64();
    }
    if (column.isFloat()) {
        return column.getDouble();
    }
    return column.isNull() ? Cell{} : column.getString();
}

}  // namespace

struct HistoryDatabase::Parts {
    using Clock = std::chrono::steady_clock;

    std::filesystem::path file;
    std::optional<std::chrono::milliseconds> time_limit;
    std::unique_ptr<sqlite::Connection> connection = sqlite::open_for_reading(file);
    Clock::time_point started{};

    [[nodiscard]] bool overdue() const { return time_limit && Clock::now() - started > *time_limit; }

    void read(const Query& query, const std::function<void(const Rows&)>& take) {
        constexpr std::size_t batch_rows = 2000;
        started = Clock::now();
        SQLite::Statement statement{connection->database(), query.sql};
        bind_values(statement, query);
        Rows batch;
        for (int column = 0; column < statement.getColumnCount(); ++column) {
            batch.columns.emplace_back(statement.getColumnName(column));
        }
        while (statement.executeStep()) {
            if (batch.rows.size() == batch_rows) {
                take(batch);
                batch.rows.clear();
            }
            Row& row = batch.rows.emplace_back();
            for (int column = 0; column < statement.getColumnCount(); ++column) {
                row.push_back(cell_of(statement.getColumn(column)));
            }
        }
        take(batch);
    }
};

HistoryDatabase::HistoryDatabase(const std::filesystem::path& file, std::optional<std::chrono::milliseconds> time_limit)
    : parts_{std::make_unique<Parts>(Parts{file, time_limit})} {
    constexpr int steps_between_looks = 10'000;
    sqlite3_progress_handler(
        parts_->connection->database().getHandle(), steps_between_looks,
        [](void* parts) { return static_cast<Parts*>(parts)->overdue() ? 1 : 0; }, parts_.get());
}

HistoryDatabase::~HistoryDatabase() = default;

void HistoryDatabase::in_batches(const Query& query, const std::function<void(const Rows&)>& take) {
    try {
        parts_->read(query, take);
    } catch (...) {
        if (parts_->overdue()) {
            throw StoreError{StoreError::Kind::other,
                             "the look-up takes too long; narrow it, or use `cutplan history`"};
        }
        sqlite::rethrow_as_store_error(parts_->file);
    }
}

Rows HistoryDatabase::all(const Query& query) {
    Rows all;
    in_batches(query, [&all](const Rows& batch) {
        all.columns = batch.columns;
        all.rows.insert(all.rows.end(), batch.rows.begin(), batch.rows.end());
    });
    return all;
}

}  // namespace cutplan::history
