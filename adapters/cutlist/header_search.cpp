#include "adapters/cutlist/header_search.hpp"

#include "adapters/cutlist/numbers.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_columns = 1'000;
constexpr std::size_t most_title_rows = 100;

std::optional<std::size_t> column_number(const std::string& name) {
    const bool digits = !name.empty() && name.size() < 5 && name.find_first_not_of("0123456789") == std::string::npos;
    return digits && std::stoul(name) > 0 ? std::optional{std::stoul(name) - 1} : std::nullopt;
}

void parse_column_flag(const std::string& text, std::map<Field, std::vector<std::string>>& columns) {
    const std::size_t equals = text.find('=');
    const std::optional<Field> field = parse_field(text.substr(0, equals));
    const std::string name{trimmed(std::string_view{text}.substr(equals + 1))};
    if (!field || equals == std::string::npos || name.empty()) {
        throw InputError{"invalid", "--column",
                         in_quotes(text) + " is not FIELD=NAME; the fields are length, quantity, max_quantity, cost, " +
                             "id, label, material, order, unit, enabled and disabled"};
    }
    if (columns.contains(*field) && field != Field::material) {
        throw InputError{"invalid", "--column", field_name(*field) + " is given twice"};
    }
    std::vector<std::string>& names = columns[*field];
    if (name != "none") {
        names.push_back(name);
    }
}

/// How many fields a row names; none unless the length is among them.
std::size_t header_score(const HeaderRow& row, const LayoutFlags& flags) {
    std::size_t score = 0;
    for (const Field field : {Field::length, Field::quantity, Field::id, Field::label, Field::material}) {
        const bool named = !row.columns_for(field, flags).empty();
        if (field == Field::length && !named) {
            break;
        }
        // Length and quantity together outweigh all the rest.
        score += named ? (field == Field::quantity ? sure_header - 1 : 1) : 0;
    }
    return score;
}

}  // namespace

LayoutFlags::LayoutFlags(const CutListOptions& options, ListOf list_kind)
    : kind{list_kind}, rows_given{!options.rows.empty()} {
    for (const std::string& text : options.columns) {
        parse_column_flag(text, columns);
    }
    if (!rows_given) {
        return;
    }
    const std::size_t dash = options.rows.find('-');
    const std::string last = options.rows.substr(dash + 1);
    try {
        const std::int64_t first = parse_whole(options.rows.substr(0, dash), 1, INT32_MAX);
        first_row = first;
        last_row = last.empty() ? last_row : parse_whole(last, first, INT32_MAX);
    } catch (const InputError&) {
        throw InputError{"invalid", "--rows", in_quotes(options.rows) + " is not a range such as 5-40 or 5-"};
    }
}

std::optional<std::size_t> LayoutFlags::numbered_length() const {
    const auto given = columns.find(Field::length);
    return given == columns.end() || given->second.empty() ? std::nullopt : column_number(given->second.front());
}

HeaderRow::HeaderRow(const GridRow& row) : row_{row} {
    for (std::size_t column = 0; column < std::min(row.cells.size(), most_columns); ++column) {
        names_.emplace_back(row.cells[column].text);
    }
}

std::optional<std::size_t> HeaderRow::column_called(const std::string& name) const {
    if (const std::optional<std::size_t> number = column_number(name)) {
        return number;
    }
    const std::string key = plain_key(name);
    std::optional<std::size_t> without_unit;
    for (std::size_t column = 0; column < names_.size(); ++column) {
        const std::string& text = row_.cells[column].text;
        if (key.empty() ? text == name : plain_key(text) == key) {
            return column;
        }
        without_unit = !without_unit && !key.empty() && names_[column].key == key ? column : without_unit;
    }
    return without_unit;
}

std::vector<std::size_t> HeaderRow::columns_for(Field field, const LayoutFlags& flags,
                                                const std::set<std::size_t>& taken) const {
    std::vector<std::size_t> found;
    if (const auto given = flags.columns.find(field); given != flags.columns.end()) {
        for (const std::string& name : given->second) {
            if (const std::optional<std::size_t> column = column_called(name)) {
                found.push_back(*column);
            }
        }
        return found;
    }
    int best = 1;
    for (std::size_t column = 0; column < names_.size(); ++column) {
        const int rank = taken.contains(column) ? 0 : names_[column].names(field, flags.kind);
        if (rank > best) {
            found.clear();
            best = rank;
        }
        if (rank == best) {
            found.push_back(column);
        }
    }
    return found;
}

HeaderMatch find_header(const Grid& grid, const LayoutFlags& flags) {
    const auto first = static_cast<std::size_t>(
        std::partition_point(grid.rows.begin(), grid.rows.end(),
                             [&](const GridRow& row) { return row.number <= flags.first_row; }) -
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
        const std::size_t score = numbered && row.at(*numbered).text.empty() ? 0 : header_score(HeaderRow{row}, flags);
        // Any row "names" a numbered column, so there the header is the last one before the numbers.
        if (score > best.score || (numbered && !flags.rows_given && score > 0 && row.filled_cells() > 1 &&
                                   !unit_word(row.at(*numbered).text))) {
            best = {index, score};
        }
        if (best.score >= sure_header && (!numbered || flags.rows_given)) {
            break;
        }
    }
    return best;
}

}  // namespace cutplan
