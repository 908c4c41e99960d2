#include <unordered_map>

#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

std::vector<std::string> keys_of(std::vector<std::string> texts) {
    for (std::size_t entry = texts.size(); entry-- > 0;) {
        texts[entry] = material_key(texts[entry]);
    }
    return texts;
}

bool is_about_stock(const HeaderName& name, std::initializer_list<Meaning> meanings) {
    const auto is = [&](Meaning meaning) { return name.is(meaning); };
    return std::any_of(meanings.begin(), meanings.end(), is) ||
           (name.says_any(meanings) && !name.is_aside() &&
            !name.says_any({Meaning::aside, Meaning::length, Meaning::quantity, Meaning::total}));
}

class MaterialNamer {
public:
    explicit MaterialNamer(ListTable& table) : table_{table} {}

    bool name_all() {
        const std::vector<ListColumn*> given = table_.columns_of(Field::material);
        for (ListColumn* column : given) {
            add(*column, texts(*column));
        }
        for (ListColumn* column : table_.open_columns()) {
            if (column->name.is(Meaning::material)) {
                add_if(given.empty(), *column);
            }
        }
        for (ListEntry& entry : table_.entries) {
            named_ = named_ || !entry.heading.empty();
            entry.material = joined(entry.material, entry.heading);
        }
        add_profiles();
        for (ListColumn* column : table_.columns_of(Field::section)) {
            add_sections(*column);
        }
        add_dimensions();
        add_colours();
        return named_;
    }

private:
    std::vector<std::string> texts(ListColumn& column) {
        std::vector<std::string> found = table_.texts_of(column, true);
        for (std::size_t entry = 0; entry < found.size(); ++entry) {
            const GridRow& row = *table_.entries[entry].row;
            if (row.at(column.index).is_error() || row.at(column.index).kind == Cell::Kind::date) {
                table_.ask(row, &column,
                           {.code = "invalid",
                            .question = in_quotes(found[entry]) +
                                        (row.at(column.index).is_error() ? " is an error" : " is a date") +
                                        ", so the stock is not known"});
            }
            found[entry] = without_length(found[entry], table_.cell(row, Field::length).text);
        }
        return found;
    }

    /// Lists often name a material once, for the rows down to the next.
    void ask_about_blanks(ListColumn& column, const std::vector<std::string>& values, bool is_first) {
        const auto filled =
            std::find_if(values.begin(), values.end(), [](const std::string& text) { return !text.empty(); });
        const auto blank = std::find(filled, values.end(), "");
        const std::set<std::string> distinct(values.begin(), values.end());
        const bool each_once = !values.front().empty() && distinct.size() > 2 && distinct.size() == column.filled + 1;
        if (blank != values.end() && table_.options.blanks.empty() &&
            (each_once || (is_first && !table_.purpose.has_default_material && table_.of_pieces()))) {
            const GridRow& row = *table_.entries[static_cast<std::size_t>(blank - values.begin())].row;
            table_.ask(row, &column,
                       {.question = "is empty, under " + in_quotes(*(blank - 1)),
                        .choices = {{"if an empty cell means the one above", {{"blanks", "above"}}},
                                    {"if such rows have none, and may share a bar", {{"blanks", "none"}}}}});
        }
    }

    void add(ListColumn& column, const std::vector<std::string>& values, bool names = true,
             std::string_view gap = " ") {
        ask_about_blanks(column, values, !named_ && names);
        table_.use(column, Field::material);
        named_ = named_ || names;
        for (std::size_t entry = 0; entry < values.size(); ++entry) {
            std::string& material = table_.entries[entry].material;
            material = joined(std::move(material), values[entry], gap);
        }
    }

    /// What does not tell materials apart stays out of their names.
    void keep_aside(ListColumn& column, const std::vector<std::string>& values, std::string_view gap = " ") {
        column.reason = "the same within each material";
        for (std::size_t entry = 0; entry < values.size(); ++entry) {
            std::string& section = table_.entries[entry].section;
            section = joined(std::move(section), is_placeholder(values[entry]) ? "" : values[entry], gap);
        }
    }

    void add_if(bool needed, ListColumn& column) {
        const std::vector<std::string> values = texts(column);
        if (needed || splits_a_material(table_, keys_of(values))) {
            add(column, values);
        } else {
            keep_aside(column, values);
        }
    }

    /// A column that is headed `Stock` may only say yes or no.
    [[nodiscard]] bool marks_rows(const ListColumn& column) const {
        return table_.every_entry([&](std::size_t entry) {
            const std::string& text = table_.entries[entry].row->at(column.index).text;
            return text.empty() || yes_or_no(text);
        });
    }

    /// `Timber`, `Cable type`, or `Extrusion` over 2020 and 2040.
    [[nodiscard]] bool names_kind_of_stock(const ListColumn& column) const {
        const HeaderName& name = column.name;
        const bool with_kind = name.says_any({Meaning::substance_kind, Meaning::shape, Meaning::bar}) &&
                               name.says_any({Meaning::kind, Meaning::article}) && !name.is_aside() &&
                               !name.says(Meaning::aside);
        const bool are_codes = column.holds_counts() && !name.unit && !name.says(Meaning::stock) &&
                               column.least > 999 &&
                               std::set(column.figures.begin(), column.figures.end()).size() < column.filled;
        return (name.is(Meaning::substance_kind) || with_kind) && (!column.is_numeric() || are_codes) &&
               !marks_rows(column);
    }

    void add_profiles() {
        for (ListColumn* column : table_.open_columns()) {
            if (column->name.is(Meaning::profile)) {
                add_if(!named_, *column);
            }
        }
        for (ListColumn* column : table_.open_columns()) {
            const bool of_size =
                column->name.says_any({Meaning::width, Meaning::thickness, Meaning::diameter, Meaning::colour});
            const bool is_kind = names_kind_of_stock(*column) ||
                                 (column->name.says_any({Meaning::stock, Meaning::raw}) &&
                                  column->name.says_any({Meaning::article, Meaning::number}) && table_.of_pieces());
            if ((is_about_stock(column->name, {Meaning::material, Meaning::profile}) && !of_size) || is_kind) {
                add_if(!named_ && !table_.purpose.has_default_material && table_.purpose.as_orders, *column);
            }
        }
    }

    void add_sections(ListColumn& column) {
        std::vector<StockWords> words;
        const std::vector<std::string> values = texts(column);
        for (std::size_t entry = 0; entry < values.size(); ++entry) {
            words.push_back(stock_words(values[entry], table_.cell(*table_.entries[entry].row, Field::length).text));
        }
        const StockKeys keys{words, column.filled};
        for (std::size_t entry = 0; entry < values.size(); ++entry) {
            table_.entries[entry].material = joined(table_.entries[entry].material, keys.keys[entry]);
        }
    }

    /// Where there are raw sizes, the finished ones are made of them, and say nothing of the stock.
    std::vector<ListColumn*> dimension_columns() {
        std::vector<ListColumn*> found;
        if (ListColumn* const depth = table_.column(Field::depth); depth != nullptr && depth->field == Field::depth) {
            found.push_back(depth);
        }
        for (ListColumn* column : table_.open_columns()) {
            const bool has_figures = !table_.every_entry(
                [&](std::size_t entry) { return !has_digit(table_.entries[entry].row->at(column->index).text); });
            const bool is_vague = column->name.key.size() == 1 || column->name.key == "wall";
            if ((is_vague ? column->is_numeric() : has_figures) &&
                is_about_stock(column->name, {Meaning::diameter, Meaning::width, Meaning::thickness, Meaning::size})) {
                found.push_back(column);
            }
        }
        if (std::any_of(found.begin(), found.end(),
                        [](const ListColumn* column) { return column->name.says(Meaning::raw); })) {
            for (ListColumn* column : found) {
                column->reason = column->name.says(Meaning::raw) ? "" : "a finished size";
            }
            std::erase_if(found, [](const ListColumn* column) { return !column->reason.empty(); });
        }
        return found;
    }

    /// A width may be what is slit from a roll, and a height that of the product.
    [[nodiscard]] bool is_surely_of_section(const ListColumn& column, std::size_t dimensions) const {
        constexpr double largest_section = 400;
        if (!column.is_numeric() || column.name.says(Meaning::diameter) ||
            (column.name.key == "wall" && dimensions > 1) || column.field == Field::depth) {
            return true;
        }
        const bool of_rolls = std::any_of(table_.columns.begin(), table_.columns.end(),
                                          [](const ListColumn& each) { return each.name.says(Meaning::roll); });
        const bool is_lone_width = dimensions == 1 && column.name.says(Meaning::width);
        const ListColumn& length = *table_.column(Field::length);
        if ((of_rolls && !length.name.says(Meaning::width)) ||
            (column.name.says(Meaning::width) &&
             (length.constant || length.least * table_.scale_of(length) > 20'000))) {
            return false;
        }
        return column.most <= largest_section && column.name.key != "wall" &&
               !(is_lone_width && table_.column(Field::label) == nullptr);
    }

    void add_dimensions() {
        const std::vector<ListColumn*> columns = dimension_columns();
        std::vector<std::vector<std::string>> values;
        bool split = false;
        for (ListColumn* column : columns) {
            values.push_back(texts(*column));
            if (!splits_a_material(table_, keys_of(values.back()))) {
                continue;
            }
            split = true;
            if (!is_surely_of_section(*column, columns.size())) {
                std::vector<Choice> choices{if_material(table_, *column)};
                if (!table_.flags.gives(Field::length)) {
                    choices.push_back({"if it is what is cut, as across a roll",
                                       {column->as(Field::length), table_.column(Field::length)->as(Field::ignore)}});
                }
                choices.push_back(if_harmless(*column));
                table_.ask(*column, "differs between rows that would share a bar", choices);
            }
        }
        for (std::size_t index = 0; index < columns.size(); ++index) {
            const bool goes_on = index > 0 && columns[index]->is_numeric() && columns[index - 1]->is_numeric() &&
                                 columns[index - 1]->filled == table_.entries.size();
            if (!split) {
                keep_aside(*columns[index], values[index], goes_on ? "x" : " ");
            } else if (!columns[index]->in_doubt) {
                add(*columns[index], values[index], false, goes_on ? "x" : " ");
            } else {
                note_doubted_material(table_, values[index]);
            }
        }
    }

    /// A finish may be on the bar, or come after the saw.
    void add_colours() {
        for (ListColumn* column : table_.open_columns()) {
            if (!is_about_stock(column->name, {Meaning::colour})) {
                continue;
            }
            if (splits_a_material(table_, keys_of(table_.texts_of(*column)))) {
                table_.ask(*column, "differs between rows that would share a bar",
                           {if_material(table_, *column, "if the stock comes in that colour or finish"),
                            if_harmless(*column, "if it is applied after cutting")});
            } else {
                column->reason = "the same within each material";
            }
        }
    }

    ListTable& table_;
    bool named_ = false;
};

}  // namespace

bool splits_a_material(const ListTable& table, const std::vector<std::string>& keys, bool among_filled) {
    std::unordered_map<std::string_view, std::string_view> seen;
    return !table.flags.denies(Field::material) && !table.every_entry([&](std::size_t entry) {
        return (among_filled && keys[entry].empty()) ||
               seen.try_emplace(table.entries[entry].material, keys[entry]).first->second == keys[entry];
    });
}

void note_doubted_material(ListTable& table, const std::vector<std::string>& values) {
    for (std::size_t entry = 0; entry < values.size(); ++entry) {
        table.entries[entry].material = joined(table.entries[entry].material, values[entry]);
    }
}

Choice if_material(const ListTable& table, const ListColumn& column, const std::string& meaning) {
    Choice choice{meaning};
    for (const ListColumn* used : table.columns_of(Field::material)) {
        choice.settings.push_back(used->as(Field::material));
    }
    choice.settings.push_back(column.as(Field::material));
    return choice;
}

bool settle_materials(ListTable& table) {
    if (!table.flags.denies(Field::material)) {
        return MaterialNamer{table}.name_all();
    }
    for (ListColumn* column : table.open_columns()) {
        if (column->name.says_any({Meaning::material, Meaning::profile, Meaning::diameter, Meaning::width,
                                   Meaning::thickness, Meaning::size, Meaning::colour})) {
            column->reason = "as told";
        }
    }
    return false;
}

}  // namespace cutplan
