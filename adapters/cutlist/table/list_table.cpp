#include "adapters/cutlist/table/list_table.hpp"

#include <cmath>

#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_columns = 1'000;
constexpr std::size_t most_filled_columns = 256;
constexpr std::size_t most_cell_faults = 20;
constexpr std::size_t shown_rows = 8;

[[noreturn]] void refuse_wide(std::size_t limit, const char* what) {
    throw InputError{"too_large", "", "has more than the limit of " + std::to_string(limit) + what};
}

bool has_figure(const GridRow& row) {
    return std::any_of(row.cells.begin(), row.cells.end(),
                       [](const Cell& cell) { return starts_as_number(cell.text); });
}

}  // namespace

std::string row_name(const GridRow& row) {
    return "row " + std::to_string(row.number);
}

double millimetres_in(Unit unit) {
    return static_cast<double>(length_of(unit).nm()) / 1e6;
}

Choice if_harmless(const ListColumn& column, const std::string& meaning) {
    return {meaning, {column.as(Field::ignore)}};
}

std::string ListColumn::title() const {
    return "column " + std::to_string(index + 1) + (header.empty() ? "" : " (" + in_quotes(header) + ")");
}

ListSetting ListColumn::as(Field use) const {
    return {"column", field_name(use) + "=" + std::to_string(index + 1)};
}

ListTable::ListTable(const Grid& grid, const CutListOptions& given, const LayoutFlags& layout, const ListPurpose& aim,
                     ListAccount& written)
    : options{given},
      flags{layout},
      purpose{aim},
      account{written},
      separator{grid.separator},
      style{given.decimal, grid.separator},
      body{grid.rows} {
    take_header(grid);
    while (!body.empty() && body.front().number < flags.rows.first) {
        body = body.subspan(1);
    }
    while (!body.empty() && body.back().number > flags.rows.last) {
        body = body.first(body.size() - 1);
    }
    std::size_t width = header.cells.size();
    for (const GridRow& row : body) {
        width = std::max(width, row.cells.size());
    }
    if (width > most_columns) {
        refuse_wide(most_columns, " columns");
    }
    columns.reserve(width);
    for (std::size_t index = 0; index < width; ++index) {
        columns.emplace_back(index, header.at(index).text);
    }
    const bool of_tubes = std::any_of(columns.begin(), columns.end(), [](const ListColumn& each) {
        return is_among(each.name.key, "od wall wallthickness");
    });
    for (ListColumn& each : columns) {
        if (of_tubes && each.name.key == "id" && each.index > 0) {
            each.name = HeaderName{"inner diameter"};
        }
    }
}

bool ListTable::is_in_english() const {
    return std::any_of(columns.begin(), columns.end(), [](const ListColumn& each) {
        return each.name.key.find("length") != std::string::npos || is_among(each.name.key, "qty quantity count len");
    });
}

void ListTable::take_header(const Grid& grid) {
    HeaderMatch match = find_header(grid, flags);
    if (match.score == 0) {
        // In words that we do not know: the row above the first with figures. It only serves to ask well.
        const auto figures = std::find_if(body.begin(), body.end(),
                                          [](const GridRow& row) { return has_figure(row) && row.filled_cells() > 1; });
        if (figures == body.begin() || figures == body.end() || flags.numbered_length()) {
            return;
        }
        match.index = static_cast<std::size_t>(figures - body.begin()) - 1;
    }
    header = grid.rows[match.index];
    titles = body.first(match.index);
    body = body.subspan(match.index + 1);
    if (const std::optional<GridRow> both = body.empty() ? std::nullopt : two_row_header(header, body.front())) {
        header = *both;
        body = body.subspan(1);
    }
    // Above a later table, the others' rows are no titles.
    for (std::size_t index = titles.size(); flags.rows_given && index-- > 0;) {
        if (titles[index].filled_cells() > 1 && has_figure(titles[index])) {
            titles = titles.subspan(index + 1);
            break;
        }
    }
}

const std::vector<ListColumn*>& ListTable::columns_of(Field field) const {
    static const std::vector<ListColumn*> none;
    const auto found = used_.find(field);
    return found == used_.end() ? none : found->second;
}

ListColumn* ListTable::column(Field field) const {
    const std::vector<ListColumn*>& found = columns_of(field);
    return found.empty() ? nullptr : found.front();
}

const Cell& ListTable::cell(const GridRow& row, Field field) const {
    const ListColumn* const found = column(field);
    return row.at(found == nullptr ? std::string::npos : found->index);
}

ListColumn& ListTable::column_named(const std::string& name, const std::string& flag) {
    const std::optional<std::size_t> index = column_called(header, name);
    if (!index || *index >= columns.size()) {
        throw InputError{"missing", flag,
                         index ? "there is no column " + name + ", only " + std::to_string(columns.size())
                               : "no column is headed " + in_quotes(name) + "; there are " + header.quoted()};
    }
    return columns[*index];
}

std::vector<ListColumn*> ListTable::open_columns() {
    std::vector<ListColumn*> open;
    for (ListColumn& each : columns) {
        if (each.is_open()) {
            open.push_back(&each);
        }
    }
    return open;
}

void ListTable::use(ListColumn& column, Field field) {
    std::vector<ListColumn*>& users = used_[field];
    if (std::find(users.begin(), users.end(), &column) == users.end()) {
        users.push_back(&column);
    }
    if (field == Field::ignore) {
        column.reason = "as told";
    } else if (!column.field || field == Field::material) {
        column.field = field;
    }
}

void ListTable::release(Field field) {
    for (ListColumn* each : std::exchange(used_[field], {})) {
        each->field.reset();
    }
}

void ListTable::ask(ListColumn& column, const std::string& question, std::vector<Choice> choices) {
    const auto first = std::find_if(entries.begin(), entries.end(),
                                    [&](const ListEntry& entry) { return !entry.row->at(column.index).text.empty(); });
    column.in_doubt = true;
    account.doubts.push_back({.row = first == entries.end() ? header.number : first->row->number,
                              .column = column.index + 1,
                              .place = column.title(),
                              .question = joined(values_of(column), question, ": "),
                              .choices = std::move(choices)});
}

void ListTable::ask(const GridRow& row, const std::string& question, std::vector<Choice> choices) {
    ask(row, nullptr, {.question = question, .choices = std::move(choices)});
}

void ListTable::ask(const GridRow& row, const ListColumn* column, Doubt doubt) {
    const auto is_settled_with = [&](const Doubt& other) {
        return !doubt.choices.empty() && !other.choices.empty() &&
               doubt.choices.front().settings == other.choices.front().settings;
    };
    const auto is_of_a_row = [](const Doubt& other) { return other.place.starts_with("row "); };
    const std::vector<Doubt>& doubts = account.doubts;
    if (std::none_of(doubts.begin(), doubts.end(), is_settled_with) &&
        static_cast<std::size_t>(std::count_if(doubts.begin(), doubts.end(), is_of_a_row)) < most_cell_faults) {
        doubt.row = row.number;
        doubt.column = column == nullptr ? 0 : column->index + 1;
        doubt.place = row_name(row) + (column == nullptr ? "" : ", " + column->title());
        account.doubts.push_back(std::move(doubt));
    }
}

void ListTable::warn(const ListColumn& column, const std::string& message) {
    account.warnings.push_back({"column", column.title(), message});
}

void ListTable::warn(const GridRow& row, const std::string& message) {
    account.warnings.push_back({"row", row_name(row), message});
}

void ListTable::leave_out(const GridRow& row, const std::string& reason) {
    account.left_out.push_back({row.number, row.quoted(), reason});
}

void ListTable::measure() {
    std::size_t filled = 0;
    for (ListColumn& each : columns) {
        measure(each);
        if ((filled += each.filled > 0 ? 1 : 0) > most_filled_columns) {
            refuse_wide(most_filled_columns, " columns with values");
        }
        if (each.is_open() && each.filled == 0) {
            each.reason = "empty";
        }
    }
}

void ListTable::measure(ListColumn& column) const {
    for (std::size_t entry = 0; entry < entries.size(); ++entry) {
        const Cell& cell = entries[entry].row->at(column.index);
        column.constant = column.constant && cell.text == entries.front().row->at(column.index).text;
        if (is_placeholder(cell.text)) {
            continue;
        }
        ++column.filled;
        const std::optional<Figure> figure = has_digit(narrowed(cell.text)) ? style.figure(cell) : std::nullopt;
        if (!figure) {
            continue;
        }
        column.cell_unit =
            column.cell_unit ? column.cell_unit : (figure->unit && column.name.unit ? column.name.unit : figure->unit);
        const double value =
            figure->value *
            (figure->unit ? millimetres_in(*figure->unit) / millimetres_in(column.cell_unit.value_or(Unit::mm)) : 1);
        column.figures.resize(entries.size());
        column.figures[entry] = value;
        column.least = column.numbers == 0 ? value : std::min(column.least, value);
        column.most = column.numbers == 0 ? value : std::max(column.most, value);
        column.whole = column.whole && value == std::floor(value);
        ++column.numbers;
    }
}

std::string ListTable::values_of(const ListColumn& column) const {
    constexpr std::size_t most = 4;
    std::set<std::string_view> seen;
    std::string text;
    for (const ListEntry& entry : entries) {
        const std::string& value = entry.row->at(column.index).text;
        if (!value.empty() && seen.insert(value).second) {
            if (seen.size() > most) {
                return text + " and more";
            }
            text = joined(text, in_quotes(value) + " in " + row_name(*entry.row), ", ");
        }
    }
    return text;
}

std::vector<std::string> ListTable::texts_of(const ListColumn& column, bool fills_blanks) const {
    const bool from_above = fills_blanks && options.blanks == "above";
    std::vector<std::string> texts;
    texts.reserve(entries.size());
    std::string_view above;
    // Rows that are left out count too, as the one above may be switched off.
    for (const GridRow* row = body.data(); texts.size() < entries.size(); ++row) {
        const std::string& text = row->at(column.index).text;
        const bool repeats = text.empty() ? from_above : (!above.empty() && is_ditto(text));
        above = text.empty() || repeats || text == column.header ? above : text;
        if (row == entries[texts.size()].row) {
            texts.emplace_back(repeats ? above : text);
        }
    }
    return texts;
}

double ListTable::scale_of(const ListColumn& column) const {
    if (parts_in_an_inch(column.name) || column.name.key.starts_with("frac")) {
        return millimetres_in(Unit::in) / static_cast<double>(parts_in_an_inch(column.name).value_or(1));
    }
    const ListColumn& length = *this->column(Field::length);
    const Unit of_length = length.cell_unit.value_or(length.name.unit.value_or(options.unit.value_or(Unit::mm)));
    return millimetres_in(column.cell_unit.value_or(column.name.unit.value_or(of_length)));
}

double ListTable::millimetres(std::size_t entry) const {
    double sum = 0;
    for (const Field field : {Field::length, Field::add}) {
        for (const ListColumn* each : columns_of(field)) {
            sum += each->figures.empty() ? 0 : each->figures[entry] * scale_of(*each);
        }
    }
    return sum;
}

double ListTable::quantity(std::size_t entry) const {
    const ListColumn* const found = column(Field::quantity);
    return found == nullptr || found->figures.empty() ? 1 : found->figures[entry];
}

void ListTable::write_columns() const {
    account.columns.clear();
    for (const ListColumn& each : columns) {
        ColumnAccount& written = account.columns.emplace_back();
        written = {.number = each.index + 1,
                   .header = each.header,
                   .field = each.field ? field_name(*each.field) : "",
                   .reason = each.field ? "" : each.reason};
        for (const GridRow& row : body.first(std::min(body.size(), shown_rows))) {
            written.values.push_back(row.at(each.index).text);
        }
    }
}

}  // namespace cutplan
