#pragma once

#include <map>

#include "adapters/cutlist/settings.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"

namespace cutplan {

struct RowRange {
    std::size_t first = 1;
    std::size_t last = std::string::npos;

    [[nodiscard]] bool holds(std::size_t row) const { return row >= first && row <= last; }
};

/// The options that name columns and rows, parsed. The constructor throws InputError.
struct LayoutFlags {
    LayoutFlags(const CutListOptions& options, ListOf list_kind);

    /// The length column, from 0, if the flags give it by number.
    [[nodiscard]] std::optional<std::size_t> numbered_length() const;
    [[nodiscard]] bool gives(Field field) const { return columns.contains(field); }
    [[nodiscard]] bool denies(Field field) const { return gives(field) && columns.at(field).empty(); }

    ListOf kind;
    /// Headers or column numbers, and none for `none`.
    std::map<Field, std::vector<std::string>> columns;
    bool rows_given;
    RowRange rows;
    std::vector<RowRange> skipped;
    std::vector<RowRange> kept;
    /// A column's header or number, and the value that leaves a row out.
    std::vector<std::pair<std::string, std::string>> skipped_values;
    bool skips_no_length = false;
    bool skips_no_quantity = false;
    Count times = 1;
};

/// From 0.
std::optional<std::size_t> column_number(const std::string& name);

}  // namespace cutplan
