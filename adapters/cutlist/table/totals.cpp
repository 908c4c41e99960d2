#include "adapters/cutlist/table/totals.hpp"

#include <cmath>

#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

bool is_sum(std::optional<double> figure, double sum) {
    return figure && std::abs(*figure - sum) <= 1e-6 * sum;
}

bool is_name(const Cell& cell) {
    return !cell.text.empty() && !starts_as_number(cell.text);
}

}  // namespace

void TotalFinder::Sums::add(const Figures& figures) {
    ++rows;
    quantity += figures.quantity.value_or(1);
    length += figures.length.value_or(0);
    length_times_quantity += figures.length.value_or(0) * figures.quantity.value_or(1);
}

bool TotalFinder::Sums::has_quantity(const Figures& figures) const {
    return rows > 0 && is_sum(figures.quantity, quantity);
}

bool TotalFinder::Sums::has_length(const Figures& figures) const {
    return rows > 0 && (is_sum(figures.length, length) || is_sum(figures.length, length_times_quantity) ||
                        (length_times_quantity > 1000 && is_sum(figures.length, length_times_quantity / 1000)));
}

bool TotalFinder::Sums::explain(const Figures& figures) const {
    return (figures.length || figures.quantity) && (!figures.length || has_length(figures)) &&
           (!figures.quantity || has_quantity(figures));
}

TotalFinder::TotalFinder(ListTable& table) : table_{table} {
    for (const GridRow& row : table.body) {
        const std::optional<Figure> length = table.style.figure(table.cell(row, Field::length));
        const std::optional<Figure> quantity = table.style.figure(table.cell(row, Field::quantity));
        Figures& figures = figures_.emplace_back();
        if (length) {
            figures.length = length->value * (length->unit ? millimetres_in(*length->unit)
                                                           : table.scale_of(*table.column(Field::length)));
            last_with_length_ = row.number;
        }
        if (quantity) {
            figures.quantity = quantity->value;
        }
    }
}

const TotalFinder::Figures& TotalFinder::figures_of(const GridRow& row) const {
    return figures_[static_cast<std::size_t>(&row - table_.body.data())];
}

void TotalFinder::add(const GridRow& row) {
    all_.add(figures_of(row));
    since_total_.add(figures_of(row));
    above_ = &row;
}

bool TotalFinder::is_total(const GridRow& row) {
    const Figures& figures = figures_of(row);
    const std::size_t summed =
        since_total_.explain(figures) ? since_total_.rows : (all_.explain(figures) ? all_.rows : 0);
    const bool complete =
        starts_as_number(table_.cell(row, Field::length).text) &&
        (table_.column(Field::quantity) == nullptr || starts_as_number(table_.cell(row, Field::quantity).text));
    if (complete && table_.flags.rows_given && row.number == table_.flags.rows.last) {
        return false;
    }
    const auto word = std::find_if(row.cells.begin(), row.cells.end(), [](const Cell& cell) {
        return !is_all_digits(cell.text) && meanings_in(cell.text).has(Meaning::total);
    });
    bool total = false;
    if (word != row.cells.end() && !complete) {
        // A piece with `Total` in its name may just lack its quantity, or have a slip in its length.
        total = summed > 0 || is_only_total(word->text) || table_.cell(row, Field::length).text.empty() ||
                &*word == &table_.cell(row, Field::length);
        if (total && figures.quantity && !all_.has_quantity(figures) && !since_total_.has_quantity(figures)) {
            table_.warn(row, "is left out as a total, but the quantities above it add up to something else");
        }
    } else if (word != row.cells.end()) {
        total = is_named_total(row, *word, summed);
    } else if (complete) {
        total = is_unnamed_total(row, summed);
    } else {
        total = summed > 1 &&
                (row.number >= last_with_length_ || std::none_of(row.cells.begin(), row.cells.end(), is_name));
    }
    since_total_ = total ? Sums{} : since_total_;
    return total;
}

/// A part or a customer may be called Total too, so with all its figures a row must add up as well.
bool TotalFinder::is_named_total(const GridRow& row, const Cell& word, std::size_t summed) {
    const Figures& figures = figures_of(row);
    const auto column = static_cast<std::size_t>(&word - row.cells.data());
    if (above_ != nullptr && above_->at(column).text == word.text) {
        return false;
    }
    const bool bare = is_only_total(word.text);
    const bool names_group = above_ != nullptr && !above_->at(column).text.empty() &&
                             word.text.find(above_->at(column).text) != std::string::npos;
    const bool unlike_a_piece = bare || names_group || (above_ != nullptr && lacks_a_name(row, *above_));
    if (summed > 1 || (summed == 1 && unlike_a_piece) || sums_rows_below(row)) {
        return true;
    }
    const bool partly = all_.has_quantity(figures) || all_.has_length(figures) || since_total_.has_quantity(figures) ||
                        since_total_.has_length(figures);
    if (bare && partly) {
        table_.warn(row, "is left out as a total, though not all of its figures add up");
        return true;
    }
    if (all_.rows > 1 && (unlike_a_piece || partly)) {
        return ask(row, "says " + in_quotes(word.text) + ", but is not the sum of the rows above it");
    }
    if (summed > 0 || bare) {
        table_.warn(row, "says " + in_quotes(word.text) + ", but is not surely a total, so it is cut");
    }
    return false;
}

bool TotalFinder::is_unnamed_total(const GridRow& row, std::size_t summed) {
    const bool counted = table_.column(Field::quantity) != nullptr;
    const bool last = row.number >= last_with_length_;
    const bool stands_out = above_ != nullptr && lacks_a_name(row, *above_);
    const bool named = std::any_of(row.cells.begin(), row.cells.end(), is_name);
    // With two rows above, it is as likely chance: 100, 200, 300.
    if ((summed > 2 && (counted || last)) || (summed == 2 && (stands_out || (counted && named))) ||
        (summed == 1 && stands_out && counted)) {
        return ask(row, row.quoted() + " is the sum of the rows above it");
    }
    if (summed == 2 && last) {
        table_.warn(row, "is the sum of the rows above it, but is cut");
    }
    const bool heads_others = &row != &table_.body.back() && lacks_a_name(row, *(&row + 1));
    return heads_others && sums_rows_below(row) && ask(row, row.quoted() + " is the sum of the rows below it");
}

bool TotalFinder::lacks_a_name(const GridRow& row, const GridRow& other) const {
    return std::any_of(table_.columns.begin(), table_.columns.end(), [&](const ListColumn& column) {
        return (column.field == Field::label || column.field == Field::id) && row.at(column.index).text.empty() &&
               !other.at(column.index).text.empty();
    });
}

bool TotalFinder::sums_rows_below(const GridRow& row) const {
    constexpr std::size_t largest_group = 200;
    Sums below;
    for (const GridRow* next = &row; next != &table_.body.back() && below.rows < largest_group;) {
        below.add(figures_of(*++next));
        if (below.rows > 1 && below.explain(figures_of(row))) {
            return true;
        }
    }
    return false;
}

bool TotalFinder::ask(const GridRow& row, const std::string& question) {
    const std::string number = std::to_string(row.number);
    if (&row == &table_.body.back() && !table_.flags.rows_given) {
        const std::string from = std::to_string(table_.body.front().number) + "-";
        table_.ask(row, question,
                   {{"if it is a total", {{"rows", from + std::to_string(row.number - 1)}}},
                    {"if it is to be cut", {{"keep", number}}}});
    } else {
        table_.ask(row, question,
                   {{"if it is a total", {{"skip", number}}}, {"if it is to be cut", {{"keep", number}}}});
    }
    return true;
}

}  // namespace cutplan
