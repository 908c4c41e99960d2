#pragma once

#include "adapters/cutlist/grids/archive.hpp"
#include "adapters/cutlist/grids/number_format.hpp"

namespace cutplan {

/// Turns a sheet's `<c>` elements into cells, with the strings and number formats that all sheets share.
class WorkbookCells {
public:
    void add_settings(pugi::xml_node workbook);
    void add_strings(pugi::xml_node shared_strings);
    void add_styles(pugi::xml_node style_sheet);

    [[nodiscard]] Cell read(pugi::xml_node cell) const;

private:
    std::vector<std::string> strings_;
    std::vector<NumberFormat> styles_;
    bool from_1904_ = false;
    bool to_be_calculated_ = false;
};

}  // namespace cutplan
