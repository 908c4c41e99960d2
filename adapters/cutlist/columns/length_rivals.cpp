#include <cmath>

#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/spelling.hpp"

namespace cutplan {
namespace {

std::vector<double> possible_scales(const ListColumn& column) {
    if (const std::optional<Unit> unit = column.cell_unit ? column.cell_unit : column.name.unit) {
        return {millimetres_in(*unit)};
    }
    return {1, 10, 25.4, 304.8, 1000};
}

/// Whether the column is `wanted` millimetres for each entry, in its unit or in any, but for rounding.
template <class Wanted>
std::optional<double> matching_scale(const ListTable& table, const ListColumn& column, Wanted wanted) {
    const double of_length = table.scale_of(*table.column(Field::length));
    for (const double scale : possible_scales(column)) {
        const double rounding =
            scale == of_length ? (column.whole && scale == 1 ? 0.5 : 0.006) : (scale >= 300 ? 5.1 : 1.6);
        if (table.every_entry([&](std::size_t entry) {
                return std::abs(column.figures[entry] * scale - wanted(entry)) <= rounding;
            })) {
            return scale;
        }
    }
    return std::nullopt;
}

/// The list's length may be the bare one: `length` beside `length_in`.
bool is_same_with_unit(const ListTable& table, const ListColumn& column) {
    const ListColumn& length = *table.column(Field::length);
    const std::optional<Unit> unit = column.cell_unit ? column.cell_unit : column.name.unit;
    return unit && !length.cell_unit && !length.name.unit && !table.options.unit && column.name.says(Meaning::length) &&
           !column.name.says(Meaning::total) && column.figures == length.figures;
}

void take_as_length(ListTable& table, ListColumn& column, const std::string& reason_for_other) {
    ListColumn& other = *table.column(Field::length);
    table.release(Field::length);
    table.use(column, Field::length);
    other.reason = reason_for_other;
}

/// Inches beside feet, or centimetres beside metres.
bool is_smaller_part(const ListTable& table, const ListColumn& column) {
    const ListColumn& length = *table.column(Field::length);
    const std::optional<Unit> unit = column.cell_unit ? column.cell_unit : column.name.unit;
    const bool only_a_length = column.name.says(Meaning::length) || unit_word(column.header) || column.header.empty();
    const bool is_pair =
        (length.name.unit == Unit::ft && unit == Unit::in) || (length.name.unit == Unit::m && unit == Unit::cm);
    return is_pair && only_a_length && length.whole && column.index == length.index + 1 &&
           column.most * table.scale_of(column) < table.scale_of(length);
}

/// `16ths` or `Fraction`, after the inches.
bool is_part_of_an_inch(const ListTable& table, const ListColumn& column) {
    const ListColumn& before = table.columns[column.index == 0 ? 0 : column.index - 1];
    return (before.field == Field::add || before.field == Field::length) && before.name.unit == Unit::in &&
           before.whole &&
           column.most < (column.name.key.starts_with("frac")
                              ? 1
                              : static_cast<double>(parts_in_an_inch(column.name).value_or(0)));
}

bool is_never_shorter(const ListTable& table, const ListColumn& column) {
    return table.every_entry(
        [&](std::size_t entry) { return column.figures[entry] * table.scale_of(column) >= table.millimetres(entry); });
}

bool is_near_the_length(const ListTable& table, const ListColumn& column) {
    return table.every_entry([&](std::size_t entry) {
        return std::abs(column.figures[entry] * table.scale_of(column) - table.millimetres(entry)) <=
               0.25 * table.millimetres(entry);
    });
}

/// Whether `longer` is what the saw cuts, and `shorter` what is made of it.
bool is_raw_of(const HeaderName& longer, const HeaderName& shorter) {
    return (longer.says(Meaning::raw) && !shorter.says(Meaning::raw)) ||
           (longer.says(Meaning::allowance) && longer.says(Meaning::length) && shorter.says(Meaning::finished)) ||
           (longer.says(Meaning::cut) && shorter.says(Meaning::finished));
}

/// The legs of a bent bar in a bending schedule.
bool is_lettered_leg(const ListTable& table, const ListColumn& column) {
    const std::string& key = column.name.key;
    const auto place = static_cast<std::size_t>(key.size() == 1 ? key.front() - 'a' : 99);
    return place < 8 && place <= column.index && column.index - place + 2 < table.columns.size() &&
           table.columns[column.index - place].name.key == "a" &&
           table.columns[column.index - place + 1].name.key == "b" &&
           table.columns[column.index - place + 2].name.key == "c";
}

void ask_which_length(ListTable& table, ListColumn& column) {
    const ListColumn& length = *table.column(Field::length);
    if (plain_key(column.header) == plain_key(length.header) && column.index > length.index + 1) {
        table.ask(column, "a second list seems to stand beside that of " + length.title() + "; put one under the other",
                  {});
        for (ListColumn* other : table.open_columns()) {
            other->in_doubt = true;
        }
        return;
    }
    Choice other{"to cut this one", {column.as(Field::length), length.as(Field::ignore)}};
    if (table.flags.gives(Field::length)) {
        other.meaning += ", in place of the length that is given";
    }
    table.ask(column, "this and " + length.title() + " could both be the length",
              {other, {"to cut " + length.title(), {length.as(Field::length), column.as(Field::ignore)}}});
}

void ask_about_addition(ListTable& table, ListColumn& column) {
    if (column.name.says(Meaning::kerf) && table.purpose.has_kerf && column.constant) {
        column.reason = "the kerf is given";
    } else if (column.name.says(Meaning::kerf)) {
        table.ask(column, "the kerf is the machine's, and is not taken from a list",
                  {if_harmless(column, "if the machine has its kerf set, as by --kerf"),
                   {"to add it to each length instead", {column.as(Field::add)}}});
    } else {
        table.ask(
            column, "may be an allowance",
            {{"to add it to each length", {column.as(Field::add)}}, if_harmless(column, "if the lengths include it")});
    }
}

void settle_rival(ListTable& table, ListColumn& column) {
    const ListColumn& length = *table.column(Field::length);
    const bool given = table.flags.gives(Field::length);
    const Fit fit = column.name.names(Field::length, table.purpose.kind);
    const bool is_length = column.name.says(Meaning::length) && !column.name.is_aside();
    const bool adds = column.name.says_any({Meaning::allowance, Meaning::kerf}) && !column.name.is_aside();
    if (is_length && column.name.says(Meaning::total)) {
        column.reason = "a total of lengths";
    } else if (!given && is_raw_of(column.name, length.name) && (is_length || is_near_the_length(table, column)) &&
               is_never_shorter(table, column)) {
        take_as_length(table, column, "the finished length");
    } else if (is_length && is_raw_of(length.name, column.name) && table.every_entry([&](std::size_t entry) {
                   return column.figures[entry] * table.scale_of(column) <= table.millimetres(entry);
               })) {
        column.reason = "the finished length";
    } else if (table.of_pieces() && (column.name.says(Meaning::stock) || column.name.is(Meaning::stock_length)) &&
               !column.name.says_any({Meaning::article, Meaning::number, Meaning::id}) &&
               is_never_shorter(table, column) && !is_near_the_length(table, column)) {
        column.reason = "the stock's length";
        table.warn(column, "is passed over; the stock is not taken from a list of pieces");
    } else if (given && fit == Fit::exact &&
               length.name.names(Field::length, table.purpose.kind) >= Fit::among_other_words) {
        column.reason = "another length than the one that is given";
    } else if (!given && column.name.says(Meaning::roll) && column.name.says(Meaning::width) && length.constant &&
               table.millimetres(0) >= 20'000) {
        take_as_length(table, column, "the length of every roll");
    } else if (adds && table.of_pieces() && !is_near_the_length(table, column)) {
        ask_about_addition(table, column);
    } else if (column.name.says_any({Meaning::aside, Meaning::work}) && !is_near_the_length(table, column)) {
        return;
    } else if (is_length || fit == Fit::exact ||
               (column.name.says(Meaning::roll) && column.name.says(Meaning::width)) ||
               (!given && fit == Fit::weak && length.name.names(Field::length, table.purpose.kind) == Fit::weak &&
                length.name.key != "l") ||
               (!column.constant && is_near_the_length(table, column) && !column.name.is_aside() &&
                !column.name.says(Meaning::quantity) && column.least * table.scale_of(column) > 50)) {
        ask_which_length(table, column);
    }
}

}  // namespace

void settle_lengths(ListTable& table) {
    for (ListColumn* column : table.open_columns()) {
        if (is_lettered_leg(table, *column) && table.column(Field::quantity) != nullptr) {
            column->reason = "a leg of a bent bar";
        } else if (column->is_numeric() && !table.flags.gives(Field::add) &&
                   (is_smaller_part(table, *column) || is_part_of_an_inch(table, *column))) {
            table.use(*column, Field::add);
        }
    }
    for (ListColumn* column : table.open_columns()) {
        if (!column->is_numeric() || !column->is_open() || !table.column(Field::length)->is_numeric()) {
            continue;
        }
        const bool may_be_a_length =
            !column->name.says_any({Meaning::quantity, Meaning::width, Meaning::thickness, Meaning::diameter});
        if (column->least == 0 && column->most == 0) {
            column->reason = "all zero";
        } else if (!table.flags.gives(Field::length) && is_same_with_unit(table, *column)) {
            take_as_length(table, *column, "the length again");
        } else if (may_be_a_length &&
                   matching_scale(table, *column, [&](std::size_t entry) { return table.millimetres(entry); })) {
            column->reason = "the length again";
        } else if (may_be_a_length && matching_scale(table, *column, [&](std::size_t entry) {
                       return table.millimetres(entry) * table.quantity(entry);
                   })) {
            column->reason = "length times quantity";
        } else {
            settle_rival(table, *column);
        }
    }
}

}  // namespace cutplan
