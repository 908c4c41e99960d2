#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "adapters/cutlist/account.hpp"
#include "adapters/cutlist/input_file.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/cost.hpp"
#include "core/model/ends.hpp"

namespace cutplan {

/// What the reader of a list knows beside the list.
struct ListPurpose {
    ListOf kind = ListOf::pieces;
    /// Whether due dates, priorities and customers are read. Else they are passed over, and raise no doubt.
    bool as_orders = false;
    /// Fields that the user gives in place of the list's.
    std::set<Field> overridden{};
    /// Whether rows without a material will get one.
    bool has_default_material = false;
    /// Whether the user has set the kerf, so that a list need not be asked about its own.
    bool has_kerf = false;
    /// For stock: the materials of the pieces.
    std::set<std::string> wanted_materials{};
    /// For stock: the longest that is given beside the list.
    Length other_stock{};
    /// For stock: whether a row with no quantity may never run out.
    bool may_be_unlimited = true;
};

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
    std::optional<Count> min_quantity{};
    std::optional<Cost> cost{};
    std::string label{};
    /// With as much as tells it from the list's other materials.
    std::string material{};
    /// What else the list says of the row's stock: a section that all of its material has.
    std::string section{};
    std::string order{};
    /// `2027-01-15` or `2027-01-15T14:00:00`, with an offset only if the list gives one.
    std::string due{};
    std::optional<std::int64_t> priority{};
    std::string customer{};
    std::string heat{};
    std::string location{};
    Ends ends{};
    Profile profile{};
};

struct CutList {
    /// The unit to show lengths in: that of the options, or else the first that the list names, or else millimetres.
    Unit unit = Unit::mm;
    /// Whether any length had no unit from the list.
    bool has_bare_lengths = false;
    /// Whether the options gave it none either, so that it was taken as millimetres.
    bool assumes_mm = false;
    /// False if the materials are only sizes, as from a column of diameters.
    bool names_materials = false;
    /// Whether it is of DSTV files, which hold a part each.
    bool is_of_part_files = false;
    /// Not empty, and right, only if the account has no doubt.
    std::vector<CutListRow> rows{};
    ListAccount account{};
};

/// Reads text, .xlsx, .ods, DSTV, KISS or BVBS, told apart by content. Every column and row is used, shown to be
/// harmless, or a doubt of the account; so is whatever else is wrong with the file.
CutList read_cut_list(const InputFile& file, const CutListOptions& options, const ListPurpose& purpose = {});

/// Adds a doubt if lengths that were taken as millimetres look like metres or inches, also beside the stock, if that
/// is known.
void doubt_assumed_millimetres(CutList& list, std::optional<Length> longest_stock);

/// Brings the account's pieces of each material up to date.
void count_materials(CutList& list);

}  // namespace cutplan
