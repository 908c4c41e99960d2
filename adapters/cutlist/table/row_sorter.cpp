#include "adapters/cutlist/table/row_sorter.hpp"

#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/table/totals.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

bool same_texts(const GridRow& a, const GridRow& b) {
    return std::equal(a.cells.begin(), a.cells.end(), b.cells.begin(), b.cells.end(),
                      [](const Cell& left, const Cell& right) { return left.text == right.text; });
}

bool is_rule(const GridRow& row) {
    return std::all_of(row.cells.begin(), row.cells.end(),
                       [](const Cell& cell) { return cell.text.find_first_not_of("-=_:+|* ") == std::string::npos; });
}

bool is_digits(const std::string& text, std::size_t least, std::size_t most) {
    return text.size() >= least && text.size() <= most && is_all_digits(text);
}

/// As in a footer: `2027-01-15 08:30`, `15.01.27` or `1/15/2027`.
bool is_date_stamp(const Cell& cell) {
    const std::string_view day = std::string_view{cell.text}.substr(0, cell.text.find_first_of(" T"));
    const std::size_t last = day.find_last_of("-./");
    return last != std::string_view::npos && std::count(day.begin(), day.end(), day[last]) == 2 &&
           day.find_first_not_of("0123456789-./") == std::string_view::npos && day.size() >= 6 &&
           day.size() - last != 4;
}

bool is_nothing(const std::string& text) {
    return is_placeholder(text) ||
           (text.starts_with('0') && text.find_first_of("123456789\xC2\xE2") == std::string::npos);
}

/// A blank is the opposite of ticks, and of a column that only ever marks the exception. Beside `yes` it is unclear.
std::optional<bool> blank_answer(const ListTable& table, Field field) {
    bool ticks = false;
    bool yes = false;
    bool no = false;
    for (const GridRow& row : table.body) {
        const std::string& text = table.cell(row, field).text;
        ticks = ticks || is_tick(text);
        yes = yes || (!is_tick(text) && yes_or_no(text) == true);
        no = no || yes_or_no(text) == false;
    }
    if (field == Field::disabled) {
        return false;
    }
    return yes || (ticks && no) ? std::nullopt : std::optional{!ticks};
}

bool any_holds(const std::vector<RowRange>& ranges, const GridRow& row) {
    return std::any_of(ranges.begin(), ranges.end(), [&](const RowRange& range) { return range.holds(row.number); });
}

class RowSorter {
public:
    explicit RowSorter(ListTable& table) : table_{table}, totals_{table} {
        for (const Field field : {Field::enabled, Field::disabled}) {
            blank_answers_[field] = table.column(field) == nullptr ? std::nullopt : blank_answer(table, field);
        }
        for (const auto& [name, value] : table.flags.skipped_values) {
            ListColumn& column = table.column_named(name, "--skip");
            column.reason = "tells which rows are left out";
            skipped_values_.emplace_back(column.index, value);
        }
    }

    std::vector<SortedRow> sort() {
        for (const GridRow& row : table_.body) {
            if (is_another_header(row)) {
                break;
            }
            if (const std::string reason = place(row); !reason.empty()) {
                table_.leave_out(row, reason);
            }
        }
        return std::move(sorted_);
    }

private:
    /// Gives the reason if the row is left out.
    std::string place(const GridRow& row) {
        if (is_rule(row)) {
            return "a rule";
        }
        if (is_header_again(row)) {
            if (!sorted_.empty() && sorted_.back().kind == SortedRow::Kind::note) {
                sorted_.back().starts_table = true;
            }
            return "the header again";
        }
        if (is_skipped(row)) {
            return "as told";
        }
        if (!any_holds(table_.flags.kept, row) && totals_.is_total(row)) {
            return "a total";
        }
        if (asks_for_nothing(row)) {
            const auto is_same = [&](const GridRow& title) { return same_texts(title, row); };
            // A page's title stands again on each, but the last one may head the first rows.
            if (table_.titles.size() > 1 && std::any_of(table_.titles.begin(), table_.titles.end() - 1, is_same)) {
                return "a title again";
            }
            sorted_.push_back({&row, SortedRow::Kind::note});
            return "";
        }
        totals_.add(row);
        if (!has_cells_in_place(row)) {
            return "in doubt";
        }
        if (says(row, Field::enabled, false) || says(row, Field::disabled, true)) {
            return "switched off";
        }
        return place_listed(row);
    }

    std::string place_listed(const GridRow& row) {
        const Cell& length = table_.cell(row, Field::length);
        const auto has_more = [&](const Cell& cell) { return &cell != &length && starts_as_number(cell.text); };
        // 0 feet may have inches beside them.
        const bool in_feet = table_.column(Field::length)->name.unit == Unit::ft &&
                             has_more(row.at(table_.column(Field::length)->index + 1));
        if (!in_feet && (is_nothing(length.text) ||
                         (!has_digit(narrowed(length.text)) && !length.is_error() && length.text.size() > 3))) {
            sorted_.push_back({&row, SortedRow::Kind::no_length});
            return "";
        }
        const Cell& quantity = table_.cell(row, Field::quantity);
        if (table_.of_pieces() && table_.column(Field::quantity) != nullptr && is_nothing(quantity.text) &&
            !has_more_quantities()) {
            if (!table_.flags.skips_no_quantity) {
                table_.ask(
                    row, table_.column(Field::quantity),
                    {.code = "missing",
                     .question =
                         quantity.text.empty() ? "is empty" : "is " + in_quotes(quantity.text) + ", and must be from 1",
                     .choices = {{"to leave out all rows without a quantity", {{"skip", "no-quantity"}}}}});
            }
            return "no quantity";
        }
        sorted_.push_back({&row});
        if (++entries_ > (table_.of_pieces() ? limits::max_lines : limits::max_stock_entries)) {
            throw InputError{"too_large", "",
                             "has more than the limit of " + grouped_text(std::to_string(entries_ - 1)) + " entries"};
        }
        return "";
    }

    /// As with `Qty D10` and `Qty D13`, where a row has a figure in only some.
    [[nodiscard]] bool has_more_quantities() const {
        const ListColumn& quantity = *table_.column(Field::quantity);
        return table_.flags.gives(Field::extra_quantity) ||
               (!table_.flags.gives(Field::quantity) && has_digit(quantity.header));
    }

    [[nodiscard]] bool is_skipped(const GridRow& row) const {
        return any_holds(table_.flags.skipped, row) ||
               std::any_of(skipped_values_.begin(), skipped_values_.end(), [&](const auto& skipped) {
                   const std::string& text = row.at(skipped.first).text;
                   return skipped.second == "*" ? !is_placeholder(text) : material_key(text) == skipped.second;
               });
    }

    [[nodiscard]] bool is_header_again(const GridRow& row) const {
        const GridRow* const first = table_.titles.data() + table_.titles.size();
        const bool has_second = !table_.header.cells.empty() && !same_texts(*first, table_.header);
        return !table_.header.cells.empty() &&
               (same_texts(row, *first) || (has_second && same_texts(row, *(first + 1))));
    }

    /// The rows under it have other columns, so they can only be read by themselves.
    bool is_another_header(const GridRow& row) {
        const auto is_figure = [](const Cell& cell) { return starts_as_number(cell.text); };
        const auto is_length = [](const Cell& cell) {
            return HeaderName{cell.text}.names(Field::length, ListOf::stock) == Fit::exact;
        };
        if (entries_ == 0 || &row == &table_.body.back() || row.filled_cells() < 2 ||
            row.cells.size() > table_.columns.size() || std::any_of(row.cells.begin(), row.cells.end(), is_figure) ||
            is_header_again(row) || is_skipped(row) || std::none_of(row.cells.begin(), row.cells.end(), is_length)) {
            return false;
        }
        table_.ask(row, row.quoted() + " starts a second table, with other columns",
                   {{"for the first table alone",
                     {{"rows", std::to_string(table_.body.front().number) + "-" + std::to_string(row.number - 1)}}},
                    {"for the second", {{"rows", std::to_string(row.number + 1) + "-"}}}});
        return true;
    }

    [[nodiscard]] bool asks_for_nothing(const GridRow& row) const {
        const Cell& length = table_.cell(row, Field::length);
        const Cell& quantity = table_.cell(row, Field::quantity);
        const bool counted = table_.column(Field::quantity) != nullptr;
        if (is_nothing(length.text) && is_nothing(quantity.text)) {
            return counted || table_.column(Field::length)->name.unit != Unit::ft || row.filled_cells() == 1;
        }
        const auto is_figure = [](const Cell& cell) {
            return (starts_as_number(cell.text) && !is_date_stamp(cell)) || cell.is_error();
        };
        const bool lone_section =
            counted && row.filled_cells() == 1 && has_digit(length.text) && !table_.style.figure(length);
        if (is_figure(length) || is_figure(quantity)) {
            return lone_section;
        }
        // Without quantities, text in the length column may be a slip such as `l250`.
        const bool prose = counted || !has_digit(length.text) || length.text.find(' ') != std::string::npos;
        const auto first =
            std::find_if(row.cells.begin(), row.cells.end(), [](const Cell& cell) { return !cell.text.empty(); });
        const bool stamp =
            (is_date_stamp(length) || is_date_stamp(quantity)) && (counted || &row == &table_.body.back());
        return (prose && row.filled_cells() == 1) || stamp || first->text.starts_with("# ");
    }

    bool has_cells_in_place(const GridRow& row) {
        const std::size_t width = table_.header.width;
        if (width == 0) {
            return true;
        }
        const std::size_t length = table_.column(Field::length)->index;
        const bool split_thousands = table_.separator == ',' && row.width > width &&
                                     is_digits(row.at(length).text, 1, 2) && is_digits(row.at(length + 1).text, 3, 3);
        if (row.cells.size() > width || split_thousands) {
            table_.ask(row,
                       "has " + std::to_string(row.width) + " cells and the header " + std::to_string(width) +
                           "; put quotes around a value that holds the separator",
                       {});
            return false;
        }
        const bool joined_rows = std::any_of(row.cells.begin(), row.cells.end(), [&](const Cell& cell) {
            const std::size_t separators = std::count(cell.text.begin(), cell.text.end(), table_.separator);
            return separators > 0 && separators == row.line_breaks * (width - 1) && has_digit(cell.text);
        });
        if (joined_rows) {
            table_.ask(row, "a stray quote joins it with the rows below; remove the quote", {});
        }
        return !joined_rows;
    }

    bool says(const GridRow& row, Field field, bool answer) {
        const ListColumn* const column = table_.column(field);
        if (column == nullptr) {
            return false;
        }
        const Cell& cell = row.at(column->index);
        const std::optional<bool> said = cell.text.empty() ? blank_answers_[field] : yes_or_no(cell.text);
        if (!said) {
            std::vector<Choice> choices;
            if (!cell.is_error()) {
                choices.push_back(if_harmless(*column, "to cut every row, whatever this column says"));
            }
            table_.ask(row, column, {.question = in_quotes(cell.text) + " is not yes or no", .choices = choices});
        }
        return said == answer;
    }

    ListTable& table_;
    TotalFinder totals_;
    /// What an empty cell means in the `enabled` and `disabled` columns, where that is clear.
    std::map<Field, std::optional<bool>> blank_answers_;
    std::vector<std::pair<std::size_t, std::string>> skipped_values_;
    std::vector<SortedRow> sorted_;
    std::size_t entries_ = 0;
};

}  // namespace

void sort_rows(ListTable& table) {
    for (const GridRow& title : table.titles) {
        table.leave_out(title, "a title");
    }
    apply_headings(table, RowSorter{table}.sort());
    std::stable_sort(table.account.left_out.begin(), table.account.left_out.end(),
                     [](const RowAccount& a, const RowAccount& b) { return a.number < b.number; });
}

}  // namespace cutplan
