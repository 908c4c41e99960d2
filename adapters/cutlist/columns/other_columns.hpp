#pragma once

#include "adapters/cutlist/table/list_table.hpp"

// A column that nothing uses is shown to be harmless, by its values or else by its header, or is asked about.
namespace cutplan {

void settle_figures(ListTable& table, ListColumn& column);

/// Uses a column of text that names the stock, or asks if it may. It comes first, as it may explain the others.
void find_stock_in_texts(ListTable& table, ListColumn& column);
void settle_texts(ListTable& table, ListColumn& column);

/// As `D16` or `Oak` is.
bool is_headed_by_size(const ListColumn& column);

/// Whether its figures are all such as mitres usually have.
bool could_be_angles(const ListColumn& column);

/// Whether its header says that it names, places or dates a row, or weighs or prices it.
bool is_headed_as_aside(const ListColumn& column);

}  // namespace cutplan
