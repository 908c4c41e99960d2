#pragma once

#include "adapters/cutlist/table/list_table.hpp"

// A column that nothing uses is shown to be harmless, by its values or else by its header, or is asked about.
namespace cutplan {

void settle_figures(ListTable& table, ListColumn& column);
/// Also for the columns of labels and ids, whose texts may name a section.
void settle_texts(ListTable& table, ListColumn& column);

/// Whether its header says that it names, places or dates a row, or weighs or prices it.
bool is_headed_as_aside(const ListColumn& column);

}  // namespace cutplan
