#pragma once

#include "adapters/cutlist/table/list_table.hpp"

// The steps of reading a table, in their order. Each uses columns or rows, passes them over with a reason, or asks.
namespace cutplan {

/// The fields for the angles in one plane, and where they go.
struct AnglePlane {
    Field both;
    Field start;
    Field end;
    Angle Ends::*of_start;
    Angle Ends::*of_end;
};
inline constexpr AnglePlane mitre_plane{Field::angles, Field::start_angle, Field::end_angle, &Ends::start, &Ends::end};
inline constexpr AnglePlane tilt_plane{Field::tilts, Field::start_tilt, Field::end_tilt, &Ends::start_tilt,
                                       &Ends::end_tilt};

/// By the options and the headers. Throws Doubted if no column is the length.
void choose_columns(ListTable& table);

/// Finds the entries among totals, notes, headings and rows that are switched off.
void sort_rows(ListTable& table);

/// Takes a column as the quantity, or as its multiplier, where a total shows that it is.
void prove_counts(ListTable& table);

/// Finds the columns of angles, and those of the depth and the turn that go with them.
void choose_angle_columns(ListTable& table);

/// Other columns that bear on the length: the same again, raw and finished, inches beside feet, allowances.
void settle_lengths(ListTable& table);
/// Those that bear on the count: a column for each size, multipliers, pieces that are made, a mass in its place.
void settle_counts(ListTable& table);
/// Those that bear on what may share a bar. Gives the entries their materials; true if they are more than sizes.
bool settle_materials(ListTable& table);
/// All that is still open.
void settle_other_columns(ListTable& table);

/// What stock costs and how much there is. `rows` are those of the entries, in their order.
void settle_stock(ListTable& table, std::vector<CutListRow>& rows);
/// The ends' angles, likewise.
void read_angles(ListTable& table, std::vector<CutListRow>& rows);

/// Due dates, priorities and customers, likewise.
void read_order_terms(ListTable& table, std::vector<CutListRow>& rows);

/// Whether entries of one material so far differ in `keys`. With `among_filled`, an empty key differs from none.
bool splits_a_material(const ListTable& table, const std::vector<std::string>& keys, bool among_filled = false);
/// So that later columns are not asked about for the same difference.
void note_doubted_material(ListTable& table, const std::vector<std::string>& values);
/// The choice that makes a column part of the material, beside those that are already.
Choice if_material(const ListTable& table, const ListColumn& column,
                   const std::string& meaning = "if rows that differ in it must not share a bar");
/// A label is only shown, so one that lists a hundred parts is cut short.
std::string within_label_limit(std::string text);

/// Whether its figures count up from row to row, as positions do.
bool numbers_the_rows(const ListTable& table, const ListColumn& column);

}  // namespace cutplan
