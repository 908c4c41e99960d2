#include "adapters/sqlite/sqlite_store.hpp"
#include "adapters/sqlite/tables.hpp"
#include "embedded/migrations.hpp"

namespace cutplan {

int database_format() {
    return static_cast<int>(embedded::migrations.size());
}

int sqlite::checked_format(Connection& db, const std::filesystem::path& path) {
    const std::int64_t application = db.integer("PRAGMA application_id");
    const std::int64_t format = db.integer("PRAGMA user_version");
    if (application == 0 && format == 0 && db.integer("SELECT count(*) FROM sqlite_master") == 0) {
        return 0;
    }
    if (application != database_application_id || format < 1) {
        throw StoreError{StoreError::Kind::corrupt,
                         path.string() + " is not a cutplan database; give the path of one, or of a new file"};
    }
    if (format > database_format()) {
        throw StoreError{StoreError::Kind::newer_format,
                         path.string() + " has format " + std::to_string(format) + ", from a newer cutplan; this one " +
                             "knows formats up to " + std::to_string(database_format()) +
                             ". Upgrade cutplan, or restore a backup that this version made"};
    }
    return static_cast<int>(format);
}

void sqlite::migrate(Connection& db, int from_format) {
    if (from_format == database_format()) {
        return;
    }
    db.transaction("BEGIN IMMEDIATE", [&] {
        for (int format = from_format; format < database_format(); ++format) {
            db.database().exec(std::string{embedded::migrations.at(static_cast<std::size_t>(format)).second});
        }
        db.database().exec("PRAGMA application_id = " + std::to_string(database_application_id));
        db.database().exec("PRAGMA user_version = " + std::to_string(database_format()));
    });
}

}  // namespace cutplan
