#pragma once

#include "adapters/history/filters.hpp"

namespace cutplan::history {

/// An aligned table for people: in the context's unit and zone, and with no column that is empty throughout.
std::string rows_text(const Rows& rows, const Context& context, std::string_view indent = {});

enum class ExportFormat { csv, json };

/// Turns batches of rows into one CSV table, or one JSON array of objects, with the values as the views have them.
class RowExport {
public:
    explicit RowExport(ExportFormat format) : format_{format} {}

    std::string next(const Rows& batch);
    [[nodiscard]] std::string end() const;

private:
    ExportFormat format_;
    bool begun_ = false;
};

}  // namespace cutplan::history
