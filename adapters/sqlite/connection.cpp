#include "adapters/sqlite/connection.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <cerrno>

#include "core/model/input_error.hpp"

namespace cutplan::sqlite {
namespace {

constexpr std::string_view mend_damage = "); move it aside with its -wal file, and restore a backup";

StoreError explain(const SQLite::Exception& error, const std::string& path) {
    using Kind = StoreError::Kind;
    const std::string cause = std::string{" ("} + error.what();
    switch (error.getErrorCode() & 0xff) {
        case SQLITE_BUSY:
        case SQLITE_LOCKED:
        case SQLITE_PROTOCOL:
            return {Kind::locked, path + " is locked by another program" + cause + "); end its write transaction"};
        case SQLITE_FULL:
        case SQLITE_IOERR:
        case SQLITE_NOMEM:
            return {Kind::disk,
                    path + " cannot be written or read" + cause + "); if the disk is full, free some space"};
        case SQLITE_CORRUPT:
        case SQLITE_NOTADB:
            return {Kind::corrupt, path + " is damaged or no database" + cause + std::string{mend_damage}};
        case SQLITE_READONLY:
        case SQLITE_PERM:
            return {Kind::disk,
                    path + " is write-protected" + cause + "); check its permissions, and how its disk is mounted"};
        case SQLITE_CANTOPEN:
            return {Kind::other, path + " cannot be opened" + cause + "); check the path and its permissions"};
        default:
            return {Kind::other, path + ": " + error.what()};
    }
}

}  // namespace

bool Rows::next() {
    column_ = 0;
    return statement_.executeStep();
}

std::int64_t Rows::integer() {
    return statement_.getColumn(column_++).getInt64();
}

double Rows::real() {
    return statement_.getColumn(column_++).getDouble();
}

std::string Rows::text() {
    return statement_.getColumn(column_++).getString();
}

Cost Rows::cost() {
    Wide billionths = 0;
    for (const char digit : text()) {
        billionths = billionths * 10 + (digit - '0');
    }
    return Cost::from_billionths(billionths);
}

Connection::Connection(const std::filesystem::path& path, int open_flags, int busy_milliseconds)
    : database_{path.string(), open_flags, busy_milliseconds} {
    // Whoever may read the folder but not write to it can open the database only while its -wal and -shm files exist.
    int persist = 1;
    sqlite3_file_control(database_.getHandle(), "main", SQLITE_FCNTL_PERSIST_WAL, &persist);
}

void Connection::bind(SQLite::Statement& to, int place, Cost value) {
    std::string digits;
    for (Wide left = value.billionths(); left > 0 || digits.empty(); left /= 10) {
        digits += static_cast<char>('0' + left % 10);
    }
    std::reverse(digits.begin(), digits.end());
    to.bind(place, digits);
}

void Connection::bind(SQLite::Statement& to, int place, OrNull value) {
    if (value.text.empty()) {
        to.bind(place);
    } else {
        to.bind(place, value.text);
    }
}

bool is_disk_fault(int error_number) {
    return error_number == ENOSPC || error_number == EDQUOT || error_number == EROFS || error_number == EIO;
}

void rethrow_as_store_error(const std::filesystem::path& path) {
    try {
        throw;
    } catch (const SQLite::Exception& error) {
        throw explain(error, path.string());
    } catch (const InputError& error) {
        throw StoreError{StoreError::Kind::corrupt, path.string() + " holds a value that is not valid (" +
                                                        error.what() + std::string{mend_damage}};
    } catch (const std::filesystem::filesystem_error& error) {
        throw StoreError{is_disk_fault(error.code().value()) ? StoreError::Kind::disk : StoreError::Kind::other,
                         path.string() + ": " + error.code().message()};
    }
}

}  // namespace cutplan::sqlite
