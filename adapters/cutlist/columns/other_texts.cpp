#include <cmath>

#include "adapters/cutlist/columns/other_columns.hpp"
#include "adapters/cutlist/columns/text_column.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/dates.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

std::size_t digits_in(std::string_view text) {
    return std::count_if(text.begin(), text.end(), [](char letter) { return letter >= '0' && letter <= '9'; });
}

/// Whether the last numbers of texts that are otherwise alike run on: `W1`, `W2`, `P-101`, `P-102`, `P-201`.
bool count_like_marks(const std::vector<std::string_view>& texts, bool are_names = false) {
    std::set<std::pair<std::string_view, double>> marks;
    for (const std::string_view text : texts) {
        const std::size_t end = text.find_last_of("0123456789") + 1;
        const std::size_t first = text.substr(0, end).find_last_not_of("0123456789") + 1;
        marks.emplace(text.substr(0, first),
                      std::strtod(std::string{text.substr(first, end - first)}.c_str(), nullptr));
    }
    const auto runs_on = [&](const auto& mark) {
        const auto& [stem, number] = mark;
        const bool starts =
            ((number <= (are_names ? 9 : 3)) && !has_digit(stem)) || (number < 1000 && std::fmod(number, 100) == 1);
        return starts || marks.contains({stem, number - 1}) || marks.contains({stem, number + 1});
    };
    return static_cast<std::size_t>(std::count_if(marks.begin(), marks.end(), runs_on)) * 3 >= marks.size() * 2;
}

/// An unknown word and an even figure in the range of sections, such as `Lindab 120` or `Швелер 10П`.
bool may_be_a_foreign_section(std::string_view text) {
    const std::vector<std::string> words = plain_words(text);
    if (words.size() != 2 || has_digit(words[0]) || words[0].size() < 4) {
        return false;
    }
    const Meanings meanings = meanings_of_word(words[0]);
    const long figure = std::strtol(words[1].c_str(), nullptr, 10);
    return !meanings.fits_a_header() && !meanings.has_any({Meaning::place, Meaning::room}) && figure >= 10 &&
           figure <= 300 && figure % 2 == 0;
}

bool speaks_of_a_mitre(std::string_view text) {
    const std::vector<std::string> words = plain_words(text);
    return text.find("°") != std::string_view::npos ||
           std::any_of(words.begin(), words.end(), [](const std::string& word) {
               const Meanings meanings = meanings_of_word(word);
               return (meanings.has(Meaning::angle) && !meanings.has(Meaning::shape)) ||
                      is_among(word, "mitred mitered");
           });
}

/// What a column of text may say of the stock. Each check is true if it has settled the column.
class StockTexts : TextColumn {
public:
    using TextColumn::TextColumn;

    void find_stock() {
        if (!has_errors() && !names_wanted_materials() && !asks_about_marked_rows(table_, column_) && !names_stock()) {
            names_shapes();
        }
    }

    void settle() {
        if (holds_stock_codes() || column_.field || asks_about_answers(table_, column_) || has_unknown_kinds()) {
            return;
        }
        column_.reason =
            column_.constant ? "the same in every row" : (is_aside_ ? "by its header" : "text that names no stock");
        const auto angled = std::find_if(rows_of_.begin(), rows_of_.end(),
                                         [](const auto& text) { return speaks_of_a_mitre(text.first); });
        if (angled != rows_of_.end() && table_.of_pieces()) {
            table_.warn(column_, in_quotes(angled->first) + " in " + row_name(row(angled->second.front())) +
                                     " speaks of an angle, which is planned only from a column of angles");
        }
    }

private:
    bool has_errors() {
        if (is_aside_ || column_.name.says(Meaning::total) ||
            table_.every_entry([&](std::size_t entry) { return !row(entry).at(column_.index).is_error(); })) {
            return false;
        }
        table_.ask(column_, "has errors in place of values", {harmless("if it has no bearing on the cutting")});
        return true;
    }

    /// Stock that is described as the pieces' materials are named.
    bool names_wanted_materials() {
        std::set<std::vector<std::string>> wanted;
        for (const std::string& material : table_.purpose.wanted_materials) {
            wanted.insert(name_parts(material));
        }
        if (has_material_ || wanted.empty() || column_.is_numeric() || table_.flags.gives(Field::material) ||
            std::none_of(rows_of_.begin(), rows_of_.end(),
                         [&](const auto& text) { return wanted.contains(name_parts(text.first)); })) {
            return false;
        }
        use_as_material();
        return true;
    }

    void use_as_material() {
        table_.use(column_, Field::material);
        for (std::size_t entry = 0; entry < texts_.size(); ++entry) {
            std::string& material = table_.entries[entry].material;
            material = joined(material, without_length(texts_[entry], table_.cell(row(entry), Field::length).text));
        }
    }

    /// `Tube 10`, `Tube 11`, `Tube 12`
    [[nodiscard]] bool counts_up() const {
        const auto last_number = [](const std::string& text) {
            return std::strtod(text.substr(text.find_last_not_of("0123456789") + 1).c_str(), nullptr);
        };
        std::size_t steps = 0;
        for (std::size_t entry = 1; entry < texts_.size(); ++entry) {
            steps += last_number(texts_[entry]) == last_number(texts_[entry - 1]) + 1 ? 1 : 0;
        }
        return texts_.size() > 3 && steps * 5 >= texts_.size() * 4 - 4;
    }

    [[nodiscard]] StockKeys stock_keys() const {
        std::vector<StockWords> words(texts_.size());
        for (const auto& [text, rows] : rows_of_) {
            const StockWords found = stock_words(text, table_.cell(row(rows.front()), Field::length).text);
            std::for_each(rows.begin(), rows.end(), [&](std::size_t entry) { words[entry] = found; });
        }
        return StockKeys{words, column_.filled};
    }

    [[nodiscard]] bool material_has_section() const {
        std::set<std::string> names;
        for (const ListEntry& entry : table_.entries) {
            names.insert(joined(entry.material, entry.section));
        }
        return std::all_of(names.begin(), names.end(),
                           [](const std::string& name) { return !stock_words(name).size.empty(); });
    }

    bool names_stock() {
        if (column_.is_numeric() ||
            column_.name.says_any(
                {Meaning::work, Meaning::customer, Meaning::order, Meaning::assembly, Meaning::date}) ||
            counts_up()) {
            return false;
        }
        StockKeys keys = stock_keys();
        if (is_aside_ && keys.sure > 0 && keys.telling * 2 <= texts_.size() && !material_has_section() &&
            splits_a_material(table_, keys.keys)) {
            table_.ask(
                column_, "names a section for some rows",
                {{"if those are cut from it", {column_.as(Field::section)}}, harmless("if all may share a bar")});
            return true;
        }
        if (keys.telling == 0 || (is_aside_ && keys.telling * 2 <= texts_.size()) ||
            ((names_rows_ || is_aside_) && material_has_section())) {
            return false;
        }
        const bool all_tell = keys.telling == texts_.size();
        const bool splits =
            splits_a_material(table_, keys.keys, is_aside_ || (keys.sized == 0 && (names_rows_ || is_known())));
        // Stock of one section must not serve pieces of several.
        const bool unnamed_stock = !has_material_ && all_tell && table_.purpose.wanted_materials.size() > 1;
        const bool own_column = all_tell && !names_rows_ && !is_aside_;
        if (!splits && !unnamed_stock && !(own_column && splits_a_material(table_, texts_))) {
            for (std::size_t entry = 0;
                 all_tell && keys.sized > 0 && !names_rows_ && !is_aside_ && entry < texts_.size(); ++entry) {
                table_.entries[entry].section = joined(table_.entries[entry].section, keys.keys[entry]);
            }
            return false;
        }
        const bool one_to_one = std::set(keys.keys.begin(), keys.keys.end()).size() == rows_of_.size();
        if ((own_column || (keys.sure == texts_.size() && !is_aside_)) && one_to_one && keys.sized == texts_.size()) {
            use_as_material();
            return true;
        }
        std::vector<Choice> choices{if_material(table_, column_, "if its whole text names the stock")};
        if (!one_to_one || names_rows_) {
            choices.insert(one_to_one ? choices.end() : choices.begin(),
                           {"if only the size and kind in it do", {column_.as(Field::section)}});
        }
        choices.push_back(harmless("if these rows may share a bar"));
        table_.ask(column_, "seems to name different stock", choices);
        note_doubted_material(table_, keys.keys);
        return true;
    }

    /// `Round`, `Square`, `Flat`
    void names_shapes() {
        const auto is_shape = [](const auto& text) {
            const std::vector<std::string> words = plain_words(text.first);
            return words.size() <= 3 && std::any_of(words.begin(), words.end(), [](const std::string& word) {
                       return meanings_of_word(word).has(Meaning::shape);
                   });
        };
        if (column_.filled < texts_.size() || !std::all_of(rows_of_.begin(), rows_of_.end(), is_shape) ||
            (is_aside_ && column_.name.key != "product")) {
            return;
        }
        if (!splits_a_material(table_, texts_)) {
            for (std::size_t entry = 0; !names_rows_ && has_material_ && entry < texts_.size(); ++entry) {
                table_.entries[entry].section = joined(texts_[entry], table_.entries[entry].section);
            }
        } else if (!names_rows_ && !is_aside_) {
            use_as_material();
        } else if (!has_material_ || !material_has_section()) {
            ask_if_stock("names shapes, which may be the stock's");
        }
    }

    void ask_if_stock(const std::string& question) {
        table_.ask(column_, question, {if_material(table_, column_), harmless("if these rows may share a bar")});
    }

    [[nodiscard]] bool stands_with_several_lengths() const {
        return std::any_of(rows_of_.begin(), rows_of_.end(), [&](const auto& text) {
            return std::any_of(text.second.begin(), text.second.end(), [&](std::size_t entry) {
                return table_.millimetres(entry) != table_.millimetres(text.second.front());
            });
        });
    }

    /// Marks count up, and a part has one length. A code that does neither may be a size or an article.
    bool holds_stock_codes() {
        std::vector<std::string_view> codes;
        for (const auto& text : rows_of_) {
            codes.push_back(text.first);
        }
        const bool dated = row(0).at(column_.index).kind == Cell::Kind::date ||
                           std::all_of(codes.begin(), codes.end(), [](std::string_view text) {
                               return WrittenDate{text}.in(DateOrder::dmy) || WrittenDate{text}.in(DateOrder::mdy);
                           });
        if (is_aside_ || dated || column_.filled * 2 <= texts_.size() ||
            !std::all_of(codes.begin(), codes.end(), has_digit) ||
            (has_material_ && (names_rows_ || (is_known() && material_has_section()))) ||
            !splits_a_material(table_, texts_, true)) {
            return false;
        }
        const bool are_articles = !has_material_ && std::all_of(codes.begin(), codes.end(), [](std::string_view text) {
            return digits_in(text) >= 4;
        });
        if (stands_with_several_lengths() && (are_articles || !count_like_marks(codes, names_rows_))) {
            ask_if_stock("one code stands with several lengths, so it may be the stock's");
        } else if (!names_rows_ && !has_material_ && (codes.size() < 5 || codes.size() < column_.filled) &&
                   (column_.name.says(Meaning::kind) || (!is_known() && has_other_names())) &&
                   !count_like_marks(codes)) {
            ask_if_stock("these codes may be sizes or kinds of stock");
        } else if (!has_material_ && !table_.is_in_english() &&
                   std::all_of(codes.begin(), codes.end(), may_be_a_foreign_section)) {
            ask_if_stock("these names may end in the size of a section");
        }
        return column_.in_doubt;
    }

    [[nodiscard]] bool has_other_names() const {
        return std::any_of(table_.columns.begin(), table_.columns.end(), [&](const ListColumn& other) {
            return other.field == Field::label || other.field == Field::id || other.field == Field::order ||
                   (other.index < column_.index && !other.field && other.filled > other.numbers);
        });
    }

    /// Whether each material is known by more than its size.
    [[nodiscard]] bool material_has_substance() const {
        std::set<std::string> names;
        for (const ListEntry& entry : table_.entries) {
            names.insert(joined(entry.material, entry.section));
        }
        return std::all_of(names.begin(), names.end(), [](const std::string& name) {
            return name.find_first_not_of("0123456789x*/., ") != std::string::npos;
        });
    }

    /// Words that sort the rows into kinds, under a header that we do not know, beside a column that names them.
    bool has_unknown_kinds() {
        const auto is_plain = [](const auto& text) {
            return has_digit(text.first) || meanings_in(text.first).has_any({Meaning::place, Meaning::room});
        };
        const bool has_diameter = std::any_of(table_.columns.begin(), table_.columns.end(),
                                              [](const ListColumn& each) { return each.name.says(Meaning::diameter); });
        if (has_diameter && column_.name.says(Meaning::kind) && splits_a_material(table_, texts_) &&
            std::all_of(texts_.begin(), texts_.end(), [](const std::string& text) { return text.size() <= 2; })) {
            ask_if_stock("these letters may be the bars' grades");
            return true;
        }
        // In a short list, each row may be of another kind.
        const bool are_few_foreign_words = texts_.size() < 5 && !table_.is_in_english() &&
                                           std::all_of(texts_.begin(), texts_.end(), [](const std::string& text) {
                                               return plain_words(text).size() == 1 && !has_digit(text);
                                           });
        if (is_known() || material_has_substance() || !has_other_names() ||
            (rows_of_.size() == column_.filled && !are_few_foreign_words) || column_.filled < texts_.size() ||
            std::all_of(rows_of_.begin(), rows_of_.end(), is_plain) || !splits_a_material(table_, texts_)) {
            return false;
        }
        if (table_.is_in_english()) {
            table_.warn(
                column_,
                table_.values_of(column_) +
                    ": rows that differ in it may share a bar, unless it is named as a column for \"material\"");
            return false;
        }
        table_.ask(column_, "sorts the rows into kinds, which may be of stock",
                   {if_material(table_, column_), if_harmless(column_)});
        return true;
    }
};

}  // namespace

void find_stock_in_texts(ListTable& table, ListColumn& column) {
    // A few words among figures, such as `tbd`, do not make them harmless.
    if (column.is_open() && column.numbers * 3 >= column.filled * 2 && !is_headed_as_aside(column) &&
        !column.name.says_any({Meaning::label, Meaning::weak_label, Meaning::id, Meaning::weak_id, Meaning::number,
                               Meaning::article, Meaning::total})) {
        table.ask(column, "it is not clear what these figures are",
                  {if_material(table, column, "if it is a size or kind of stock"), if_harmless(column)});
        return;
    }
    StockTexts{table, column}.find_stock();
}

void settle_texts(ListTable& table, ListColumn& column) {
    StockTexts{table, column}.settle();
}

}  // namespace cutplan
