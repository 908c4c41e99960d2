#include "adapters/cutlist/layout.hpp"

#include "adapters/cutlist/numbers.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

std::string listed_cells(const GridRow& row) {
    constexpr std::size_t most = 12;
    std::string text;
    for (std::size_t column = 0; column < std::min(row.cells.size(), most); ++column) {
        text += (text.empty() ? "" : ", ") + in_quotes(row.cells[column].text);
    }
    return text;
}

[[noreturn]] void refuse_headless(const Grid& grid, const LayoutFlags& flags) {
    const auto widest = std::max_element(grid.rows.begin(), grid.rows.end(), [](const GridRow& a, const GridRow& b) {
        return a.filled_cells() < b.filled_cells();
    });
    if (widest == grid.rows.end()) {
        throw InputError{"missing", "", "is empty"};
    }
    throw InputError{"missing", row_name(*widest),
                     "no column is headed " +
                         std::string{flags.columns.contains(Field::length) ? "as --column says" : "Length"} +
                         "; this row has " + listed_cells(*widest) +
                         ". Say which is which, by header or number, as in --column length=1 --column quantity=2"};
}

class ColumnChooser {
public:
    ColumnChooser(Layout& layout, const LayoutFlags& flags, std::vector<Fault>& warnings)
        : layout_{layout}, flags_{flags}, warnings_{warnings}, header_{layout.header} {}

    void choose_all() {
        for (const auto& [field, names] : flags_.columns) {
            take_given(field, names);
        }
        for (const Field field :
             {Field::length, Field::unit, Field::quantity, Field::max_quantity, Field::cost, Field::id, Field::label,
              Field::material, Field::order, Field::enabled, Field::disabled, Field::profile, Field::dimension}) {
            const bool of_material = field == Field::profile || field == Field::dimension;
            if (!flags_.columns.contains(of_material ? Field::material : field)) {
                choose(field);
            }
        }
        if (!layout_.has(Field::quantity) && !flags_.columns.contains(Field::quantity)) {
            check_that_no_column_counts();
        }
    }

private:
    void take(Field field, std::size_t column) {
        layout_.columns[field].push_back(column);
        taken_.insert(column);
    }

    void take_given(Field field, const std::vector<std::string>& names) {
        for (const std::string& name : names) {
            const std::optional<std::size_t> column = header_.column_called(name);
            if (!column) {
                throw InputError{
                    "missing", "--column " + field_name(field),
                    "no column is headed " + in_quotes(name) + "; there are " + listed_cells(layout_.header)};
            }
            take(field, *column);
        }
    }

    template <class Test>
    [[nodiscard]] bool any_cell(std::size_t column, Test test) const {
        return std::any_of(layout_.body.begin(), layout_.body.end(),
                           [&](const GridRow& row) { return test(row.at(column).text); });
    }

    [[nodiscard]] bool mostly_numbers(std::size_t column) const {
        std::ptrdiff_t balance = 0;
        for (const GridRow& row : layout_.body) {
            balance += row.at(column).text.empty() ? 0 : (starts_as_number(row.at(column).text) ? 2 : -1);
        }
        return balance > 0;
    }

    [[nodiscard]] bool numbers_the_rows(std::size_t column) const {
        const auto& rows = layout_.body;
        return rows.size() >= 3 && rows[0].at(column).text == "1" && rows[1].at(column).text == "2" &&
               rows[2].at(column).text == "3";
    }

    [[nodiscard]] bool is_weak(std::size_t column, Field field) const {
        return HeaderName{layout_.header.at(column).text}.names(field, flags_.kind) == 1;
    }

    /// `Nombre` counts in French and names in Spanish, and `Unit` may hold `pcs`: the cells decide.
    [[nodiscard]] bool holds(std::size_t column, Field field) const {
        if (field == Field::unit) {
            return any_cell(column, [](const std::string& text) { return unit_word(text) || is_foreign_unit(text); });
        }
        if (field == Field::quantity && is_weak(column, field)) {
            return mostly_numbers(column) && !numbers_the_rows(column);
        }
        return field != Field::cost || flags_.kind == ListOf::stock;
    }

    void choose(Field field) {
        std::vector<std::size_t> found = header_.columns_for(field, flags_, taken_);
        std::erase_if(found, [&](std::size_t column) { return !holds(column, field); });
        const bool several = field == Field::material || field == Field::profile || field == Field::dimension;
        const bool decisive = field == Field::length || field == Field::quantity || field == Field::cost;
        for (const std::size_t column : found) {
            if (several || column == found.front()) {
                take(field, column);
            } else if (decisive) {
                require_same(field, found.front(), column);
            }
        }
        if (decisive && !found.empty() && is_weak(found.front(), field)) {
            warnings_.push_back({"column", layout_.column_name(found.front()),
                                 "is taken as the " + field_name(field) + "; --column changes that"});
        }
    }

    void require_same(Field field, std::size_t first, std::size_t second) const {
        if (std::any_of(layout_.body.begin(), layout_.body.end(),
                        [&](const GridRow& row) { return row.at(first).text != row.at(second).text; })) {
            throw InputError{"ambiguous", row_name(layout_.header),
                             layout_.column_name(first) + " and " + layout_.column_name(second) +
                                 " could both be the " + field_name(field) + "; say which, as in --column " +
                                 field_name(field) + "=" + std::to_string(first + 1)};
        }
    }

    /// One piece a row is a fair reading only if the quantities cannot be under a name that we do not know.
    void check_that_no_column_counts() const {
        std::size_t width = 0;
        for (const GridRow& row : layout_.body) {
            width = std::max(width, row.cells.size());
        }
        const bool unheaded_cells_are_faults = layout_.header.width > 0;
        width = std::min({width, unheaded_cells_are_faults ? layout_.header.width : width, std::size_t{100}});
        for (std::size_t column = 0; column < width; ++column) {
            if (!taken_.contains(column) && mostly_numbers(column)) {
                throw InputError{"ambiguous", layout_.column_name(column),
                                 "may be the quantity; say --column quantity=" + std::to_string(column + 1) +
                                     ", or --column quantity=none if the list has none"};
            }
        }
        if (flags_.kind == ListOf::pieces) {
            warnings_.push_back({"column", "", "has no quantity column, so each row is one piece"});
        }
    }

    Layout& layout_;
    const LayoutFlags& flags_;
    std::vector<Fault>& warnings_;
    HeaderRow header_;
    std::set<std::size_t> taken_;
};

}  // namespace

std::string row_name(const GridRow& row) {
    return "row " + std::to_string(row.number);
}

Layout::Layout(const Grid& grid, const LayoutFlags& flags, std::vector<Fault>& warnings) : body{grid.rows} {
    const HeaderMatch match = find_header(grid, flags);
    if (match.score > 0) {
        header = grid.rows[match.index];
        titles = body.first(match.index);
        body = body.subspan(match.index + 1);
    }
    while (!body.empty() && body.front().number < flags.first_row) {
        body = body.subspan(1);
    }
    while (!body.empty() && body.back().number > flags.last_row) {
        body = body.first(body.size() - 1);
    }
    if (match.score > 0 || flags.numbered_length()) {
        ColumnChooser{*this, flags, warnings}.choose_all();
    }
    if (!has(Field::length)) {
        refuse_headless(grid, flags);
    }
}

const Cell& Layout::cell(const GridRow& row, Field field) const {
    const auto found = columns.find(field);
    return row.at(found == columns.end() ? std::string::npos : found->second.front());
}

std::string Layout::column_name(std::size_t column) const {
    const std::string& name = header.at(column).text;
    return "column " + std::to_string(column + 1) + (name.empty() ? "" : " (" + in_quotes(name) + ")");
}

std::string Layout::place(const GridRow& row, Field field) const {
    return row_name(row) + (has(field) ? ", " + column_name(columns.at(field).front()) : "");
}

}  // namespace cutplan
