#pragma once

#include <optional>
#include <string>

#include "adapters/cutlist/grids/grid.hpp"
#include "core/model/length.hpp"

namespace cutplan {

/// A cell's number, good enough to compare columns with. What is cut is read exactly.
struct Figure {
    double value = 0;
    /// The cell's own.
    std::optional<Unit> unit{};
};

/// How one list writes its numbers. `830,5` and `1.250,5` can only be read one way, and so tell how to read `1,250`.
class NumberStyle {
public:
    /// `decimal` is the flag's value, or empty; `separator` is the grid's.
    NumberStyle(const std::string& decimal, char separator);

    /// Show it every cell of the numeric columns before reading any.
    void learn_from(const Cell& cell);

    // These give the cell with a decimal point and no thousands separators, ready for parse_length and its kin.
    // They throw Doubted where it could be read in two ways, and InputError where in none.
    [[nodiscard]] std::string length(const Cell& cell, Unit unit) const;
    /// Also drops `pcs`.
    [[nodiscard]] std::string quantity(const Cell& cell) const;
    /// Also drops a currency.
    [[nodiscard]] std::string cost(const Cell& cell) const;

    /// The likelier reading of a number with at most a unit or a currency; nothing for other text.
    [[nodiscard]] std::optional<Figure> figure(const Cell& cell) const;

private:
    /// `usual_mark` gives the decimal mark that is safe to assume for a number such as `1,250`, or zero.
    template <class UsualMark>
    std::string plain(const Cell& cell, bool apostrophes_group, UsualMark usual_mark) const;

    char given_ = 0;
    char separator_;
    bool seen_point_ = false;
    bool seen_comma_ = false;
};

/// Whether the text, after a sign or a quote, starts with a number.
bool starts_as_number(std::string_view text);

}  // namespace cutplan
