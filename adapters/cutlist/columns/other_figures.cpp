#include <cmath>

#include "adapters/cutlist/columns/other_columns.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/spelling.hpp"

namespace cutplan {
namespace {

bool is_all_different(const ListColumn& column) {
    return std::set(column.figures.begin(), column.figures.end()).size() == column.figures.size();
}

/// As a mass or a price is, for one piece or for all of a row.
bool follows_the_length(const ListTable& table, const ListColumn& column, bool for_all) {
    std::map<std::string_view, double> ratios;
    std::set<double> lengths;
    const bool follows = table.every_entry([&](std::size_t entry) {
        const double ratio = column.figures[entry] / table.millimetres(entry) / (for_all ? table.quantity(entry) : 1);
        const double first = ratios.try_emplace(table.entries[entry].material, ratio).first->second;
        lengths.insert(table.millimetres(entry));
        return std::abs(ratio - first) <= 0.03 * first;
    });
    // One pair of rows may agree by chance.
    const bool is_proven = lengths.size() > ratios.size() + 1 ||
                           (lengths.size() > ratios.size() && !column.whole && is_all_different(column));
    return follows && is_proven && !column.constant;
}

/// Counts are whole, and sizes have one decimal or are fractions of an inch.
bool holds_measured_figures(const ListColumn& column) {
    const auto is_odd = [](double value) {
        return std::abs(std::remainder(value, 0.1)) > 1e-6 && std::abs(std::remainder(value, 1.0 / 32)) > 6e-4;
    };
    return !column.name.unit && !column.cell_unit && is_all_different(column) &&
           static_cast<std::size_t>(std::count_if(column.figures.begin(), column.figures.end(), is_odd)) * 2 >
               column.filled;
}

bool is_running_sum(const ListTable& table, const ListColumn& column) {
    const auto sums = [&](auto part) {
        double sum = 0;
        return table.every_entry(
            [&](std::size_t entry) { return std::abs((sum += part(entry)) - column.figures[entry]) < 0.01; });
    };
    const auto length = [&](std::size_t entry) {
        return table.millimetres(entry) * table.quantity(entry) / table.scale_of(column);
    };
    return table.entries.size() > 2 && (sums(length) || sums([&](std::size_t entry) { return table.quantity(entry); }));
}

/// `1.4301`
bool holds_steel_numbers(const ListTable& table, const ListColumn& column) {
    return table.every_entry([&](std::size_t entry) {
        const std::string& text = table.entries[entry].row->at(column.index).text;
        return text.size() == 6 && text[1] == '.' && text[0] >= '1' && text[0] <= '3';
    });
}

std::string reason_by_values(const ListTable& table, const ListColumn& column) {
    const bool counted = table.column(Field::quantity) != nullptr || table.flags.gives(Field::quantity) ||
                         table.column(Field::sizes) != nullptr;
    if (column.least == column.most && column.most == 1) {
        return "all 1";
    }
    if ((counted || column.index == 0) && numbers_the_rows(table, column) && !column.name.says(Meaning::quantity) &&
        !(column.least > 1 && column.most < 20 && column.name.says_any({Meaning::bar, Meaning::kind}))) {
        return "numbers the rows";
    }
    if (column.whole && column.least >= (column.constant ? 1000 : 10'000) &&
        (is_all_different(column) || !splits_a_material(table, table.texts_of(column)))) {
        return "a code";
    }
    if (column.constant && column.whole && table.entries.front().row->at(column.index).text.starts_with("00")) {
        return "a code";
    }
    if (column.constant &&
        (column.name.says(Meaning::roll) || (column.name.unit && column.most * table.scale_of(column) > 100))) {
        return "the same in every row";
    }
    if (counted && is_running_sum(table, column)) {
        return "a running sum";
    }
    if (holds_steel_numbers(table, column)) {
        return splits_a_material(table, table.texts_of(column)) ? "" : "the same within each material";
    }
    if (follows_the_length(table, column, false) || follows_the_length(table, column, true)) {
        return "in proportion to the length";
    }
    return holds_measured_figures(column) ? "neither counts nor sizes" : "";
}

bool has_count_before(const ListTable& table, const ListColumn& column) {
    return column.index > 0 && table.columns[column.index - 1].in_doubt &&
           table.columns[column.index - 1].holds_counts();
}

void ask_about_figures(ListTable& table, ListColumn& column) {
    const ListColumn* const quantity = table.column(Field::quantity);
    const bool counts = column.holds_counts() && !column.name.unit && column.most < 10'000;
    std::vector<Choice> choices;
    if (counts && quantity == nullptr && !table.flags.gives(Field::quantity)) {
        choices.push_back({"if it is the quantity", {column.as(Field::quantity)}});
    }
    const bool says_count = column.name.says_any({Meaning::quantity, Meaning::weak_quantity});
    if (!says_count && column.least > 0 && splits_a_material(table, table.texts_of(column))) {
        choices.push_back(if_material(table, column, "if it is a size or kind of stock"));
    }
    if (counts && quantity != nullptr && table.of_pieces() && column.least > 0) {
        choices.push_back({"if it multiplies the quantity", {column.as(Field::multiplier)}});
    }
    if (counts && quantity != nullptr &&
        table.every_entry([&](std::size_t entry) { return column.figures[entry] <= table.quantity(entry); })) {
        choices.push_back({"if it is to be taken off the quantity", {column.as(Field::made)}});
    }
    if (counts && table.of_pieces() && (quantity != nullptr || has_count_before(table, column))) {
        choices.push_back({"if it is to be added to the quantity", {column.as(Field::extra_quantity)}});
    }
    if (table.of_pieces() && could_be_angles(column)) {
        const bool is_second = column.index > 0 && could_be_angles(table.columns[column.index - 1]) &&
                               !table.columns[column.index - 1].field;
        choices.push_back({is_second ? "if it is the angle at the end" : "if it is the angle at the start",
                           {column.as(is_second ? Field::end_angle : Field::start_angle)}});
    }
    if (table.of_pieces() && !says_count && column.least >= 0 && (quantity != nullptr || !counts) &&
        column.most * table.scale_of(column) <= 102) {
        choices.push_back({"if it is to be added to the length", {column.as(Field::add)}});
    }
    if (!table.of_pieces() && table.column(Field::cost) == nullptr) {
        choices.push_back({"if it is the price", {column.as(Field::cost)}});
    }
    choices.push_back(if_harmless(column));
    table.ask(column, "it is not clear what these figures are", choices);
}

}  // namespace

bool numbers_the_rows(const ListTable& table, const ListColumn& column) {
    if (!column.holds_counts() || column.filled < table.entries.size()) {
        return false;
    }
    const std::vector<double>& figures = column.figures;
    std::size_t steps = 0;
    for (std::size_t entry = 1; entry < figures.size(); ++entry) {
        const double step = figures[entry] - figures[entry - 1];
        // Each assembly may start again at 1.
        if (step <= 0 && (figures[entry] != 1 || figures[entry - 1] < 3)) {
            return false;
        }
        steps += step == 1 || (step == 10 && column.index == 0) ? 1 : 0;
    }
    return figures.size() < 3
               ? steps + 1 == figures.size() && (figures.front() == 1 || figures.front() == 10) && column.index == 0
               : steps * 3 >= (figures.size() - 1) * 2;
}

bool is_headed_as_aside(const ListColumn& column) {
    return column.name.is_aside() ||
           column.name.says_any({Meaning::aside, Meaning::level, Meaning::order, Meaning::weak_order, Meaning::customer,
                                 Meaning::due, Meaning::priority, Meaning::heat, Meaning::location, Meaning::assembly,
                                 Meaning::serial, Meaning::max_quantity, Meaning::min_quantity});
}

void settle_figures(ListTable& table, ListColumn& column) {
    const bool counted = table.column(Field::quantity) != nullptr || table.flags.gives(Field::quantity);
    const HeaderName& name = column.name;
    const bool is_id =
        name.says_any({Meaning::id, Meaning::weak_id, Meaning::label, Meaning::weak_label, Meaning::article}) ||
        name.says(Meaning::number);
    const bool may_count = !counted && column.holds_counts() && column.least < 100 &&
                           name.says_any({Meaning::quantity, Meaning::weak_quantity, Meaning::number, Meaning::weak_id,
                                          Meaning::sets, Meaning::per}) &&
                           !name.is_aside();
    const bool may_be_a_size =
        name.says_any({Meaning::bar, Meaning::kind, Meaning::article}) && !is_all_different(column);
    if (name.per_unit && name.says(Meaning::mass) && splits_a_material(table, table.texts_of(column))) {
        table.ask(column, "differs between rows that would share a bar",
                  {if_material(table, column), if_harmless(column)});
    } else if (is_headed_as_aside(column) && !may_count) {
        column.reason = "by its header";
    } else if (std::string reason = reason_by_values(table, column); !reason.empty()) {
        column.reason = std::move(reason);
    } else if (is_id && !may_count && !may_be_a_size &&
               !(name.says(Meaning::bar) && column.most <= 50 && !name.says(Meaning::label))) {
        column.reason = "names the rows";
    } else if (table.flags.denies(Field::quantity) && (name.says(Meaning::quantity) || is_all_different(column))) {
        column.reason = "not the quantity, as told";
    } else if (column.header.empty() && !table.header.cells.empty() && column.filled * 2 <= table.entries.size()) {
        column.reason = "stray figures with no header";
        table.warn(column, table.values_of(column) + " has no header, and is passed over");
    } else {
        ask_about_figures(table, column);
    }
}

void settle_other_columns(ListTable& table) {
    const std::vector<ListColumn*>& ignored = table.columns_of(Field::ignore);
    for (const auto step : {find_stock_in_texts, settle_texts}) {
        for (ListColumn& column : table.columns) {
            // Labels and ids too, as their texts may name a section.
            const bool names_rows = !column.in_doubt && (column.field == Field::label || column.field == Field::id) &&
                                    std::count(ignored.begin(), ignored.end(), &column) == 0 &&
                                    std::count(table.columns_of(Field::section).begin(),
                                               table.columns_of(Field::section).end(), &column) == 0;
            if ((column.is_open() && !column.is_numeric()) || names_rows) {
                step(table, column);
            }
        }
    }
    // After the texts, whose materials may explain a code.
    for (ListColumn* column : table.open_columns()) {
        settle_figures(table, *column);
    }
}

}  // namespace cutplan
