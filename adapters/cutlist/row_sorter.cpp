#include "adapters/cutlist/row_sorter.hpp"

#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

const Cell& first_filled(const GridRow& row) {
    return *std::find_if(row.cells.begin(), row.cells.end(), [](const Cell& cell) { return !cell.text.empty(); });
}

bool same_texts(const GridRow& a, const GridRow& b) {
    return std::equal(a.cells.begin(), a.cells.end(), b.cells.begin(), b.cells.end(),
                      [](const Cell& left, const Cell& right) { return left.text == right.text; });
}

bool is_rule(const GridRow& row) {
    return std::all_of(row.cells.begin(), row.cells.end(),
                       [](const Cell& cell) { return cell.text.find_first_not_of("-=_:+|* ") == std::string::npos; });
}

bool is_digits(const std::string& text, std::size_t least, std::size_t most) {
    return text.size() >= least && text.size() <= most && text.find_first_not_of("0123456789") == std::string::npos;
}

/// As in a footer: `2027-01-15 08:30`, `15.01.27` or `1/15/2027`.
bool is_date_stamp(std::string_view text) {
    const std::string_view day = text.substr(0, text.find_first_of(" T"));
    const std::size_t last = day.find_last_of("-./");
    return last != std::string_view::npos && std::count(day.begin(), day.end(), day[last]) == 2 &&
           day.find_first_not_of("0123456789-./") == std::string_view::npos && day.size() >= 6 &&
           day.size() - last != 4;
}

/// A blank is the opposite of ticks, and of a column that only ever marks the exception. Beside `yes` it is unclear.
std::optional<bool> blank_answer(const Layout& layout, Field field) {
    bool ticks = false;
    bool yes = false;
    bool no = false;
    for (const GridRow& row : layout.body) {
        const std::string& text = layout.cell(row, field).text;
        ticks = ticks || is_tick(text);
        yes = yes || (!is_tick(text) && yes_or_no(text) == true);
        no = no || yes_or_no(text) == false;
    }
    if (field == Field::disabled) {
        return false;
    }
    return yes || (ticks && no) ? std::nullopt : std::optional{!ticks};
}

}  // namespace

RowSorter::RowSorter(const Layout& layout, const NumberStyle& style, char separator, bool rows_given,
                     std::vector<Fault>& warnings)
    : layout_{layout}, style_{style}, separator_{separator}, rows_given_{rows_given}, warnings_{warnings} {
    for (const GridRow& row : layout.body) {
        last_with_length_ = starts_as_number(layout.cell(row, Field::length).text) ? row.number : last_with_length_;
    }
    for (const Field field : {Field::enabled, Field::disabled}) {
        if (const std::optional<bool> answer = layout.has(field) ? blank_answer(layout, field) : std::nullopt) {
            blank_answers_[field] = *answer;
        }
    }
}

bool RowSorter::is_entry(const GridRow& row) {
    if (is_rule(row) || is_repeated_header(row)) {
        return false;
    }
    const Figures figures = figures_of(row);
    if (is_total(row, figures)) {
        since_total_ = {};
        return false;
    }
    if (is_note(row)) {
        return false;
    }
    last_note_ = nullptr;
    check_cells_in_place(row);
    for (Sums* sums : {&all_, &since_total_}) {
        ++sums->rows;
        sums->quantity += figures.quantity.value_or(1);
        sums->length += figures.length.value_or(0);
        sums->length_times_quantity += figures.length.value_or(0) * figures.quantity.value_or(1);
    }
    return !says(row, Field::enabled, false) && !says(row, Field::disabled, true);
}

RowSorter::Figures RowSorter::figures_of(const GridRow& row) const {
    Figures figures;
    const Cell& length = layout_.cell(row, Field::length);
    const Cell& quantity = layout_.cell(row, Field::quantity);
    try {
        if (starts_as_number(quantity.text)) {
            figures.quantity = parse_whole(style_.quantity(quantity), 0, limits::max_quantity);
        }
        if (starts_as_number(length.text)) {
            figures.length = parse_length(style_.length(length, Unit::mm), Unit::mm).nm();
        }
    } catch (const InputError&) {
        // These figures only serve to know a total. The fault is reported when the row is read as an entry.
        return figures;
    }
    return figures;
}

void RowSorter::check_cells_in_place(const GridRow& row) const {
    const std::size_t width = layout_.header.width;
    if (width == 0) {
        return;
    }
    const std::size_t length = layout_.columns.at(Field::length).front();
    const bool split_thousands = separator_ == ',' && row.width > width && is_digits(row.at(length).text, 1, 2) &&
                                 is_digits(row.at(length + 1).text, 3, 3);
    if (row.cells.size() > width || split_thousands) {
        throw InputError{"ambiguous", row_name(row),
                         "has " + std::to_string(row.width) + " cells and the header " + std::to_string(width) +
                             "; put quotes around a value that holds the separator, or give --separator"};
    }
    for (const Cell& cell : row.cells) {
        const std::size_t separators = std::count(cell.text.begin(), cell.text.end(), separator_);
        if (separators > 0 && separators == row.line_breaks * (width - 1) &&
            cell.text.find_first_of("0123456789") != std::string::npos) {
            throw InputError{"ambiguous", row_name(row),
                             "a stray quote joins it with the rows below; remove the quote"};
        }
    }
}

bool RowSorter::is_repeated_header(const GridRow& row) {
    const std::string& length = layout_.cell(row, Field::length).text;
    // The header's second row: its units, or the same name merged over both.
    if (&row == layout_.body.data() && !starts_as_number(layout_.cell(row, Field::quantity).text) && !length.empty() &&
        (length == layout_.cell(layout_.header, Field::length).text || unit_word(length))) {
        return true;
    }
    if (!same_texts(row, layout_.header)) {
        return false;
    }
    if (last_note_ != nullptr && !rows_given_) {
        throw InputError{"ambiguous", row_name(*last_note_),
                         in_quotes(first_filled(*last_note_).text) + " starts a second table; choose with --rows, as " +
                             "in --rows " + std::to_string(layout_.body.front().number) + "-" +
                             std::to_string(last_note_->number - 1)};
    }
    return true;
}

bool RowSorter::is_total(const GridRow& row, const Figures& figures) {
    const auto any_sums = [&](auto match) { return all_.rows > 0 && (match(all_) || match(since_total_)); };
    const bool quantity_adds_up = any_sums([&](const Sums& sums) { return figures.quantity == sums.quantity; });
    const bool length_adds_up = any_sums([&](const Sums& sums) {
        return figures.length == sums.length || figures.length == sums.length_times_quantity;
    });
    const bool has_length = starts_as_number(layout_.cell(row, Field::length).text);
    const bool has_quantity = starts_as_number(layout_.cell(row, Field::quantity).text);
    const auto word =
        std::find_if(row.cells.begin(), row.cells.end(), [](const Cell& cell) { return starts_as_total(cell.text); });
    if (word == row.cells.end()) {
        const bool adds_up = (length_adds_up || !has_length) && (quantity_adds_up || !has_quantity);
        return adds_up && (has_length || has_quantity) && is_unnamed_total(row);
    }
    if (!has_length || (!has_quantity && layout_.has(Field::quantity))) {
        if (has_quantity && !quantity_adds_up) {
            warn(row, "is left out as a total, but the quantities above it add up to something else");
        }
        return true;
    }
    if (rows_given_) {
        return false;
    }
    // A part or a customer may be called Total too, so with all its figures a row must add up as well.
    const bool bare_word = is_only_total(word->text);
    const bool both_add_up = length_adds_up && (quantity_adds_up || !has_quantity);
    const bool as_above = all_.rows > 0 && (&row - 1)->at(word - row.cells.begin()).text == word->text;
    const bool total = !as_above && (bare_word ? quantity_adds_up || length_adds_up : both_add_up && all_.rows > 1);
    if (total && !both_add_up) {
        warn(row, "is left out as a total; --rows keeps it");
    } else if (!total && !as_above && (bare_word || both_add_up || (quantity_adds_up && all_.rows > 1))) {
        warn(row, "says " + in_quotes(word->text) + ", but is not surely a total, so it is cut; --rows leaves it out");
    }
    return total;
}

/// For a row whose figures are the sums of those above it.
bool RowSorter::is_unnamed_total(const GridRow& row) {
    const bool named = !layout_.cell(row, Field::label).text.empty() || !layout_.cell(row, Field::id).text.empty();
    if (rows_given_ || all_.rows < 2 || named || row.number < last_with_length_) {
        return false;
    }
    const bool could_be_pieces = !layout_.cell(row, Field::length).text.empty() &&
                                 (!layout_.has(Field::quantity) || !layout_.cell(row, Field::quantity).text.empty());
    // With two rows above, it is as likely chance: 100, 200, 300.
    if (could_be_pieces && all_.rows == 2) {
        warn(row, "is the sum of the rows above it, but is cut; if it is a total, --rows leaves it out");
        return false;
    }
    if (could_be_pieces) {
        const std::string from = "--rows " + std::to_string(layout_.body.front().number) + "-";
        throw InputError{"ambiguous", row_name(row),
                         "is the sum of the rows above it; say " + from + std::to_string(row.number - 1) +
                             " if it is a total, or " + from + std::to_string(row.number) + " if it is to be cut"};
    }
    return true;
}

bool RowSorter::asks_for_nothing(const GridRow& row) const {
    const std::string& length = layout_.cell(row, Field::length).text;
    const std::string& quantity = layout_.cell(row, Field::quantity).text;
    if ((length.empty() || length == "0") && (quantity.empty() || quantity == "0")) {
        return true;
    }
    const auto is_figure = [](const std::string& text) { return starts_as_number(text) && !is_date_stamp(text); };
    if (is_figure(length) || is_figure(quantity)) {
        return false;
    }
    // Without quantities, text in the length column may be a slip such as `l250`.
    const bool prose = layout_.has(Field::quantity) || length.find_first_of("0123456789") == std::string::npos;
    return (prose && row.filled_cells() == 1) || is_date_stamp(length) || is_date_stamp(quantity) ||
           first_filled(row).text.starts_with("# ");
}

bool RowSorter::is_note(const GridRow& row) {
    if (!asks_for_nothing(row)) {
        return false;
    }
    if (std::none_of(layout_.titles.begin(), layout_.titles.end(),
                     [&](const GridRow& title) { return same_texts(title, row); })) {
        last_note_ = &row;
        const bool may_head_a_material =
            all_.rows > 0 && row.number < last_with_length_ && !layout_.has(Field::material);
        warn(row,
             in_quotes(first_filled(row).text) + " has no length, and is left out" +
                 (may_head_a_material ? "; the rows around it share stock, unless a Material column parts them" : ""));
    }
    return true;
}

bool RowSorter::says(const GridRow& row, Field field, bool answer) const {
    if (!layout_.has(field)) {
        return false;
    }
    const std::string& text = layout_.cell(row, field).text;
    const auto blank = blank_answers_.find(field);
    const std::optional<bool> said = text.empty() && blank != blank_answers_.end() ? blank->second : yes_or_no(text);
    if (!said) {
        throw InputError{"ambiguous", layout_.place(row, field),
                         in_quotes(text) + " is not yes or no; --column " + field_name(field) + "=none cuts every row"};
    }
    return said == answer;
}

void RowSorter::warn(const GridRow& row, std::string message) {
    warnings_.push_back({"row", row_name(row), std::move(message)});
}

}  // namespace cutplan
