#include "adapters/cutlist/table/row_sorter.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/limits.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

using RowKind = SortedRow::Kind;

/// Without the `Material:` of `Material: Oak`. Empty for a row that has only its number, or is a comment.
std::string heading_text(const GridRow& row) {
    std::string text;
    for (const Cell& cell : row.cells) {
        const bool is_figure =
            is_placeholder(cell.text) || (is_all_digits(cell.text) && text.empty()) || cell.text == "0";
        text = is_figure || text.size() > limits::max_text_bytes ? text : joined(text, cell.text);
    }
    const std::size_t colon = text.find(':');
    if (colon != std::string::npos &&
        HeaderName{text.substr(0, colon)}.says_any({Meaning::material, Meaning::profile, Meaning::size})) {
        text = trimmed(text.substr(colon + 1));
    }
    return text;
}

bool is_material_column(const ListColumn& column) {
    return column.field == Field::material || column.name.is(Meaning::material) || column.name.is(Meaning::profile);
}

/// For each entry, the headings that it stands under. A run of them takes the place of as many of those before.
std::vector<std::string> headings_of_entries(const ListTable& table, const std::vector<SortedRow>& rows) {
    constexpr std::size_t deepest = 3;
    std::vector<std::string> above;
    std::vector<std::string> run;
    // The first heading may stand above the header.
    if (!table.titles.empty() && table.titles.back().filled_cells() <= 2 && !rows.empty() &&
        rows.front().kind != RowKind::note) {
        run.push_back(heading_text(table.titles.back()));
    }
    std::vector<std::string> headings;
    for (const SortedRow& row : rows) {
        if (row.kind == RowKind::note) {
            if (std::string text = heading_text(*row.row); !text.empty() && run.size() < deepest) {
                run.push_back(std::move(text));
            }
        } else if (row.kind == RowKind::entry) {
            above.resize(above.size() - std::min(above.size(), run.size()));
            above.insert(above.end(), run.begin(), run.end());
            run.clear();
            std::string& heading = headings.emplace_back();
            for (const std::string& text : above) {
                heading = joined(heading, text);
            }
        }
    }
    return headings;
}

class HeadingReader {
public:
    HeadingReader(ListTable& table, const std::vector<SortedRow>& rows) : table_{table}, rows_{rows} {
        for (const SortedRow& row : rows) {
            if (row.kind == RowKind::entry) {
                table.entries.push_back({.row = row.row, .times = table.flags.times});
            }
        }
        for (const SortedRow& row : rows) {
            if (row.kind == RowKind::note && !heading_text(*row.row).empty() && !table.entries.empty() &&
                row.row->number < table.entries.back().row->number) {
                headings_.push_back(&row);
            }
        }
    }

    void read() {
        ask_about_titles();
        const bool name_materials = !headings_.empty() && read_materials();
        read_counts();
        for (const SortedRow& row : rows_) {
            if (row.kind != RowKind::note) {
                continue;
            }
            const bool is_heading = !headings_.empty() && &row <= headings_.back();
            table_.leave_out(*row.row, is_heading && name_materials ? "the material of the rows below" : "a note");
            if (!(is_heading && name_materials) && table_.options.headings.empty() && !heading_text(*row.row).empty()) {
                table_.warn(*row.row, in_quotes(heading_text(*row.row)) + " has no length, and is left out");
            }
        }
    }

private:
    [[nodiscard]] std::string quoted_headings() const {
        std::string text;
        for (std::size_t index = 0; index < std::min<std::size_t>(headings_.size(), 4); ++index) {
            text = joined(text,
                          in_quotes(heading_text(*headings_[index]->row)) +
                              (index == 0 ? "" : " in " + row_name(*headings_[index]->row)),
                          ", ");
        }
        return text;
    }

    void ask_about_titles() {
        double pieces = 0;
        for (const ListEntry& entry : table_.entries) {
            pieces += table_.style.figure(table_.cell(*entry.row, Field::quantity)).value_or(Figure{1}).value;
        }
        for (const GridRow& title : table_.titles) {
            const std::string text = heading_text(title);
            const std::optional<Count> times = times_in(text);
            if (has_digit(text) && meanings_in(text).has_any({Meaning::allowance, Meaning::kerf})) {
                table_.warn(title, in_quotes(text) + " is left out; nothing is added to the lengths for it");
            }
            const bool counts_the_list =
                times && meanings_in(text).has_any({Meaning::quantity, Meaning::total}) &&
                (static_cast<double>(*times) == pieces || static_cast<std::size_t>(*times) == table_.entries.size());
            const bool heads_first_rows = &title == &table_.titles.back() && any_heading_counts();
            if (times && table_.of_pieces() && table_.options.times.empty() && !heads_first_rows && !counts_the_list &&
                !meanings_in(text).has(Meaning::stock)) {
                table_.ask(title, in_quotes(text) + " may say how often the list is to be cut",
                           {{"if the quantities are for one", {{"times", std::to_string(*times)}}},
                            {"if they are for all", {{"times", "1"}}}});
            }
        }
    }

    [[nodiscard]] bool any_heading_counts() const {
        return std::any_of(headings_.begin(), headings_.end(),
                           [](const SortedRow* row) { return times_in(heading_text(*row->row)).has_value(); });
    }

    /// Asks about a heading such as `Stock`, under which the rows are of the other kind.
    bool asks_about_second_list() {
        for (const SortedRow* heading : headings_) {
            const std::string text = heading_text(*heading->row);
            const bool of_stock = table_.of_pieces() && plain_words(text).size() <= 3 &&
                                  meanings_in(text).has_any({Meaning::stock, Meaning::on_hand});
            if (!of_stock || table_.options.headings == "notes") {
                continue;
            }
            const std::size_t number = heading->row->number;
            const auto next = std::find_if(headings_.begin(), headings_.end(),
                                           [&](const SortedRow* other) { return other > heading; });
            const std::string range = std::to_string(number) + "-" +
                                      (next == headings_.end() ? "" : std::to_string((*next)->row->number - 1));
            const ListSetting without =
                next == headings_.end()
                    ? ListSetting{"rows", std::to_string(table_.body.front().number) + "-" + std::to_string(number - 1)}
                    : ListSetting{"skip", range};
            table_.ask(*heading->row, in_quotes(text) + " starts a second table, which may be of stock",
                       {{"to leave it out", {without}}, {"if its rows are pieces too", {{"headings", "notes"}}}});
            return true;
        }
        return false;
    }

    bool read_materials() {
        const std::vector<std::string> headings = headings_of_entries(table_, rows_);
        const bool use =
            !asks_about_second_list() &&
            (table_.options.headings.empty() ? are_materials(headings) : table_.options.headings == "material");
        for (std::size_t entry = 0; use && entry < headings.size(); ++entry) {
            table_.entries[entry].heading = headings[entry];
        }
        return use;
    }

    bool are_materials(const std::vector<std::string>& headings) {
        const auto material = std::find_if(table_.columns.begin(), table_.columns.end(), is_material_column);
        std::map<std::string, std::set<std::string>> by_material;
        for (std::size_t entry = 0; entry < headings.size(); ++entry) {
            by_material[material == table_.columns.end() ? "" : table_.entries[entry].row->at(material->index).text]
                .insert(headings[entry]);
        }
        const bool has_materials = !by_material.contains("");
        const auto is_in_material_column = [&](const SortedRow* row) {
            return !row->row->at(material->index).text.empty();
        };
        if (material != table_.columns.end() && by_material.size() == 1 && !has_materials &&
            std::all_of(headings_.begin(), headings_.end(), is_in_material_column)) {
            return true;
        }
        if (std::all_of(by_material.begin(), by_material.end(),
                        [](const auto& group) { return group.second.size() == 1; })) {
            return false;
        }
        const std::set<std::string> distinct(headings.begin(), headings.end());
        std::vector<StockWords> words;
        std::transform(distinct.begin(), distinct.end(), std::back_inserter(words),
                       [](const std::string& text) { return stock_words(text); });
        const StockKeys keys{words, words.size()};
        if (keys.telling == distinct.size() && std::set(keys.keys.begin(), keys.keys.end()).size() == distinct.size()) {
            return true;
        }
        const bool several_tables =
            std::any_of(headings_.begin(), headings_.end(), [](const SortedRow* row) { return row->starts_table; });
        const bool in_unknown_words =
            !has_materials && !table_.is_in_english() &&
            std::none_of(distinct.begin(), distinct.end(), [](const std::string& text) {
                return meanings_in(text).has_any({Meaning::room, Meaning::place, Meaning::aside, Meaning::assembly});
            });
        const bool has_codes =
            !has_materials && std::all_of(distinct.begin(), distinct.end(), [](const std::string& text) {
                return std::count_if(text.begin(), text.end(),
                                     [](char letter) { return letter >= '0' && letter <= '9'; }) >= 3;
            });
        if ((keys.telling > 0 || several_tables || in_unknown_words || has_codes) && !any_heading_counts()) {
            table_.ask(*headings_.front()->row,
                       quoted_headings() + ": headings may name the stock of the rows below them",
                       {{"if they do", {{"headings", "material"}}},
                        {"if all those rows are cut, and may share a bar", {{"headings", "notes"}}}});
        }
        return false;
    }

    /// In an indented bill of materials, by its `1.2.3` or its level; else rows without a length head all the others.
    [[nodiscard]] std::vector<std::size_t> depths(bool& indented) const {
        const auto level = std::find_if(table_.columns.begin(), table_.columns.end(),
                                        [](const ListColumn& column) { return column.name.is(Meaning::level); });
        const ListColumn* const id = table_.column(Field::id);
        std::vector<std::size_t> found;
        for (const SortedRow& row : rows_) {
            const std::string& text =
                row.row->at(level != table_.columns.end() ? level->index : (id == nullptr ? 0 : id->index)).text;
            const bool numbered =
                !text.empty() && text.size() < 30 && text.find_first_not_of("0123456789.") == std::string::npos;
            const bool is_level = level != table_.columns.end() && is_digits_of_level(text);
            found.push_back(is_level ? std::stoul(text)
                                     : (numbered ? std::count(text.begin(), text.end() - 1, '.') : 0));
        }
        indented = std::adjacent_find(found.begin(), found.end(), std::not_equal_to{}) != found.end() &&
                   (id != nullptr || level != table_.columns.end() || table_.column(Field::length)->index > 0);
        for (std::size_t index = 0; !indented && index < rows_.size(); ++index) {
            found[index] = rows_[index].kind == RowKind::entry ? 1 : 0;
        }
        return found;
    }

    static bool is_digits_of_level(const std::string& text) { return is_all_digits(text) && text.size() < 3; }

    [[nodiscard]] Count times_of(const SortedRow& row) const {
        if (row.kind == RowKind::note) {
            return times_in(heading_text(*row.row)).value_or(1);
        }
        const double value = table_.style.figure(table_.cell(*row.row, Field::quantity)).value_or(Figure{1}).value;
        return static_cast<Count>(std::clamp(value, 1.0, static_cast<double>(limits::max_quantity)));
    }

    void read_counts() {
        bool indented = false;
        const std::vector<std::size_t> depth = depths(indented);
        const bool multiplies = table_.options.headings == "count";
        // The depth of each assembly that is open, and how often it is made in all.
        std::vector<std::pair<std::size_t, Count>> open;
        if (!table_.titles.empty() && any_heading_counts()) {
            open.emplace_back(0, times_in(heading_text(table_.titles.back())).value_or(1));
        }
        for (std::size_t index = 0, entry = 0; index < rows_.size(); ++index) {
            const SortedRow& row = rows_[index];
            std::erase_if(open, [&](const auto& assembly) { return assembly.first >= depth[index]; });
            const Count times = open.empty() || !multiplies ? 1 : open.back().second;
            if (row.kind == RowKind::entry) {
                table_.entries[entry++].times *= times;
                continue;
            }
            const bool heads_rows = index + 1 < rows_.size() && depth[index + 1] > depth[index];
            if (heads_rows && open.size() < limits::max_nesting) {
                open.emplace_back(depth[index], std::min(times * times_of(row), limits::max_quantity + 1));
            }
            account_for(
                row, heads_rows && (indented || row.kind == RowKind::note || rows_.front().kind == RowKind::no_length));
        }
    }

    void account_for(const SortedRow& row, bool is_assembly) {
        const bool settled = !table_.options.headings.empty() && is_assembly;
        if (is_assembly && !settled && times_of(row) > 1 && table_.of_pieces() &&
            !(row.kind == RowKind::no_length && table_.flags.skips_no_length)) {
            table_.ask(*row.row, row.row->quoted() + " has no length, and may be an assembly of the rows below",
                       {{"if their quantities are for one of it", {{"headings", "count"}}},
                        {"if they are to be cut as they stand", {{"headings", "notes"}}}});
        } else if (row.kind == RowKind::no_length && !is_assembly && !table_.flags.skips_no_length) {
            const Cell& length = table_.cell(*row.row, Field::length);
            table_.ask(*row.row, table_.column(Field::length),
                       {.code = "missing",
                        .question = (length.text.empty() ? "is empty" : in_quotes(length.text) + " is no length") +
                                    ", in " + row.row->quoted(),
                        .choices = {{"to leave out all rows without a length, such as bought parts",
                                     {{"skip", "no-length"}}}}});
        }
        if (row.kind == RowKind::no_length) {
            table_.leave_out(*row.row, is_assembly ? "an assembly" : "no length");
            if (is_assembly && !settled && times_of(row) == 1) {
                table_.warn(*row.row, row.row->quoted() + " has no length, and is left out as an assembly");
            }
        }
    }

    ListTable& table_;
    const std::vector<SortedRow>& rows_;
    /// The notes with an entry somewhere below them.
    std::vector<const SortedRow*> headings_;
};

}  // namespace

void apply_headings(ListTable& table, const std::vector<SortedRow>& rows) {
    HeadingReader{table, rows}.read();
}

}  // namespace cutplan
