#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cutplan {

/// Safe as an element's text and as a quoted attribute. (For a terminal, see `printable` in core/model/text.hpp.)
std::string html_escaped(std::string_view text);

/// A user's text as one CSV cell: quoted where needed, without control characters, and behind an apostrophe where a
/// spreadsheet would run it as a formula.
std::string csv_cell(std::string_view text);

/// The columns that printable text takes on a terminal.
std::size_t display_width(std::string_view text);

/// Cells are raw text: each renderer escapes them for its own medium.
struct Table {
    struct Column {
        std::string name{};
        /// Aligned to the right.
        bool numeric = false;
    };

    std::vector<Column> columns{};
    std::vector<std::vector<std::string>> rows{};
};

/// Aligned under a header line; every line starts with `indent`.
std::string table_text(const Table& table, std::string_view indent = {});
std::string table_csv(const Table& table);
/// A `<table>` element; numeric cells have the class `n`, and those that may need to wrap `long`.
std::string table_html(const Table& table);

}  // namespace cutplan
