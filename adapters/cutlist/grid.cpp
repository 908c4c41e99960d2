#include "adapters/cutlist/grid.hpp"

#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

void require_within(std::size_t count, std::size_t limit, const char* what) {
    if (count > limit) {
        throw InputError{"too_large", "", "has more than the limit of " + grouped_text(std::to_string(limit)) + what};
    }
}

}  // namespace

const Cell& GridRow::at(std::size_t column) const {
    static const Cell empty;
    return column < cells.size() ? cells[column] : empty;
}

std::size_t GridRow::filled_cells() const {
    return std::count_if(cells.begin(), cells.end(), [](const Cell& cell) { return !cell.text.empty(); });
}

void GridBudget::spend(std::size_t cells, std::size_t bytes) {
    require_within(cells_ += cells, max_cells, " cells");
    require_within(bytes_ += bytes, limits::max_file_bytes, " bytes of text");
}

void GridBudget::add_row(Grid& grid, GridRow row) {
    if (row.filled_cells() > 0) {
        require_within(++rows_, max_rows, " rows");
        grid.rows.push_back(std::move(row));
    }
}

}  // namespace cutplan
