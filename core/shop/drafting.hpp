#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/shop/records.hpp"
#include "core/shop/settings.hpp"
#include "core/solver/planner.hpp"

namespace cutplan {

/// One material's open demand and free stock at one moment. It shares nothing that changes, so any thread can plan it.
struct DraftTask {
    std::string material{};
    std::shared_ptr<const ShopSettings> settings{};
    /// The machines that cut the material, in `settings`; those that can start soonest first.
    std::vector<const MachineSettings*> machines{};
    /// Oldest first.
    std::vector<std::shared_ptr<const OrderRecord>> orders{};
    std::vector<std::pair<std::string, StockRecord>> counted{};
    /// As ShopSettings::draft_lines.
    std::size_t line_limit = 0;
    /// Planning this material has ended the process several times over, so the planner is left out.
    bool first_fit_only = false;
    /// Set it to end the planning early; the shop does when the task is overtaken. The result is then not used.
    std::shared_ptr<std::atomic<bool>> stop{};
};

struct Draft {
    std::string machine{};
    /// Machines that were offered this work first, and could not take it.
    std::vector<std::string> declined{};
    QueuedDraft queued{};
    /// Of its most urgent order, and the number of its oldest.
    Urgency urgency{};
    std::int64_t oldest = 0;
};

struct LineOutlook {
    std::string order_id{};
    std::int64_t revision = 0;
    std::size_t line = 0;
    Outlook outlook{};
};

struct DraftResult {
    std::string material{};
    bool stopped = false;
    /// At most one for each machine. They share no demand and no counted stock.
    std::vector<Draft> drafts{};
    /// Only those that differ from the task's.
    std::vector<LineOutlook> outlooks{};
    /// Why first fit had to stand in for the planner, if it did; for the log.
    std::string trouble{};
};

/// `plan_cutting` with its LP bound.
using Planner = std::function<Plan(const Problem&, const PlanOptions&)>;

struct DraftOptions {
    /// Its `deadline` and `stop` are replaced.
    PlanOptions plan{};
    /// For each draft. Absent: `plan.effort` decides.
    std::optional<std::chrono::milliseconds> time_limit{};
};

/// The work of a solver thread. It may call the planner many times. Where the method cannot honour a limit, `search`
/// plans instead; where the planner throws, first fit does.
DraftResult make_drafts(const DraftTask& task, const DraftOptions& options, const Planner& planner);

}  // namespace cutplan
