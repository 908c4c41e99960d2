#pragma once

#include <optional>

#include "adapters/cutlist/grid.hpp"
#include "adapters/cutlist/xml_archive.hpp"
#include "core/model/length.hpp"

namespace cutplan {

/// Turns a sheet's `<c>` elements into cells, with the strings and number formats that all sheets share.
class WorkbookCells {
public:
    void add_strings(pugi::xml_node shared_strings);
    void add_styles(pugi::xml_node style_sheet);

    [[nodiscard]] Cell read(pugi::xml_node cell) const;

    /// What a number format adds to a number's meaning.
    struct Format {
        bool date = false;
        /// As in the format `0.0 "cm"`.
        std::optional<Unit> unit{};
    };

private:
    std::vector<std::string> strings_;
    std::vector<Format> styles_;
};

}  // namespace cutplan
