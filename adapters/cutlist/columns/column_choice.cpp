#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

template <class Test>
bool any_cell(const ListTable& table, const ListColumn& column, Test test) {
    return std::any_of(table.body.begin(), table.body.end(),
                       [&](const GridRow& row) { return test(row.at(column.index).text); });
}

bool mostly_numbers(const ListTable& table, const ListColumn& column) {
    std::ptrdiff_t balance = 0;
    for (const GridRow& row : table.body) {
        const std::string& text = row.at(column.index).text;
        balance += text.empty() ? 0 : (starts_as_number(text) ? 2 : -1);
    }
    return balance > 0;
}

bool starts_one_two_three(const ListTable& table, const ListColumn& column) {
    const auto text = [&](std::size_t row) { return table.body[row].at(column.index).text; };
    return table.body.size() >= 3 && text(0) == "1" && text(1) == "2" && text(2) == "3";
}

/// As in `48.000 in`, which is a length under any header.
bool has_length_units(const ListTable& table, const ListColumn& column) {
    return !table.body.empty() && table.style.figure(table.body.front().at(column.index)).value_or(Figure{}).unit &&
           mostly_numbers(table, column);
}

/// `Nombre` counts in French and names in Spanish, and `Unit` may hold `pcs`: the cells decide.
bool holds(const ListTable& table, const ListColumn& column, Field field, Fit fit) {
    switch (field) {
        case Field::unit:
            return any_cell(table, column, [](const std::string& text) {
                return unit_word(text) || means(text, Meaning::foreign_unit);
            });
        case Field::length:
            return fit == Fit::exact || mostly_numbers(table, column);
        case Field::quantity:
            if (has_length_units(table, column)) {
                return false;
            }
            return fit == Fit::exact ||
                   (mostly_numbers(table, column) && (fit != Fit::weak || !starts_one_two_three(table, column)));
        case Field::enabled:
        case Field::disabled:
            return any_cell(table, column, [](const std::string& text) { return yes_or_no(text).has_value(); }) ||
                   !any_cell(table, column, [](const std::string& text) { return !text.empty(); });
        case Field::cost:
        case Field::heat:
        case Field::location:
            return !table.of_pieces();
        case Field::min_quantity:
            return table.of_pieces();
        case Field::due:
        case Field::priority:
        case Field::customer:
            return table.purpose.as_orders && !table.purpose.overridden.contains(field);
        default:
            return true;
    }
}

/// Of two that fit alike, the first is taken here, and a later step holds the other against it.
void choose_column(ListTable& table, Field field) {
    ListColumn* best = nullptr;
    std::pair<Fit, bool> best_fit{Fit::none, true};
    for (ListColumn* column : table.open_columns()) {
        const Fit fit = column->name.names(field, table.purpose.kind);
        // `L` beats `Width`, and `Length` beats `Inches`.
        const bool is_plainer =
            field == Field::length && (column->name.key == "l" || column->name.says(Meaning::length));
        if (std::pair{fit, is_plainer} > best_fit && holds(table, *column, field, fit)) {
            best = column;
            best_fit = {fit, is_plainer};
        }
    }
    if (best != nullptr) {
        table.use(*best, field);
        if (best_fit.first == Fit::weak && (field == Field::length || field == Field::quantity)) {
            table.warn(*best, "is taken as the " + field_name(field));
        }
    }
}

bool may_be_the_length(const ListColumn& column) {
    return !column.name.is_aside() && !column.name.says_any({Meaning::total, Meaning::thickness, Meaning::diameter,
                                                             Meaning::stock, Meaning::allowance, Meaning::kerf});
}

/// The likeliest first: lengths are the larger figures, and quantities are whole.
std::vector<Choice> guesses_at_columns(ListTable& table) {
    for (const GridRow& row : table.body.first(std::min<std::size_t>(table.body.size(), 50))) {
        if (std::any_of(row.cells.begin(), row.cells.end(),
                        [](const Cell& cell) { return starts_as_number(cell.text); })) {
            table.entries.push_back({&row});
        }
    }
    table.measure();
    std::vector<const ListColumn*> lengths;
    const ListColumn* count = table.column(Field::quantity);
    for (const ListColumn* column : table.open_columns()) {
        if (column->numbers * 2 > column->filled && may_be_the_length(*column) &&
            (column->index > 0 || !numbers_the_rows(table, *column))) {
            lengths.push_back(column);
        }
    }
    std::stable_sort(lengths.begin(), lengths.end(), [](const ListColumn* a, const ListColumn* b) {
        return std::pair{!a->whole || a->most > 99, a->most} > std::pair{!b->whole || b->most > 99, b->most};
    });
    std::vector<Choice> choices;
    for (const ListColumn* length : lengths) {
        const auto counts = std::find_if(lengths.rbegin(), lengths.rend(),
                                         [&](const ListColumn* other) { return other != length && other->whole; });
        Choice choice{"if " + length->title() + " is the length", {length->as(Field::length)}};
        if (count == nullptr && counts != lengths.rend()) {
            choice.settings.push_back((*counts)->as(Field::quantity));
            choice.meaning += " and " + (*counts)->title() + " the quantity";
        }
        // Figures far below the largest are sizes or counts.
        if (choices.size() < 3 && (choices.empty() || length->most * 4 >= lengths.front()->most)) {
            choices.push_back(std::move(choice));
        }
    }
    return choices;
}

[[noreturn]] void refuse_headless(ListTable& table) {
    if (table.body.empty() && table.header.cells.empty()) {
        throw InputError{"missing", "", "is empty"};
    }
    const GridRow& first = table.header.cells.empty() ? table.body.front() : table.header;
    std::string question = "no column is headed as a piece's length; this row has " + first.quoted();
    if (!table.header.cells.empty() && !table.body.empty()) {
        question += ", and the next " + table.body.front().quoted();
    }
    throw Doubted{{.code = "missing",
                   .row = first.number,
                   .place = row_name(first),
                   .question = question,
                   .choices = guesses_at_columns(table)}};
}

}  // namespace

void choose_columns(ListTable& table) {
    for (const auto& [field, names] : table.flags.columns) {
        for (const std::string& name : names) {
            table.use(table.column_named(name, "--column " + field_name(field)), field);
        }
    }
    for (const Field field : {Field::length, Field::unit, Field::quantity, Field::max_quantity, Field::min_quantity,
                              Field::cost, Field::id, Field::label, Field::order, Field::enabled, Field::disabled,
                              Field::due, Field::priority, Field::customer, Field::heat, Field::location}) {
        if (!table.flags.gives(field) && (field != Field::quantity || !table.flags.gives(Field::sizes))) {
            choose_column(table, field);
        }
    }
    for (ListColumn* column : table.open_columns()) {
        if (table.column(Field::length) == nullptr && !table.flags.gives(Field::length) &&
            !table.header.cells.empty() && may_be_the_length(*column) && has_length_units(table, *column)) {
            table.use(*column, Field::length);
            table.warn(*column, "is taken as the length, for the units in its cells");
        }
    }
    if (table.column(Field::length) == nullptr) {
        refuse_headless(table);
    }
    // `m` alone heads no length, but it does before `cm`.
    if (const ListColumn& length = *table.column(Field::length);
        !table.flags.gives(Field::length) && length.name.key == "cm" && length.index > 0 &&
        table.columns[length.index - 1].name.key == "m" && table.columns[length.index - 1].is_open()) {
        table.release(Field::length);
        table.use(table.columns[length.index - 1], Field::length);
    }
    for (const GridRow& row : table.body) {
        for (const Field field : {Field::length, Field::quantity, Field::cost, Field::add}) {
            table.style.learn_from(table.cell(row, field));
        }
    }
}

}  // namespace cutplan
