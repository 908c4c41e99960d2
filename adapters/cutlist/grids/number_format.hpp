#pragma once

#include <string>
#include <string_view>

#include "adapters/cutlist/grids/grid.hpp"

namespace cutplan {

/// What a spreadsheet's number format adds to a number's meaning.
struct NumberFormat {
    bool date = false;
    bool fraction = false;
    /// As in `"L="0" cm"` or `0 "kg"`.
    std::string unit{};
    /// 1,000 for `0.00,"m"`, which shows 2400 as 2.40 m.
    double divisor = 1;

    /// Takes the unit from text that the format shows beside the number, if it has one.
    void add_literal(std::string_view text);
};

/// From the code of an .xlsx format.
NumberFormat parse_number_format(std::string_view code);

/// The number as its reader understands it, without the noise of binary floats.
Cell number_cell(std::string_view value, const NumberFormat& format);
/// From a count of days, as .xlsx has dates.
Cell date_cell(std::string_view value, bool from_1904);

}  // namespace cutplan
