#pragma once

#include <map>
#include <set>

#include "adapters/cutlist/grid.hpp"
#include "adapters/cutlist/vocabulary.hpp"

namespace cutplan {

/// `--column` and `--rows`, parsed. The constructor throws InputError.
struct LayoutFlags {
    LayoutFlags(const CutListOptions& options, ListOf list_kind);

    /// The length column, from 0, if the flags give it by number.
    [[nodiscard]] std::optional<std::size_t> numbered_length() const;

    ListOf kind;
    /// Headers or column numbers, and none for `none`. Only a material can have several.
    std::map<Field, std::vector<std::string>> columns;
    bool rows_given;
    std::size_t first_row = 1;
    std::size_t last_row = std::string::npos;
};

/// A row, taken as a header. The row must outlive it.
class HeaderRow {
public:
    explicit HeaderRow(const GridRow& row);

    [[nodiscard]] std::optional<std::size_t> column_called(const std::string& name) const;
    /// What the flags say, or else the columns that name the field best among those not yet `taken`.
    [[nodiscard]] std::vector<std::size_t> columns_for(Field field, const LayoutFlags& flags,
                                                       const std::set<std::size_t>& taken = {}) const;

private:
    const GridRow& row_;
    std::vector<HeaderName> names_;
};

/// The row of a grid that is most like a header.
struct HeaderMatch {
    std::size_t index = 0;
    /// 0 if no row names a length; `sure_header` or more if it names a quantity too.
    std::size_t score = 0;
};

inline constexpr std::size_t sure_header = 5;

HeaderMatch find_header(const Grid& grid, const LayoutFlags& flags);

}  // namespace cutplan
