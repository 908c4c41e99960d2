#pragma once

#include <SQLiteCpp/Database.h>

#include "tests/support/temp_folder.hpp"
#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

/// The rows of a query, as the `sqlite3` shell prints them.
inline std::string sql_text(const std::string& path, const std::string& query) {
    SQLite::Database db{path, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE};
    SQLite::Statement statement{db, query};
    std::string text;
    while (statement.executeStep()) {
        text += text.empty() ? "" : "\n";
        for (int column = 0; column < statement.getColumnCount(); ++column) {
            text += (column == 0 ? "" : "|") + statement.getColumn(column).getString();
        }
    }
    return text;
}

struct InFolder {
    TempFolder folder;
};

/// A floor whose database is a file.
struct StoredFloor : InFolder, Floor {
    explicit StoredFloor(ShopSettings shop_settings = plain_settings())
        : Floor{std::move(shop_settings), folder / "cutplan.db"} {}

    std::string sql(const std::string& query) const { return sql_text(path, query); }
};

}  // namespace cutplan::test
