#include "adapters/cutlist/length_column.hpp"

#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// A title such as `All dimensions in inches` must not be passed over for millimetres.
void refuse_unit_in_title(const GridRow& title) {
    bool about_units = false;
    bool other_unit = false;
    for (const Cell& cell : title.cells) {
        const std::vector<std::string> words = plain_words(cell.text);
        for (const std::string& word : words) {
            const bool preposition = word == "in" && &word != &words.back();
            about_units = about_units || preposition ||
                          is_among(word, "unit units einheit unite unidad unidade dimensions lengths en em");
            const bool after_number = &word != &words.front() && starts_as_number(*(&word - 1));
            other_unit =
                other_unit || (!preposition && !after_number && unit_word(word).value_or(Unit::mm) != Unit::mm);
        }
    }
    if (about_units && other_unit) {
        throw InputError{"ambiguous", row_name(title), "speaks of a unit, but the lengths name none; give --unit"};
    }
}

}  // namespace

LengthColumn::LengthColumn(const Layout& layout, const NumberStyle& style, std::optional<Unit> flag)
    : layout_{layout}, style_{style}, flag_{flag} {
    const HeaderName name{layout.cell(layout.header, Field::length).text};
    header_ = name.unit;
    if (!header_ && !layout.body.empty()) {
        header_ = unit_word(layout.cell(layout.body.front(), Field::length).text);
    }
    if (!name.remark.empty() && !header_ && (!flag || is_foreign_unit(name.remark))) {
        doubt_ = "the header's " + in_quotes(name.remark) + " is not one of mm, cm, m, in and ft";
    }
}

std::optional<Unit> LengthColumn::unit_of_row(const GridRow& row) const {
    const std::string& text = layout_.cell(row, Field::unit).text;
    if (text.empty() || is_piece_word(text)) {
        return header_;
    }
    const std::optional<Unit> named = unit_word(text);
    const Unit unit = named ? *named : require_unit(text);
    if (header_ && header_ != unit) {
        throw InputError{"ambiguous", "",
                         "the header says " + std::string{unit_name(*header_)} + " and the row " + in_quotes(text) +
                             "; --column unit=none takes the header's"};
    }
    return unit;
}

Length LengthColumn::read(const GridRow& row) {
    const Cell& cell = layout_.cell(row, Field::length);
    const std::optional<Unit> of_row = unit_of_row(row);
    const Unit unit = of_row.value_or(flag_.value_or(Unit::mm));
    const std::size_t last_digit = cell.text.find_last_of("0123456789");
    const std::string text = style_.length(cell, parse_unit(cell.text.substr(last_digit + 1)).value_or(unit));
    const Length length = parse_positive_length(text, unit);
    const std::optional<Unit> own = own_unit(text);
    if (own || of_row) {
        named_.insert(own.value_or(unit));
    } else if (!doubt_.empty()) {
        throw InputError{"ambiguous", "", doubt_ + (flag_ ? "" : "; give --unit")};
    } else if (!flag_) {
        if (text.find_first_not_of("0123456789.eE+-") != std::string::npos) {
            throw InputError{"ambiguous", "", in_quotes(cell.text) + " is a fraction with no unit; give --unit in"};
        }
        first_bare_ = first_bare_ == nullptr ? &row : first_bare_;
    }
    return length;
}

void LengthColumn::finish(CutList& list) const {
    list.assumes_mm = first_bare_ != nullptr;
    list.unit = flag_.value_or(header_.value_or(list.assumes_mm || named_.empty() ? Unit::mm : *named_.begin()));
    if (!list.assumes_mm) {
        return;
    }
    const bool blank_among_units = layout_.has(Field::unit) && !named_.contains(Unit::mm);
    if (named_.contains(Unit::in) || named_.contains(Unit::ft) || blank_among_units) {
        throw InputError{"ambiguous", layout_.place(*first_bare_, Field::length),
                         "has no unit, and other rows are not in mm; give --unit"};
    }
    std::for_each(layout_.titles.begin(), layout_.titles.end(), refuse_unit_in_title);
}

}  // namespace cutplan
