#pragma once

#include <optional>
#include <string>
#include <vector>

#include "adapters/cutlist/input_file.hpp"
#include "adapters/cutlist/settings.hpp"
#include "core/model/cost.hpp"

namespace cutplan {

enum class ListOf { pieces, stock };

struct CutListRow {
    /// As a spreadsheet counts rows, from 1.
    std::size_t row = 0;
    /// Never empty, and unique in its order: the id column's, or else the position among the list's rows, from 1.
    std::string id{};
    /// Whether the id comes from the file.
    bool has_own_id = false;
    Length length{};
    /// Pieces always have one, of 1 or more. Stock may have 0, or none.
    std::optional<Count> quantity{};
    std::optional<Count> max_quantity{};
    std::optional<Cost> cost{};
    std::string label{};
    std::string material{};
    std::string order{};
};

struct CutList {
    /// The unit to show lengths in: that of the options, or else the first that the list names, or else millimetres.
    Unit unit = Unit::mm;
    /// Whether any length had no unit from the list or the options, and so was taken as millimetres.
    bool assumes_mm = false;
    /// Never empty. Titles, totals, and empty and disabled rows are left out.
    std::vector<CutListRow> rows{};
    /// For standard error: what was assumed or left out.
    std::vector<Fault> warnings{};
};

/// Reads CSV, TSV or .xlsx, told apart by content. Throws InputError, naming file, row and column, for a bad value
/// and for anything that could be read in two ways.
CutList read_cut_list(const InputFile& file, const CutListOptions& options, ListOf kind = ListOf::pieces);

}  // namespace cutplan
