#include "adapters/cutlist/table/list_reader.hpp"

#include "adapters/cutlist/table/length_column.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

/// Reads the entries' cells exactly, once it is settled what each column is.
class EntryReader {
public:
    explicit EntryReader(ListTable& table) : table_{table}, lengths_{table} {}

    void read(CutList& list) {
        std::vector<CutListRow> rows;
        for (const ListEntry& entry : table_.entries) {
            rows.push_back(read_entry(entry));
        }
        read_texts(rows);
        read_angles(table_, rows);
        lengths_.finish(list);
        const bool has_lengths =
            std::all_of(rows.begin(), rows.end(), [](const CutListRow& row) { return row.length > Length{}; });
        if (!table_.of_pieces() && has_lengths) {
            settle_stock(table_, rows);
        } else if (table_.purpose.as_orders) {
            read_order_terms(table_, rows);
        }
        for (std::size_t entry = 0; entry < rows.size(); ++entry) {
            add_row(std::move(rows[entry]), table_.entries[entry], list.rows);
        }
    }

private:
    /// Gives nothing for an empty cell, or for a fault, which becomes a doubt at the cell's place.
    template <class Parse>
    auto parsed(const GridRow& row, const ListColumn* column, Parse parse) -> std::optional<decltype(parse(Cell{}))> {
        if (column == nullptr || column->in_doubt) {
            return std::nullopt;
        }
        const Cell& cell = row.at(column->index);
        try {
            if (cell.is_error()) {
                throw InputError{"invalid", "",
                                 in_quotes(cell.text) + " is an error; have the workbook calculated, and save it"};
            }
            return is_placeholder(cell.text) && column->field != Field::length ? std::nullopt
                                                                               : std::optional{parse(cell)};
        } catch (const InputError& error) {
            table_.ask(row, column, doubt_of(error));
            return std::nullopt;
        }
    }

    std::optional<Count> count(const GridRow& row, const ListColumn* column, Count least,
                               Count most = limits::max_quantity) {
        return parsed(row, column,
                      [&](const Cell& cell) { return parse_whole(table_.style.quantity(cell), least, most); });
    }

    std::optional<Count> count_from_total(const GridRow& row, const ListColumn& column, Length length) {
        return parsed(row, &column, [&](const Cell& cell) {
            const std::int64_t total = lengths_.read_other(row, column).nm();
            const Count pieces = (total + length.nm() / 2) / length.nm();
            if (pieces == 0 || pieces > limits::max_quantity ||
                std::abs(total - pieces * length.nm()) > Length::from_mm(5).nm()) {
                throw InputError{"invalid", "", in_quotes(cell.text) + " is no whole number of pieces"};
            }
            return pieces;
        });
    }

    CutListRow read_entry(const ListEntry& entry) {
        const GridRow& row = *entry.row;
        CutListRow read{.row = row.number, .material = printable(entry.material), .section = printable(entry.section)};
        read.length = parsed(row, table_.column(Field::length), [&](const Cell&) {
                          return lengths_.read(row);
                      }).value_or(Length{});
        const std::vector<ListColumn*>& extras = table_.columns_of(Field::extra_quantity);
        read.quantity = count(row, table_.column(Field::quantity), table_.of_pieces() && extras.empty() ? 1 : 0);
        for (const ListColumn* column : extras) {
            read.quantity = read.quantity.value_or(0) + count(row, column, 0).value_or(0);
        }
        if (const ListColumn* const depth = table_.column(Field::depth)) {
            read.profile.depth = parsed(row, depth, [&](const Cell&) { return lengths_.read_other(row, *depth); });
        }
        if (const ListColumn* const total = table_.column(Field::total_length);
            total != nullptr && read.length > Length{}) {
            read.quantity = count_from_total(row, *total, read.length).value_or(0);
        }
        read.max_quantity = count(row, table_.column(Field::max_quantity), read.quantity.value_or(1));
        read.min_quantity = count(row, table_.column(Field::min_quantity), 0, read.quantity.value_or(1));
        read.cost = parsed(row, table_.column(Field::cost),
                           [&](const Cell& cell) { return parse_cost(table_.style.cost(cell)); });
        return read;
    }

    void read_texts(std::vector<CutListRow>& rows) {
        for (const auto& [field, member] : {std::pair{Field::id, &CutListRow::id},
                                            {Field::label, &CutListRow::label},
                                            {Field::order, &CutListRow::order},
                                            {Field::customer, &CutListRow::customer},
                                            {Field::heat, &CutListRow::heat},
                                            {Field::location, &CutListRow::location}}) {
            const ListColumn* const column = table_.column(field);
            const bool is_free_text = field == Field::label || field == Field::customer;
            const std::vector<std::string> texts =
                column == nullptr ? std::vector<std::string>{} : table_.texts_of(*column, field == Field::order);
            for (std::size_t entry = 0; entry < texts.size(); ++entry) {
                const GridRow& row = *table_.entries[entry].row;
                rows[entry].*member = is_free_text ? within_label_limit(texts[entry]) : printable(texts[entry]);
                if (!is_free_text && (rows[entry].*member).size() > limits::max_id_bytes) {
                    table_.ask(
                        row, column,
                        {.code = "too_large",
                         .question = "is longer than the limit of " + std::to_string(limits::max_id_bytes) + " bytes",
                         .choices = {if_harmless(*column, "to do without it")}});
                } else if (field == Field::order && row.at(column->index).is_error()) {
                    table_.ask(row, column, {.code = "invalid", .question = in_quotes(texts[entry]) + " is an error"});
                }
            }
        }
    }

    /// With its multipliers, less what is made.
    void add_counted(CutListRow row, const ListEntry& entry, std::vector<CutListRow>& rows) {
        const auto multiply = [&row](Count times) {
            for (std::optional<Count>* each : {&row.quantity, &row.max_quantity, &row.min_quantity}) {
                *each = *each ? std::optional{static_cast<Count>(
                                    std::min<Wide>(Wide{**each} * times, limits::max_quantity + 1))}
                              : std::nullopt;
            }
        };
        multiply(entry.times);
        for (const ListColumn* column : table_.columns_of(Field::multiplier)) {
            const std::string& text = entry.row->at(column->index).text;
            const bool is_in_words =
                column->numbers == 0 && !is_placeholder(text) && !entry.row->at(column->index).is_error();
            const std::optional<Count> times = is_in_words ? multiple_in(text) : count(*entry.row, column, 0);
            // An assembly's number often stands only in its first row.
            multipliers_[column] = times.value_or(multipliers_.try_emplace(column, 1).first->second);
            multiply(multipliers_[column]);
        }
        for (const ListColumn* column : table_.columns_of(Field::made)) {
            const Count made = count(*entry.row, column, 0).value_or(0);
            for (std::optional<Count>* each : {&row.quantity, &row.max_quantity, &row.min_quantity}) {
                *each = *each ? std::optional{std::max<Count>(0, **each - made)} : std::nullopt;
            }
        }
        if (std::max(row.quantity, row.max_quantity) > limits::max_quantity) {
            table_.ask(*entry.row, nullptr, {.code = "too_large", .question = "comes to more pieces than the limit"});
        } else if (row.quantity == 0 && table_.of_pieces()) {
            table_.leave_out(*entry.row, "nothing is left to cut");
        } else {
            rows.push_back(std::move(row));
        }
    }

    void add_row(CutListRow row, const ListEntry& entry, std::vector<CutListRow>& rows) {
        const std::vector<ListColumn*>& sizes = table_.columns_of(Field::sizes);
        for (const ListColumn* column : sizes) {
            CutListRow of_size = row;
            of_size.quantity = count(*entry.row, column, 0);
            of_size.material = joined(row.material, printable(column->header));
            if (of_size.quantity > 0 && rows.size() <= limits::max_lines) {
                add_counted(std::move(of_size), entry, rows);
            }
        }
        if (sizes.empty()) {
            row.quantity = table_.of_pieces() ? row.quantity.value_or(1) : row.quantity;
            add_counted(std::move(row), entry, rows);
        }
    }

    ListTable& table_;
    LengthColumn lengths_;
    std::map<const ListColumn*, Count> multipliers_;
};

void read_table(ListTable& table, CutList& list) {
    choose_columns(table);
    sort_rows(table);
    if (table.entries.empty()) {
        return;
    }
    table.measure();
    choose_angle_columns(table);
    prove_counts(table);
    settle_lengths(table);
    settle_counts(table);
    list.names_materials = settle_materials(table);
    settle_other_columns(table);
    EntryReader{table}.read(list);
    const auto is_counted_by = [&](Field field) { return table.column(field) != nullptr || table.flags.gives(field); };
    if (table.of_pieces() && !is_counted_by(Field::quantity) && !is_counted_by(Field::sizes)) {
        list.account.warnings.push_back({"column", "", "has no quantity column, so each row is one piece"});
    }
    const auto hidden = std::find_if(table.entries.begin(), table.entries.end(),
                                     [](const ListEntry& entry) { return entry.row->hidden; });
    if (hidden != table.entries.end()) {
        table.warn(*hidden->row, "is hidden in the sheet; hidden rows count like others");
    }
}

}  // namespace

std::string within_label_limit(std::string text) {
    if (text.size() > limits::max_text_bytes) {
        text.resize(limits::max_text_bytes - 3);
        text.resize(std::min(find_invalid_utf8(text), text.size()));
        text += "…";
    }
    return text;
}

void read_grid(const Grid& grid, const CutListOptions& options, const LayoutFlags& flags, const ListPurpose& purpose,
               CutList& list) {
    ListTable table{grid, options, flags, purpose, list.account};
    try {
        read_table(table, list);
    } catch (const InputError& error) {
        list.account.doubts.push_back(doubt_of(error));
    }
    table.write_columns();
}

}  // namespace cutplan
