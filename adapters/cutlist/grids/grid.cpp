#include "adapters/cutlist/grids/grid.hpp"

#include "adapters/cutlist/words/spelling.hpp"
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

bool Cell::is_error() const {
    return text.starts_with("Err:5") ||
           (text.size() > 2 && text.front() == '#' && !has_digit(text.substr(1, 1)) && text[1] != ' ' &&
            (text.ends_with('!') || text.ends_with('?') || text.starts_with("###") || text == never_calculated ||
             is_among(text, "#N/A #NV #N/D #N/B #Н/Д #SAKNAS #I/T")));
}

const Cell& GridRow::at(std::size_t column) const {
    static const Cell empty;
    return column < cells.size() ? cells[column] : empty;
}

std::size_t GridRow::filled_cells() const {
    return std::count_if(cells.begin(), cells.end(), [](const Cell& cell) { return !cell.text.empty(); });
}

std::string GridRow::quoted() const {
    constexpr std::size_t most = 12;
    std::string text;
    for (std::size_t column = 0, shown = 0; column < cells.size() && shown < most; ++column) {
        if (!cells[column].text.empty()) {
            text += (shown++ == 0 ? "" : ", ") + in_quotes(cells[column].text);
        }
    }
    return text;
}

void GridBudget::put(GridRow& row, std::size_t column, Cell cell) {
    if (cell.text.empty()) {
        return;
    }
    if (find_invalid_utf8(cell.text) != std::string_view::npos) {
        throw InputError{"invalid", "row " + std::to_string(row.number), "has broken text"};
    }
    spend(column + 1 - std::min(column + 1, row.cells.size()), cell.text.size());
    row.cells.resize(std::max(column + 1, row.cells.size()));
    row.cells[column] = std::move(cell);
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
