#pragma once

#include <span>

#include "adapters/cutlist/cut_list.hpp"
#include "adapters/cutlist/table/header_search.hpp"
#include "adapters/cutlist/table/numbers.hpp"

namespace cutplan {

/// A row that asks for pieces, or offers stock.
struct ListEntry {
    const GridRow* row = nullptr;
    /// The material that a heading gives it.
    std::string heading{};
    /// How often the assemblies that it belongs to are made.
    Count times = 1;
    std::string material{};
    std::string section{};
};

struct ListColumn {
    ListColumn(std::size_t place, const std::string& text) : index{place}, header{text}, name{text} {}

    /// Neither used, passed over nor asked about so far.
    [[nodiscard]] bool is_open() const { return !field && reason.empty() && !in_doubt; }
    [[nodiscard]] bool is_numeric() const { return numbers > 0 && numbers == filled; }
    [[nodiscard]] bool holds_counts() const { return is_numeric() && whole && least >= 0 && !cell_unit; }
    /// `column 2 ("Length")`
    [[nodiscard]] std::string title() const;
    /// `--column FIELD=2`
    [[nodiscard]] ListSetting as(Field use) const;

    std::size_t index;
    std::string header;
    HeaderName name;
    std::optional<Field> field;
    std::string reason;
    bool in_doubt = false;

    // What the entries hold in it. A dash is as good as empty.
    std::size_t filled = 0;
    std::size_t numbers = 0;
    /// For each entry, or none if no entry has one. 0 for an empty cell.
    std::vector<double> figures;
    /// If cells name their units, that of the figures.
    std::optional<Unit> cell_unit;
    double least = 0;
    double most = 0;
    bool whole = true;
    /// Whether all entries have the same text.
    bool constant = true;
};

/// A grid that is being read as a list: where the list is, and what has become of each column so far.
class ListTable {
public:
    /// Finds the header. Throws InputError past the limit of columns.
    ListTable(const Grid& grid, const CutListOptions& given, const LayoutFlags& layout, const ListPurpose& aim,
              ListAccount& written);

    [[nodiscard]] bool of_pieces() const { return purpose.kind == ListOf::pieces; }
    /// Only in English do we know the words for stock so well that an unknown word is likely none.
    [[nodiscard]] bool is_in_english() const;
    [[nodiscard]] const std::vector<ListColumn*>& columns_of(Field field) const;
    /// The first that is used for it, or null.
    [[nodiscard]] ListColumn* column(Field field) const;
    /// An empty cell where there is no such column.
    [[nodiscard]] const Cell& cell(const GridRow& row, Field field) const;
    /// Throws InputError if there is none by that header or number.
    ListColumn& column_named(const std::string& name, const std::string& flag);
    std::vector<ListColumn*> open_columns();

    void use(ListColumn& column, Field field);
    /// Opens the column that is used for a field again.
    void release(Field field);
    /// The question goes on from the column's values: `"3" in row 2, "5" in row 3: QUESTION`.
    void ask(ListColumn& column, const std::string& question, std::vector<Choice> choices);
    void ask(const GridRow& row, const std::string& question, std::vector<Choice> choices);
    /// Puts a fault of one cell in its place. One setting settles all doubts of a kind, so those stand once.
    void ask(const GridRow& row, const ListColumn* column, Doubt doubt);
    void warn(const ListColumn& column, const std::string& message);
    void warn(const GridRow& row, const std::string& message);
    void leave_out(const GridRow& row, const std::string& reason);

    /// Once the entries are known: finds what each column holds.
    void measure();
    /// Its first different values, with their rows.
    [[nodiscard]] std::string values_of(const ListColumn& column) const;
    /// For each entry, with ditto marks spelt out, and empty cells too if the options say so.
    [[nodiscard]] std::vector<std::string> texts_of(const ListColumn& column, bool fills_blanks = false) const;
    /// The millimetres in 1 of its figures, taking those of the length column if it names no unit.
    [[nodiscard]] double scale_of(const ListColumn& column) const;
    [[nodiscard]] double millimetres(std::size_t entry) const;
    [[nodiscard]] double quantity(std::size_t entry) const;

    template <class Test>
    [[nodiscard]] bool every_entry(Test test) const {
        for (std::size_t entry = 0; entry < entries.size(); ++entry) {
            if (!test(entry)) {
                return false;
            }
        }
        return true;
    }

    void write_columns() const;

    const CutListOptions& options;
    const LayoutFlags& flags;
    const ListPurpose& purpose;
    ListAccount& account;
    char separator;
    NumberStyle style;
    /// Empty where the list has none.
    GridRow header;
    std::span<const GridRow> titles;
    std::span<const GridRow> body;
    std::vector<ListColumn> columns;
    std::vector<ListEntry> entries;

private:
    void take_header(const Grid& grid);
    void measure(ListColumn& column) const;

    std::map<Field, std::vector<ListColumn*>> used_;
};

std::string row_name(const GridRow& row);
double millimetres_in(Unit unit);
/// `--column ignore=2`
Choice if_harmless(const ListColumn& column, const std::string& meaning = "if it has no bearing on the cutting");

}  // namespace cutplan
