#include "adapters/cutlist/table/length_column.hpp"

#include <cmath>

#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

/// A title such as `All dimensions in inches` must not be passed over for millimetres.
std::optional<Unit> unit_in_title(const GridRow& title) {
    bool about_units = false;
    std::optional<Unit> other;
    for (const Cell& cell : title.cells) {
        const std::vector<std::string> words = plain_words(cell.text);
        for (const std::string& word : words) {
            const bool preposition = word == "in" && &word != &words.back();
            about_units = about_units || preposition || is_among(word, "en em i w v в") ||
                          meanings_of_word(word).has_any({Meaning::unit, Meaning::size, Meaning::length});
            const bool after_number = &word != &words.front() && starts_as_number(*(&word - 1));
            if (!preposition && !after_number && unit_word(word).value_or(Unit::mm) != Unit::mm) {
                other = unit_word(word);
                about_units = about_units || word.size() > 1;
            }
        }
    }
    return about_units ? other : std::nullopt;
}

/// American trades write `10-3`, `10-3 1/2`, and with sixteenths `10-03-08`. `10-3/8` is in inches alone.
std::optional<std::string> as_feet_and_inches(const Cell& cell) {
    const std::string_view whole = std::string_view{cell.text}.substr(0, cell.text.find(' '));
    const std::string fraction = cell.text.substr(whole.size());
    const std::vector<std::string_view> parts = split_at(whole, '-');
    const auto is_small = [](std::string_view part) { return is_all_digits(part) && part.size() <= 2; };
    if (cell.kind != Cell::Kind::text || parts.size() < 2 || parts.size() > (fraction.empty() ? 3 : 2) ||
        !std::all_of(parts.begin(), parts.end(), is_small) ||
        fraction.find_first_not_of("0123456789/ ") != std::string::npos) {
        return std::nullopt;
    }
    const int inches = std::stoi(std::string{parts[1]});
    const int sixteenths = parts.size() == 3 ? std::stoi(std::string{parts[2]}) : 0;
    if (inches >= 12 || sixteenths >= 16) {
        return std::nullopt;
    }
    return std::string{parts[0]} + "' " + std::to_string(inches) +
           (sixteenths == 0 ? fraction : " " + std::to_string(sixteenths) + "/16") + "\"";
}

}  // namespace

std::vector<Choice> unit_choices(std::initializer_list<Unit> units) {
    std::vector<Choice> choices;
    for (const Unit unit : units) {
        choices.push_back({"", {{"unit", std::string{unit_name(unit)}}}});
    }
    return choices;
}

LengthColumn::LengthColumn(ListTable& table) : table_{table}, column_{*table.column(Field::length)} {
    const HeaderName& name = column_.name;
    const bool is_foreign = means(name.remark, Meaning::foreign_unit);
    if (!name.unit && (is_foreign || (!table.options.unit && !meanings_in(name.remark).fits_a_header()))) {
        odd_unit_ = name.remark;
    }
}

std::optional<Unit> LengthColumn::unit_of_row(const GridRow& row) const {
    const std::optional<Unit> of_header = column_.name.unit;
    const std::string& text = table_.cell(row, Field::unit).text;
    if (text.empty() || is_piece_word(text) || table_.column(Field::total_length) != nullptr) {
        return of_header;
    }
    const std::optional<Unit> named = unit_word(text);
    const Unit unit = named ? *named : require_unit(text);
    if (of_header && of_header != unit) {
        throw Doubted{
            {.question = "the header says " + std::string{unit_name(*of_header)} + " and the row " + in_quotes(text),
             .choices = {{"to take the header's", {{"column", "unit=none"}}}}}};
    }
    return unit;
}

/// With its unit, if it has one, as parse_length knows it.
std::string LengthColumn::plain_text(const Cell& cell, Unit unit) const {
    if (const std::optional<std::string> spelt = as_feet_and_inches(cell)) {
        if (unit != Unit::ft) {
            throw Doubted{{.question = in_quotes(cell.text) + " may be " + *spelt + ", but is not said to be in feet",
                           .choices = column_.name.unit ? std::vector<Choice>{} : unit_choices({Unit::ft})}};
        }
        return *spelt;
    }
    const std::size_t end = cell.text.find_last_of("0123456789") + 1;
    const std::optional<Unit> own = end == cell.text.size() ? std::nullopt : unit_word(cell.text.substr(end));
    if (own && !parse_unit(cell.text.substr(end)) && cell.text.find_first_of("\xC2\xE2", end) == std::string::npos) {
        return table_.style.length({cell.text.substr(0, end), cell.kind}, *own) + std::string{unit_name(*own)};
    }
    return table_.style.length(cell, own.value_or(unit));
}

void LengthColumn::note_bare(const GridRow& row, const std::string& text) {
    const Cell& cell = row.at(column_.index);
    if (!odd_unit_.empty()) {
        throw Doubted{{.question = "the header's " + in_quotes(odd_unit_) + " is not one of mm, cm, m, in and ft",
                       .choices = means(odd_unit_, Meaning::foreign_unit)
                                      ? std::vector<Choice>{}
                                      : unit_choices({Unit::mm, Unit::cm, Unit::m, Unit::in, Unit::ft})}};
    }
    if (!table_.options.unit &&
        (cell.kind == Cell::Kind::fraction || text.find_first_not_of("0123456789.eE+-") != std::string::npos)) {
        throw Doubted{{.question = in_quotes(cell.text) + " is shown as a fraction, with no unit",
                       .choices = unit_choices({Unit::in})}};
    }
    first_bare_ = first_bare_ == nullptr ? &row : first_bare_;
}

Length LengthColumn::read(const GridRow& row) {
    const Cell& cell = row.at(column_.index);
    const std::optional<Unit> of_row = unit_of_row(row);
    const Unit unit = of_row.value_or(table_.options.unit.value_or(Unit::mm));
    const bool has_more = table_.column(Field::add) != nullptr;
    const std::string text = has_more && is_placeholder(cell.text) ? "0" : plain_text(cell, unit);
    Length length = has_more ? parse_length(text, unit) : parse_positive_length(text, unit);
    const bool may_name_a_unit = !is_all_digits(text) && !as_feet_and_inches(cell);
    if (const std::optional<Unit> own = may_name_a_unit ? own_unit(text) : std::nullopt; own || of_row) {
        named_.insert(own.value_or(unit));
    } else {
        note_bare(row, text);
    }
    for (const ListColumn* column : table_.columns_of(Field::add)) {
        length += read_other(row, *column);
    }
    if (length <= Length{} || length > limits::max_length) {
        throw InputError{"out_of_range", "", "with what is added, it is no length within the limits"};
    }
    return length;
}

Length LengthColumn::read_other(const GridRow& row, const ListColumn& column) const {
    const Cell& cell = row.at(column.index);
    const Unit of_length =
        column_.cell_unit.value_or(column_.name.unit.value_or(table_.options.unit.value_or(Unit::mm)));
    // What is added to feet is in inches, and a total is in the unit of its row.
    const std::optional<Unit> usual = column.field == Field::total_length
                                          ? unit_word(table_.cell(row, Field::unit).text)
                                      : of_length == Unit::ft ? std::optional{Unit::in}
                                                              : std::nullopt;
    const Unit unit = column.name.unit.value_or(usual.value_or(of_length));
    if (is_placeholder(cell.text)) {
        return {};
    }
    if (column.field == Field::total_length) {
        // It may well pass the limit of one length.
        const double nanometres =
            table_.style.figure(cell).value_or(Figure{}).value * static_cast<double>(length_of(unit).nm());
        return Length::from_nm(std::llround(std::clamp(nanometres, 0.0, 1e18)));
    }
    if (const std::optional<Count> parts = parts_in_an_inch(column.name)) {
        return Length::from_nm(length_of(Unit::in).nm() / *parts) * parse_whole(cell.text, 0, *parts);
    }
    return parse_length(plain_text(cell, unit), unit);
}

void LengthColumn::finish(CutList& list) const {
    const std::optional<Unit> given = table_.options.unit;
    list.has_bare_lengths = first_bare_ != nullptr;
    list.assumes_mm = list.has_bare_lengths && !given;
    list.unit =
        given.value_or(column_.name.unit.value_or(list.assumes_mm || named_.empty() ? Unit::mm : *named_.begin()));
    list.account.unit = list.has_bare_lengths || named_.size() != 1 ? list.unit : *named_.begin();
    list.account.unit_reason =
        list.assumes_mm
            ? "as it names no unit"
            : (list.has_bare_lengths ? "as told" : (named_.size() > 1 ? "and in other units" : "as it says"));
    if (!list.assumes_mm) {
        return;
    }
    const bool blank_among_units = table_.column(Field::unit) != nullptr &&
                                   table_.column(Field::total_length) == nullptr && !named_.contains(Unit::mm);
    if (named_.contains(Unit::in) || named_.contains(Unit::ft) || blank_among_units) {
        table_.ask(
            *first_bare_, &column_,
            {.question = in_quotes(first_bare_->at(column_.index).text) + " has no unit, and other rows are not in mm",
             .choices = unit_choices({named_.empty() ? Unit::in : *named_.begin(), Unit::mm})});
    }
    for (const GridRow& title : table_.titles) {
        if (const std::optional<Unit> unit = unit_in_title(title)) {
            table_.ask(title, title.quoted() + " speaks of a unit, but the lengths name none",
                       unit_choices({*unit, Unit::mm}));
        }
    }
}

}  // namespace cutplan
