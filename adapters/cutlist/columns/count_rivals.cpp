#include <cmath>

#include "adapters/cutlist/columns/other_columns.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

bool says_count(const HeaderName& name) {
    return name.says_any({Meaning::quantity, Meaning::weak_quantity, Meaning::sets}) && !name.is_aside() &&
           !name.says(Meaning::length);
}

/// Whether its header gives it another meaning than a number of pieces.
bool is_no_count(const ListColumn& column) {
    const HeaderName& name = column.name;
    return !column.holds_counts() || name.is_aside() || name.unit ||
           (name.says(Meaning::article) && !says_count(name)) ||
           (!says_count(name) && name.says_any({Meaning::width, Meaning::thickness, Meaning::diameter, Meaning::size,
                                                Meaning::length, Meaning::aside, Meaning::level, Meaning::priority}));
}

std::vector<ListColumn*> count_columns(ListTable& table) {
    std::vector<ListColumn*> found = table.open_columns();
    std::erase_if(found, [](const ListColumn* column) { return is_no_count(*column); });
    return found;
}

/// A column for each size holds the quantities; or, beside a quantity, marks each row's size with some figure.
void settle_size_columns(ListTable& table) {
    ListColumn* const quantity = table.column(Field::quantity);
    std::vector<ListColumn*> sizes;
    std::size_t headed = 0;
    for (ListColumn& column : table.columns) {
        const bool free = column.is_open() || column.reason == "empty" ||
                          (&column == quantity && !table.flags.gives(Field::quantity));
        const bool is_size = free && (is_headed_by_size(column) || is_all_digits(column.header));
        headed += is_size ? 1 : 0;
        if (is_size && column.filled > 0) {
            sizes.push_back(&column);
        }
    }
    if (headed < 2 || sizes.empty() || table.flags.gives(Field::sizes)) {
        return;
    }
    const auto is_filled = [&](const ListColumn* column, std::size_t entry) {
        return column->is_numeric() ? column->figures[entry] != 0
                                    : !is_placeholder(table.entries[entry].row->at(column->index).text);
    };
    const bool counted = quantity != nullptr && !is_headed_by_size(*quantity);
    const bool are_counts =
        std::all_of(sizes.begin(), sizes.end(), [](const ListColumn* column) { return column->holds_counts(); });
    const bool add_up = counted && are_counts && table.every_entry([&](std::size_t entry) {
        double sum = 0;
        for (const ListColumn* column : sizes) {
            sum += column->figures[entry];
        }
        return sum == table.quantity(entry);
    });
    const bool named =
        std::all_of(sizes.begin(), sizes.end(), [](const ListColumn* column) { return is_headed_by_size(*column); });
    if (counted && !add_up && table.every_entry([&](std::size_t entry) {
            return std::count_if(sizes.begin(), sizes.end(),
                                 [&](const ListColumn* column) { return is_filled(column, entry); }) == 1;
        })) {
        for (ListColumn* column : sizes) {
            column->field = Field::material;
            for (std::size_t entry = 0; entry < table.entries.size(); ++entry) {
                std::string& heading = table.entries[entry].heading;
                heading = is_filled(column, entry) ? joined(heading, column->header) : heading;
            }
        }
    } else if (are_counts && named && (!counted || add_up)) {
        table.release(Field::quantity);
        if (counted) {
            quantity->reason = "the sum of the sizes";
        }
        std::for_each(sizes.begin(), sizes.end(), [&](ListColumn* column) { table.use(*column, Field::sizes); });
    } else {
        Choice each{"if each holds the quantities of the size that heads it"};
        Choice none{"if they have no bearing on the cutting"};
        std::string headers;
        for (ListColumn* column : sizes) {
            each.settings.push_back(column->as(Field::sizes));
            none.settings.push_back(column->as(Field::ignore));
            headers = joined(headers, in_quotes(column->header), ", ");
            column->in_doubt = true;
        }
        table.ask(*sizes.front(), "there may be a column for each size: " + headers,
                  are_counts ? std::vector{each, none} : std::vector{none});
    }
}

/// An ERP orders bars by the metre, and coils by the tonne.
void ask_if_measure(ListTable& table, ListColumn& quantity) {
    const HeaderName& name = quantity.name;
    std::string measure =
        name.unit || name.says_any({Meaning::mass, Meaning::running}) || is_among(plain_key(name.remark), "t m2")
            ? quantity.header
            : "";
    ListColumn* unit_column = nullptr;
    for (ListColumn& column : table.columns) {
        if (!column.name.is(Meaning::unit) || (!column.is_open() && column.field != Field::unit) ||
            table.flags.gives(Field::unit)) {
            continue;
        }
        const ListColumn& length = *table.column(Field::length);
        for (std::size_t entry = 0; entry < table.entries.size() && measure.empty(); ++entry) {
            const std::string& text = table.entries[entry].row->at(column.index).text;
            const std::optional<Unit> unit = unit_word(text);
            const bool fits_no_length = length.name.unit ? length.name.unit != unit : length.most > 100;
            const bool of_amount = unit ? (unit == Unit::m || unit == Unit::ft) && fits_no_length
                                        : means(text, Meaning::mass) || means(text, Meaning::running);
            measure = of_amount ? text : "";
            unit_column = measure.empty() ? nullptr : &column;
        }
    }
    if (measure.empty()) {
        return;
    }
    std::vector<Choice> choices;
    const std::optional<Unit> unit = unit_column == nullptr ? name.unit : unit_word(measure);
    if (unit && table.of_pieces() && quantity.is_numeric()) {
        choices.push_back(
            {"to divide it by each length", {quantity.as(Field::total_length), {"column", "quantity=none"}}});
    }
    if (unit_column != nullptr) {
        table.release(Field::unit);
        unit_column->in_doubt = true;
    }
    if (table.flags.gives(Field::quantity) && unit_column == nullptr) {
        table.warn(quantity, "is taken as a number of pieces, as told");
        return;
    }
    table.ask(quantity,
              "these are no numbers of pieces, going by " + in_quotes(measure) +
                  (choices.empty() ? "; the list needs a column with those" : ""),
              choices);
}

void take_as_quantity(ListTable& table, ListColumn& column) {
    table.release(Field::quantity);
    table.use(column, Field::quantity);
}

/// Pieces for one assembly, assemblies, and their product. Both factors matter somewhere.
bool settle_product(ListTable& table, ListColumn& each, ListColumn& sets, ListColumn& total) {
    if (each.most <= 1 || sets.most <= 1 || !table.every_entry([&](std::size_t entry) {
            return each.figures[entry] * sets.figures[entry] == total.figures[entry];
        })) {
        return false;
    }
    const bool clear = (total.name.says(Meaning::total) || says_count(total.name)) && says_count(each.name) &&
                       (says_count(sets.name) || sets.name.says(Meaning::assembly) ||
                        (total.name.says(Meaning::total) && says_count(total.name)));
    if (total.field == Field::quantity || (clear && !table.flags.gives(Field::quantity))) {
        take_as_quantity(table, total);
        each.reason = sets.reason = "a factor of the quantity";
    } else if (table.flags.gives(Field::multiplier)) {
        total.reason = "the quantity times its multiplier";
    } else {
        sets.in_doubt = true;
        table.ask(total, "is " + each.title() + " times " + sets.title(),
                  {{"if it is the number of pieces", {total.as(Field::quantity)}},
                   {"if " + each.title() + " is",
                    {each.as(Field::quantity), sets.as(Field::ignore), total.as(Field::ignore)}}});
    }
    return true;
}

/// What is made and what is left add up to the whole.
bool settle_sum(ListTable& table, ListColumn& made, ListColumn& left, ListColumn& whole) {
    if (!table.every_entry(
            [&](std::size_t entry) { return made.figures[entry] + left.figures[entry] == whole.figures[entry]; })) {
        return false;
    }
    if (made.field == Field::made) {
        left.reason = "the quantity less what is made";
    } else if (left.field == Field::quantity && table.flags.gives(Field::quantity)) {
        made.reason = whole.reason = "they differ by the quantity";
    } else if (whole.field == Field::quantity && left.field != Field::made) {
        const bool swapped =
            left.name.says_any({Meaning::made, Meaning::on_hand, Meaning::cut}) || made.name.says(Meaning::left);
        ListColumn& done = swapped ? left : made;
        ListColumn& rest = swapped ? made : left;
        std::vector<Choice> choices{{"to cut only these", {done.as(Field::made)}}};
        if (!done.name.says(Meaning::made) && !rest.name.says(Meaning::left)) {
            choices.push_back({"to cut only those of " + done.title(), {rest.as(Field::made)}});
        }
        choices.push_back({"to cut all of " + whole.title(), {done.as(Field::ignore), rest.as(Field::ignore)}});
        done.in_doubt = true;
        table.ask(rest, "is " + whole.title() + " less " + done.title(), choices);
    } else {
        return false;
    }
    return true;
}

void settle_arithmetic(ListTable& table, ListColumn& quantity) {
    std::vector<ListColumn*> others = count_columns(table);
    for (const Field field : {Field::made, Field::multiplier}) {
        std::copy_if(table.columns_of(field).begin(), table.columns_of(field).end(), std::back_inserter(others),
                     [](const ListColumn* column) { return column->holds_counts(); });
    }
    for (ListColumn* first : others) {
        for (ListColumn* second : others) {
            if (first != second && second->is_open() &&
                (settle_product(table, quantity, *first, *second) || settle_product(table, *first, *second, quantity) ||
                 settle_sum(table, *first, *second, quantity) || settle_sum(table, *first, quantity, *second))) {
                return;
            }
        }
    }
}

void ask_about_count(ListTable& table, ListColumn& column, const ListColumn& quantity) {
    const HeaderName& name = column.name;
    const bool fits_within =
        table.every_entry([&](std::size_t entry) { return column.figures[entry] <= table.quantity(entry); });
    Choice instead{"if it is the number to cut", {column.as(Field::quantity), quantity.as(Field::ignore)}};
    if (column.least == 0 || column.filled < table.entries.size()) {
        instead.settings.push_back({"skip", "no-quantity"});
    }
    const Choice multiplier{"if " + quantity.title() + " is for one of that many", {column.as(Field::multiplier)}};
    if (name.says(Meaning::place) && quantity.name.says(Meaning::place) && says_count(name)) {
        table.use(column, Field::extra_quantity);
    } else if (name.says_any({Meaning::made, Meaning::on_hand, Meaning::stock}) ||
               (name.is(Meaning::cut) && fits_within)) {
        table.ask(column, "may count pieces that are not to be counted again",
                  {{"to take them off " + quantity.title(), {column.as(Field::made)}},
                   {"to add them to it", {column.as(Field::extra_quantity)}},
                   if_harmless(column)});
    } else if (name.says(Meaning::sets) && !name.is_per_something && quantity.name.is_per_something &&
               !table.flags.gives(Field::multiplier) && table.column(Field::multiplier) == nullptr) {
        table.use(column, Field::multiplier);
    } else if (name.says(Meaning::sets) ||
               (name.says(Meaning::assembly) && says_count(name) && !name.says(Meaning::per))) {
        table.ask(column, "may count assemblies",
                  {multiplier, if_harmless(column, "if " + quantity.title() + " is for all")});
    } else if (table.flags.gives(Field::quantity) && name.names(Field::quantity, table.purpose.kind) == Fit::exact) {
        column.reason = "another quantity than the one that is given";
    } else if (name.says(Meaning::left) || name.says(Meaning::total) ||
               name.names(Field::quantity, table.purpose.kind) == Fit::exact) {
        std::vector<Choice> choices{instead, if_harmless(column, "if " + quantity.title() + " is")};
        if (!name.says_any({Meaning::left, Meaning::total})) {
            choices.push_back({"if they multiply", multiplier.settings});
        }
        table.ask(column, "this and " + quantity.title() + " could both be the quantity", choices);
    } else if (name.says(Meaning::quantity) && (!name.says(Meaning::aside) || table.of_pieces())) {
        table.ask(column, "this and " + quantity.title() + " could both be the quantity",
                  {instead, multiplier, {"if they add up", {column.as(Field::extra_quantity)}}, if_harmless(column)});
    }
}

/// `No.` may number the rows or count the pieces.
void ask_if_id_counts(ListTable& table) {
    for (ListColumn* column : table.open_columns()) {
        if (table.column(Field::id) == nullptr && !table.flags.gives(Field::id) && column->name.is(Meaning::number)) {
            table.use(*column, Field::id);
        }
    }
    ListColumn* const id = table.column(Field::id);
    if (id != nullptr && !table.flags.gives(Field::id) && id->name.is(Meaning::number) && id->holds_counts() &&
        (!numbers_the_rows(table, *id) || id->figures.front() != 1 || id->index > 0) && id->least < 100) {
        // Positions do not stand twice, or after the length in no order.
        const bool is_out_of_place =
            id->index > table.column(Field::length)->index && !std::is_sorted(id->figures.begin(), id->figures.end());
        if (id->index > 0 && id->least > 0 && id->filled == table.entries.size() &&
            (is_out_of_place || std::set(id->figures.begin(), id->figures.end()).size() < id->filled) &&
            !numbers_the_rows(table, *id)) {
            table.release(Field::id);
            table.use(*id, Field::quantity);
            table.warn(*id, "is taken as the quantity");
            return;
        }
        table.ask(*id, "may be the quantity",
                  {{"if it is", {id->as(Field::quantity)}}, {"if each row is one", {id->as(Field::id)}}});
    }
}

}  // namespace

bool is_headed_by_size(const ListColumn& column) {
    const StockWords words = stock_words(column.header);
    return !words.size.empty() || !words.likely.empty() || !words.substance.empty();
}

void settle_counts(ListTable& table) {
    settle_size_columns(table);
    if (ListColumn* const chosen = table.column(Field::quantity); chosen != nullptr && !chosen->in_doubt) {
        ask_if_measure(table, *chosen);
        if (chosen->holds_counts() && !chosen->in_doubt) {
            settle_arithmetic(table, *chosen);
        }
    }
    const ListColumn* const quantity = table.column(Field::quantity);
    if (quantity == nullptr) {
        if (!table.flags.gives(Field::quantity) && table.column(Field::sizes) == nullptr) {
            ask_if_id_counts(table);
        }
        return;
    }
    for (ListColumn* column : count_columns(table)) {
        const bool multiplies = column->name.says_any({Meaning::sets, Meaning::assembly});
        const bool lessens = column->name.says_any({Meaning::made, Meaning::on_hand, Meaning::stock});
        if (column->least == 1 && column->most == 1 && !lessens && !column->name.says(Meaning::left) &&
            (multiplies || !says_count(column->name)) && !column->name.says(Meaning::place)) {
            column->reason = "all 1";
        } else if (column->figures == quantity->figures && !multiplies && !lessens &&
                   (says_count(column->name) || !column->constant) && !column->name.says(Meaning::place)) {
            column->reason = "the quantity again";
        } else {
            ask_about_count(table, *column, *quantity);
        }
    }
}

}  // namespace cutplan
