#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace cutplan {

/// A cell of a text file or a workbook, trimmed.
struct Cell {
    /// A workbook knows what its cells are. Its numbers always have a decimal point and no thousands separators.
    /// A `fraction` is a number that the sheet shows as one. A `date` is written as in RFC 3339, with no offset.
    enum class Kind { text, number, fraction, date };

    std::string text{};
    Kind kind = Kind::text;

    [[nodiscard]] bool is_number() const { return kind == Kind::number || kind == Kind::fraction; }
    /// `#N/A` and its kin, also as text files have them, or `never_calculated`.
    [[nodiscard]] bool is_error() const;
};

/// Stands for a formula that was saved without its value.
inline constexpr const char* never_calculated = "#FORMULA never calculated";

struct GridRow {
    /// As a spreadsheet counts, from 1.
    std::size_t number = 0;
    std::vector<Cell> cells{};
    /// In a text file: the number of cells, with the empty ones at the end.
    std::size_t width = 0;
    /// In a text file: how many line ends stand inside its quoted cells.
    std::size_t line_breaks = 0;
    bool hidden = false;

    /// An empty cell beyond the row's end.
    [[nodiscard]] const Cell& at(std::size_t column) const;
    [[nodiscard]] std::size_t filled_cells() const;
    /// `"Post", "1200", "4"`, cut short.
    [[nodiscard]] std::string quoted() const;
};

/// A text file or one sheet, without its empty rows.
struct Grid {
    /// Empty for a text file.
    std::string sheet{};
    bool hidden = false;
    /// Zero for a sheet, and for columns that are set apart by their place in the line.
    char separator = 0;
    std::vector<GridRow> rows{};
};

/// Counts what one file unfolds to, and throws InputError at the limits.
class GridBudget {
public:
    static constexpr std::size_t max_sheets = 256;
    static constexpr std::size_t max_rows = 200'000;
    static constexpr std::size_t max_cells = 2'000'000;

    void spend(std::size_t cells, std::size_t bytes);
    /// Sets the cell at `column`, from 0, unless it is empty.
    void put(GridRow& row, std::size_t column, Cell cell);
    /// Keeps the row unless it is empty.
    void add_row(Grid& grid, GridRow row);

private:
    std::size_t rows_ = 0;
    std::size_t cells_ = 0;
    std::size_t bytes_ = 0;
};

}  // namespace cutplan
