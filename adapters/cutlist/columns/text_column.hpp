#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/cutlist/columns/other_columns.hpp"

namespace cutplan {

/// A column of text, with the entries that hold each of its values.
class TextColumn {
public:
    TextColumn(ListTable& table, ListColumn& column)
        : table_{table}, column_{column}, texts_{table.texts_of(column)}, is_aside_{is_headed_as_aside(column)} {
        for (std::size_t entry = 0; entry < texts_.size(); ++entry) {
            texts_[entry] = is_placeholder(texts_[entry]) ? "" : texts_[entry];
            if (!texts_[entry].empty()) {
                rows_of_[texts_[entry]].push_back(entry);
            }
        }
        has_material_ = table.every_entry([&](std::size_t entry) { return !table.entries[entry].material.empty(); });
        names_rows_ =
            column.field || column.name.says_any({Meaning::label, Meaning::weak_label, Meaning::id, Meaning::weak_id});
    }

protected:
    [[nodiscard]] bool is_known() const {
        return column_.name.words.fits_a_header() || column_.name.says(Meaning::place);
    }

    [[nodiscard]] const GridRow& row(std::size_t entry) const { return *table_.entries[entry].row; }

    /// A label stays one.
    [[nodiscard]] Choice harmless(const std::string& meaning) const {
        Choice choice = if_harmless(column_, meaning);
        if (column_.field) {
            choice.settings.insert(choice.settings.begin(), column_.as(*column_.field));
        }
        return choice;
    }

    ListTable& table_;
    ListColumn& column_;
    std::vector<std::string> texts_;
    std::map<std::string_view, std::vector<std::size_t>> rows_of_;
    bool is_aside_;
    bool has_material_ = false;
    bool names_rows_ = false;
};

/// Asks if it marks rows as stock, bought, done or the like. Both are true if they have asked.
bool asks_about_marked_rows(ListTable& table, ListColumn& column);
/// Asks if its yes and no may choose the rows.
bool asks_about_answers(ListTable& table, ListColumn& column);

}  // namespace cutplan
