#pragma once

#include "adapters/history/history_database.hpp"
#include "core/model/length.hpp"

namespace cutplan::history {

/// An aligned table for people: lengths in `unit`, times to the second, and no column that is empty throughout.
std::string rows_text(const Rows& rows, Unit unit, std::string_view indent = {});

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
