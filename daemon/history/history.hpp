#pragma once

#include "adapters/config/config.hpp"
#include "adapters/history/look_ups.hpp"
#include "adapters/history/stored_plan.hpp"

namespace cutplan {

/// The flags that `history` and `show` share.
struct HistoryOptions {
    ConfigFlags config{};
    std::string format = "text";
    labels::Selection selection{};
    labels::LabelSize label_size{};
};

void run_history(const history::LookUp& look_up, const history::Filters& filters, const HistoryOptions& options);
void run_show(const std::string& plan_id, const HistoryOptions& options);

}  // namespace cutplan
