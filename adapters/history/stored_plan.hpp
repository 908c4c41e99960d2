#pragma once

#include <string>
#include <string_view>

#include "adapters/history/history_database.hpp"
#include "adapters/labels/printing.hpp"
#include "core/shop/states.hpp"

namespace cutplan::history {

/// How many pieces of stock are cut so far.
Count stock_cut(const ReleasedPlan& released);

/// The counted stock that a plan cuts, as it is now, by id. Of each, only the heat, location and kind are filled in.
std::map<std::string, StockLevel> stock_in_rack(HistoryDatabase& database, const ReleasedPlan& released);

struct PlanForm {
    /// `text`, `json`, `csv`, `html`, `labels` or `zpl`.
    std::string format = "text";
    TimeZone zone{};
    labels::Selection selection{};
    labels::LabelSize label_size{};
};

/// Throws InputError for another format, or a selection of labels that the plan lacks.
std::string render_plan(const ReleasedPlan& released, const PlanForm& form, HistoryDatabase& database);

}  // namespace cutplan::history
