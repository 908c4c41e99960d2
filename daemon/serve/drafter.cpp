#include "daemon/serve/drafter.hpp"

#include <malloc.h>
#include <unistd.h>

#include <utility>

#include "adapters/lp/lp_solve.hpp"
#include "core/model/text.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

/// More than a small box has cores, so that a few hard materials do not keep the others waiting.
constexpr std::size_t most_materials_at_once = 4;
constexpr int solver_niceness = 10;

DraftResult draft_in_background(const DraftTask& task, const PlanningSettings& settings, LiveCounters& counters) {
    // On Linux this is for the calling thread, and those that it starts.
    [[maybe_unused]] const int niceness = nice(solver_niceness);
    const auto start = std::chrono::steady_clock::now();
    const DraftOptions options{.plan = {.method = settings.method, .threads = settings.threads},
                               .time_limit = settings.time_limit};
    DraftResult result = make_drafts(task, options, [](const Problem& problem, const PlanOptions& plan_options) {
        return plan_cutting(problem, plan_options, make_lp_solve);
    });
    ++counters.planning_runs;
    counters.planning_microseconds +=
        static_cast<std::uint64_t>((std::chrono::steady_clock::now() - start) / std::chrono::microseconds{1});
    if (!result.trouble.empty()) {
        ++counters.planning_failures;
        log_warning("planning " + in_quotes(result.material) + " by first fit: " + result.trouble);
    }
    return result;
}

}  // namespace

void Drafter::plan_if_wanted() {
    if (when_idle_ || window_ == Window::gathering || start_is_queued_) {
        return;
    }
    if (!wiring_.shop.wants_drafting()) {
        window_ = Window::closed;
    } else if (window_ == Window::closed) {
        window_ = Window::gathering;
        wiring_.loop.after(wiring_.config.planning.batch_window, [this] {
            window_ = Window::due;
            plan_if_wanted();
        });
    } else if (runs_.size() < most_materials_at_once) {
        start_is_queued_ = true;
        wiring_.steps.run([this] { start_next(); });
    }
}

void Drafter::stop(EventLoop::Task when_idle) {
    when_idle_ = std::move(when_idle);
    for (const Run& run : runs_) {
        *run.stop = true;
    }
    if (runs_.empty()) {
        when_idle_();
    }
}

void Drafter::start_next() {
    std::optional<DraftTask> next = when_idle_ ? std::nullopt : wiring_.shop.next_draft_task();
    start_is_queued_ = false;
    if (!next) {
        window_ = Window::closed;
        return;
    }
    const auto run = runs_.insert(runs_.end(), Run{next->stop});
    run->thread = std::thread{[this, run, task = std::move(*next), planning = wiring_.config.planning] {
        const auto result =
            std::make_shared<const DraftResult>(draft_in_background(task, planning, wiring_.live.counters));
        wiring_.loop.post([this, run, result] { wiring_.steps.run([this, run, result] { finish(run, *result); }); });
    }};
}

void Drafter::finish(std::list<Run>::iterator run, const DraftResult& result) {
    wiring_.shop.take_drafts(result, wall_clock());
    run->thread.join();
    runs_.erase(run);
    if (runs_.empty() && when_idle_) {
        when_idle_();
    }
    give_back_memory_soon();
}

void Drafter::give_back_memory_soon() {
    if (std::exchange(trim_is_set_, true)) {
        return;
    }
    wiring_.loop.after(std::chrono::seconds{1}, [this] {
        trim_is_set_ = false;
        if (runs_.empty() && window_ == Window::closed) {
            malloc_trim(0);
        }
    });
}

}  // namespace cutplan
