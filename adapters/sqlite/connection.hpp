#pragma once

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>

#include "core/model/ends_text.hpp"
#include "core/shop/shop_store.hpp"

namespace cutplan::sqlite {

/// Stores an empty text as NULL.
struct OrNull {
    const std::string& text;
};

/// A statement that is being run. It is reset with this object, so that it holds no lock afterwards.
/// Columns are read from left to right.
class Rows {
public:
    explicit Rows(SQLite::Statement& statement) : statement_{statement} {}
    ~Rows() { statement_.tryReset(); }
    Rows(const Rows&) = delete;
    Rows& operator=(const Rows&) = delete;

    bool next();
    std::int64_t integer();
    double real();
    bool flag() { return integer() != 0; }
    /// Empty for NULL.
    std::string text();
    Length length() { return Length::from_nm(integer()); }
    Angle angle() { return Angle::from_millionths(static_cast<std::int32_t>(integer())); }
    /// From four columns.
    Ends ends() { return {angle(), angle(), angle(), angle()}; }
    Turn turn() { return parse_turn(text()); }
    /// From two columns.
    Profile profile() { return {optional(&Rows::length), optional(&Rows::turn)}; }
    Cost cost();
    Timestamp time() { return parse_time(text()); }

    /// The next column as `read` gives it, unless it is NULL.
    template <typename Value>
    std::optional<Value> optional(Value (Rows::*read)()) {
        if (statement_.isColumnNull(column_)) {
            ++column_;
            return std::nullopt;
        }
        return (this->*read)();
    }

private:
    SQLite::Statement& statement_;
    int column_ = 0;
};

/// A database with its statements, each prepared once.
class Connection {
public:
    Connection(const std::filesystem::path& path, int open_flags, int busy_milliseconds);

    SQLite::Database& database() { return database_; }

    /// `sql` must be a literal: its address is the key to its prepared form.
    template <typename... Values>
    Rows query(const char* sql, const Values&... values) {
        SQLite::Statement& statement = statements_.try_emplace(sql, database_, sql).first->second;
        [[maybe_unused]] int place = 0;
        (bind(statement, ++place, values), ...);
        return Rows{statement};
    }

    template <typename... Values>
    void run(const char* sql, const Values&... values) {
        query(sql, values...).next();
    }

    /// The first column of the first row, or 0.
    template <typename... Values>
    std::int64_t integer(const char* sql, const Values&... values) {
        Rows rows = query(sql, values...);
        return rows.next() ? rows.integer() : 0;
    }

    /// Runs `work` between `begin` and a commit, and rolls back if anything throws.
    template <typename Work>
    void transaction(const char* begin, const Work& work) {
        run(begin);
        try {
            work();
            run("COMMIT");
        } catch (...) {
            database_.tryExec("ROLLBACK");
            throw;
        }
    }

private:
    static void bind(SQLite::Statement& to, int place, std::int64_t value) { to.bind(place, value); }
    static void bind(SQLite::Statement& to, int place, std::size_t value) {
        bind(to, place, static_cast<Count>(value));
    }
    static void bind(SQLite::Statement& to, int place, bool value) { to.bind(place, value ? 1 : 0); }
    static void bind(SQLite::Statement& to, int place, double value) { to.bind(place, value); }
    static void bind(SQLite::Statement& to, int place, const std::string& value) { to.bind(place, value); }
    static void bind(SQLite::Statement& to, int place, std::string_view value) { to.bind(place, std::string{value}); }
    static void bind(SQLite::Statement& to, int place, Length value) { to.bind(place, value.nm()); }
    static void bind(SQLite::Statement& to, int place, Angle value) { to.bind(place, value.millionths()); }
    static void bind(SQLite::Statement& to, int place, Turn value) { bind(to, place, turn_name(value)); }
    static void bind(SQLite::Statement& to, int place, Timestamp value) { to.bind(place, time_text(value)); }
    static void bind(SQLite::Statement& to, int place, Cost value);
    static void bind(SQLite::Statement& to, int place, OrNull value);

    template <typename Value>
    static void bind(SQLite::Statement& to, int place, const std::optional<Value>& value) {
        if (value) {
            bind(to, place, *value);
        } else {
            to.bind(place);
        }
    }

    SQLite::Database database_;
    std::unordered_map<const char*, SQLite::Statement> statements_;
};

/// Whether an `errno` says that the disk is full, read-only or failing.
bool is_disk_fault(int error_number);

/// Throws the exception in flight again, as a StoreError that names the file and says what to do.
[[noreturn]] void rethrow_as_store_error(const std::filesystem::path& path);

template <typename Work>
auto with_store_errors(const std::filesystem::path& path, const Work& work) {
    try {
        return work();
    } catch (...) {
        rethrow_as_store_error(path);
    }
}

}  // namespace cutplan::sqlite
