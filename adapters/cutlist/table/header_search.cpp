#include "adapters/cutlist/table/header_search.hpp"

#include "adapters/cutlist/table/numbers.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_header_cells = 1'000;
constexpr std::size_t most_title_rows = 100;

bool has_figures_below(const Grid& grid, std::size_t index, std::size_t column) {
    for (std::size_t below = index + 1; below < std::min(grid.rows.size(), index + 6); ++below) {
        if (starts_as_number(grid.rows[below].at(column).text)) {
            return true;
        }
    }
    return false;
}

/// By how many fields a row names, and how well; nothing unless the length is among them.
std::size_t header_score(const Grid& grid, std::size_t index, const LayoutFlags& flags) {
    const GridRow& row = grid.rows[index];
    std::map<Field, Fit> fits;
    for (std::size_t column = 0; column < std::min(row.cells.size(), most_header_cells); ++column) {
        const std::string& text = row.cells[column].text;
        if (text.empty() || starts_as_number(text)) {
            continue;
        }
        const HeaderName name{text};
        for (const Field field : {Field::length, Field::quantity, Field::id, Field::label, Field::material}) {
            const Fit fit = flags.gives(field) ? Fit::none : name.names(field, flags.kind);
            // A title may speak of lengths too.
            if (field != Field::length || fit == Fit::exact || has_figures_below(grid, index, column)) {
                fits[field] = std::max(fits[field], fit);
            }
        }
    }
    for (const auto& [field, names] : flags.columns) {
        if (!names.empty() && column_called(row, names.front()) && field != Field::ignore) {
            fits[field] = Fit::exact;
        }
    }
    if (fits[Field::length] == Fit::none) {
        return 0;
    }
    // Length and quantity together outweigh all the rest.
    auto score = static_cast<std::size_t>(fits[Field::length]) + (fits[Field::quantity] == Fit::none ? 0 : sure_header);
    for (const Field field : {Field::id, Field::label, Field::material}) {
        score += fits[field] == Fit::none ? 0 : 3;
    }
    return score + (row.filled_cells() > 1 ? 1 : 0);
}

}  // namespace

std::optional<std::size_t> column_called(const GridRow& header, const std::string& name) {
    if (const std::optional<std::size_t> number = column_number(name)) {
        return number;
    }
    const std::string key = plain_key(name);
    std::optional<std::size_t> without_unit;
    for (std::size_t column = 0; column < std::min(header.cells.size(), most_header_cells); ++column) {
        const std::string& text = header.cells[column].text;
        if (key.empty() ? text == name : plain_key(text) == key) {
            return column;
        }
        without_unit = !without_unit && !key.empty() && HeaderName{text}.key == key ? column : without_unit;
    }
    return without_unit;
}

HeaderMatch find_header(const Grid& grid, const LayoutFlags& flags) {
    const auto first = static_cast<std::size_t>(
        std::partition_point(grid.rows.begin(), grid.rows.end(),
                             [&](const GridRow& row) { return row.number <= flags.rows.first; }) -
        grid.rows.begin());
    const std::optional<std::size_t> numbered = flags.numbered_length();
    HeaderMatch best;
    // With --rows, the nearest header above them; else the first in the file.
    for (std::size_t step = 0; step < std::min(flags.rows_given ? first : most_title_rows, grid.rows.size()); ++step) {
        const std::size_t index = flags.rows_given ? first - 1 - step : step;
        const GridRow& row = grid.rows[index];
        if (numbered && starts_as_number(row.at(*numbered).text)) {
            if (flags.rows_given) {
                continue;
            }
            break;
        }
        const std::size_t score = numbered && row.at(*numbered).text.empty() ? 0 : header_score(grid, index, flags);
        // Any row "names" a numbered column, so there the header is the last one before the numbers.
        const bool later = numbered && !flags.rows_given && score > 0 && row.filled_cells() > 1 &&
                           !unit_word(row.at(*numbered).text) && has_figures_below(grid, index, *numbered) &&
                           !std::any_of(row.cells.begin(), row.cells.end(), [&](const Cell& cell) {
                               return best.score > 0 && starts_as_number(cell.text);
                           });
        if (score > best.score || later) {
            best = {index, score};
        }
        if (best.score >= sure_header && (!numbered || flags.rows_given)) {
            break;
        }
    }
    return best;
}

std::optional<GridRow> two_row_header(const GridRow& header, const GridRow& below) {
    std::size_t telling = 0;
    std::size_t sizes = 0;
    for (std::size_t column = 0; column < below.cells.size(); ++column) {
        const std::string& text = below.cells[column].text;
        if (starts_as_number(text) || column >= most_header_cells) {
            return std::nullopt;
        }
        const StockWords words = stock_words(text);
        sizes += words.size.empty() && words.likely.empty() ? 0 : 1;
        const bool goes_on = text == header.at(column).text || unit_word(text) ||
                             meanings_of_key(plain_key(text)).has_any({Meaning::raw, Meaning::finished});
        telling += !text.empty() && goes_on ? 1 : 0;
    }
    if (telling == 0 && sizes < 2) {
        return std::nullopt;
    }
    GridRow both = header;
    both.cells.resize(std::max(header.cells.size(), below.cells.size()));
    both.width = header.width == 0 ? 0 : std::max(header.width, below.width);
    std::string above;
    for (std::size_t column = 0; column < both.cells.size(); ++column) {
        const std::string& text = below.at(column).text;
        above = header.at(column).text.empty() && !text.empty() ? above : header.at(column).text;
        both.cells[column].text = text == above || is_piece_word(text) ? above : joined(above, text);
    }
    return both;
}

}  // namespace cutplan
