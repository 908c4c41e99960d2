#include <algorithm>
#include <cmath>

#include "adapters/cutlist/columns/text_column.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

bool forbids_cutting(std::string_view note) {
    const std::string key = plain_key(note);
    const auto phrases = {"alreadycut",     "donotcut",           "dontcut",     "cancelled", "canceled", "storniert",
                          "nichtschneiden", "bereitsgeschnitten", "nepascouper", "dejacoupe", "nocortar", "yacortad"};
    return std::any_of(phrases.begin(), phrases.end(),
                       [&](const char* phrase) { return key.find(phrase) != std::string::npos; });
}

/// What a column of text may say about which rows are to be cut.
class RowMarks : TextColumn {
public:
    using TextColumn::TextColumn;

    bool marks_other_rows() {
        Choice leave{"to leave those rows out"};
        std::string marks;
        for (const auto& [text, rows] : rows_of_) {
            const Meanings meanings = text.size() > 30 ? Meanings{} : meanings_of_key(plain_key(text));
            const bool is_stock = table_.of_pieces() && rows.size() < texts_.size() &&
                                  (meanings.has(Meaning::stock_row) || looks_like_stock(rows) ||
                                   (names_rows_ && text.size() < 20 && meanings_in(text).has(Meaning::stock) &&
                                    table_.millimetres(rows.front()) >= 2400));
            if ((is_stock || ((meanings.has(Meaning::not_to_cut) || forbids_cutting(text)) && !column_.field)) &&
                leave.settings.size() < 8) {
                leave.settings.push_back(without(text));
                marks = joined(marks, in_quotes(text), " or ");
            }
        }
        if (!marks.empty()) {
            table_.ask(column_, "rows that say " + marks + " may be stock, bought or done",
                       {leave, harmless("to take them like the others")});
        }
        return !marks.empty();
    }

    /// In words that we do not know, any status may be `done`.
    bool has_unknown_status() {
        const auto is_open = [](const auto& text) { return means(text.first, Meaning::to_cut); };
        if (!column_.name.says(Meaning::status) || column_.field || column_.constant || rows_of_.size() > 8 ||
            std::all_of(rows_of_.begin(), rows_of_.end(), is_open)) {
            return false;
        }
        std::vector<Choice> choices;
        for (const auto& text : rows_of_) {
            if (!is_open(text)) {
                choices.push_back({"to leave those rows out", {without(text.first)}});
            }
        }
        choices.push_back(if_harmless(column_, "to take every row"));
        table_.ask(column_, "may say which rows are done or bought", choices);
        return true;
    }

    /// A date or initials under `Cut on` or `Done by`, in some rows only.
    bool is_signed_off() {
        const bool says_made =
            column_.name.says(Meaning::made) || is_among(column_.name.key, "cuton cutby datecut sawnon sawnby");
        if (!says_made || column_.field || column_.name.says(Meaning::due) || column_.filled == texts_.size() ||
            std::any_of(rows_of_.begin(), rows_of_.end(),
                        [](const auto& text) { return yes_or_no(text.first).has_value(); })) {
            return false;
        }
        table_.ask(column_, "may sign off the rows that are done",
                   {{"to leave those out", {without("*")}}, if_harmless(column_, "to take every row")});
        return true;
    }

    /// `Gate x3` as the assembly, `pair` as the unit, or `2x Leg` where no column counts.
    bool has_counts() {
        const bool may_count =
            column_.name.says(Meaning::assembly) || column_.name.is(Meaning::unit) ||
            (names_rows_ && table_.column(Field::quantity) == nullptr && !table_.flags.gives(Field::quantity));
        if (!may_count || !table_.of_pieces() || table_.flags.gives(Field::multiplier) ||
            std::none_of(rows_of_.begin(), rows_of_.end(),
                         [](const auto& text) { return multiple_in(text.first) > 1; })) {
            return false;
        }
        table_.ask(column_, "may say how many there are",
                   {{"if it multiplies the quantity", {column_.as(Field::multiplier)}}, harmless("if it does not")});
        return true;
    }

    /// A bill of materials gives its bolts a length too.
    void ask_about_fasteners() {
        constexpr double longest_bolt = 200;
        Choice leave{"if such rows are bought"};
        Choice keep{"if they are cut"};
        const GridRow* first = nullptr;
        for (std::size_t entry = 0; entry < texts_.size() && table_.of_pieces() && !is_aside_; ++entry) {
            const std::size_t number = row(entry).number;
            const auto holds = [&](const RowRange& range) { return range.holds(number); };
            if (table_.millimetres(entry) <= longest_bolt && has_digit(texts_[entry]) && leave.settings.size() < 40 &&
                meanings_in(texts_[entry]).has(Meaning::fastener) &&
                std::none_of(table_.flags.kept.begin(), table_.flags.kept.end(), holds)) {
                first = first == nullptr ? &row(entry) : first;
                leave.settings.push_back({"skip", std::to_string(number)});
                keep.settings.push_back({"keep", std::to_string(number)});
            }
        }
        if (first != nullptr && leave.settings.size() < texts_.size()) {
            table_.ask(*first, &column_,
                       {.question = first->quoted() + " may be a bought part", .choices = {leave, keep}});
        }
    }

    bool has_answers() {
        const bool says_made = column_.name.says_any({Meaning::made, Meaning::not_to_cut, Meaning::on_hand}) ||
                               column_.name.is(Meaning::cut);
        const bool all_answers = std::all_of(rows_of_.begin(), rows_of_.end(),
                                             [](const auto& text) { return yes_or_no(text.first).has_value(); });
        const bool any_yes = std::any_of(rows_of_.begin(), rows_of_.end(),
                                         [](const auto& text) { return yes_or_no(text.first).value_or(false); });
        if (!all_answers || !any_yes || (!says_made && (is_known() || column_.constant))) {
            return false;
        }
        std::vector<Choice> choices{{"to leave out the rows with yes", {column_.as(Field::disabled)}}};
        if (!column_.name.says(Meaning::made)) {
            choices.push_back({"to take only those", {column_.as(Field::enabled)}});
        }
        if (!says_made) {
            choices.push_back(if_material(table_, column_));
        }
        choices.push_back(if_harmless(column_));
        table_.ask(column_, "may say which rows are to be cut", choices);
        return true;
    }

private:
    [[nodiscard]] ListSetting without(std::string_view text) const {
        return {"skip", std::to_string(column_.index + 1) + "=" + std::string{text}};
    }

    /// One of two kinds is all longer than the other, and in lengths that stock comes in.
    [[nodiscard]] bool looks_like_stock(const std::vector<std::size_t>& rows) const {
        const auto is_bar = [&](std::size_t entry) {
            const double length = table_.millimetres(entry);
            return length >= 5800 && length == 500 * std::floor(length / 500);
        };
        std::size_t bars = 0;
        for (std::size_t entry = 0; rows_of_.size() == 2 && entry < texts_.size(); ++entry) {
            bars += is_bar(entry) ? 1 : 0;
        }
        return !names_rows_ && !is_aside_ && bars == rows.size() && column_.filled == texts_.size() &&
               std::all_of(rows.begin(), rows.end(), is_bar);
    }
};

}  // namespace

bool asks_about_marked_rows(ListTable& table, ListColumn& column) {
    RowMarks marks{table, column};
    marks.ask_about_fasteners();
    return marks.marks_other_rows() || marks.has_unknown_status() || marks.is_signed_off() || marks.has_counts();
}

bool asks_about_answers(ListTable& table, ListColumn& column) {
    return RowMarks{table, column}.has_answers();
}

}  // namespace cutplan
