#include "daemon/serve/drafter.hpp"

#include <malloc.h>

#include <algorithm>
#include <utility>

#include "adapters/lp/lp_solve.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_waiting_quotes = 32;
/// A rush order may wait for the end of one such search and for its own, and is to be in the schedule within 2 s.
constexpr Duration prompt_limit{500};
/// Messages get their turn between two ticks.
constexpr Duration least_tick_pause{2};
/// The wall clock can jump, so it is read again this often.
constexpr Duration longest_tick_pause = std::chrono::minutes{1};

Schedule schedule_with_lp_solve(const Book& book, const ScheduleOptions& options) {
    return make_schedule(book, options, make_lp_solve);
}

DraftOptions draft_options(const PlanningSettings& settings) {
    return {.plan = {.method = settings.method, .threads = settings.threads},
            .time_limit = settings.time_limit,
            .prompt_limit = prompt_limit};
}

DraftResult draft_and_count(const DraftTask& task, const DraftOptions& options, LiveCounters& counters) {
    const auto start = std::chrono::steady_clock::now();
    DraftResult result = make_drafts(task, options, schedule_with_lp_solve);
    ++counters.planning_runs;
    counters.planning_microseconds +=
        static_cast<std::uint64_t>((std::chrono::steady_clock::now() - start) / std::chrono::microseconds{1});
    if (!result.trouble.empty()) {
        ++counters.planning_failures;
        log_warning("scheduling without search: " + result.trouble);
    }
    return result;
}

Receipt refused_quote(const Quote& quote, Fault fault) {
    return {.order_id = quote.names_order ? std::optional{quote.order.id} : std::nullopt,
            .request_id = quote.request_id,
            .result = Result::rejected,
            .errors = {std::move(fault)}};
}

/// A question must not be able to stop the daemon.
Receipt answer_quote(const DraftTask& task, const Quote& quote, const DraftOptions& options) {
    try {
        return make_quote(task, quote, options, schedule_with_lp_solve);
    } catch (const std::exception& error) {
        log_error(std::string{"a quote failed: "} + error.what());
        return refused_quote(quote, {"internal_error", "", "the quote failed; the daemon's log says why"});
    }
}

}  // namespace

void Drafter::plan_if_wanted() {
    if (stopping_) {
        return;
    }
    set_tick();
    show_silences();
    if (window_ == Window::closed && wiring_.shop.wants_drafting()) {
        window_ = Window::gathering;
        wiring_.loop.after(wiring_.config.planning.batch_window, [this] {
            window_ = Window::due;
            plan_if_wanted();
        });
    } else if (window_ == Window::due && !drafting_.is_busy() && !std::exchange(start_is_queued_, true)) {
        wiring_.steps.run([this] { start_drafting(); });
    }
}

void Drafter::start_drafting() {
    std::optional<DraftTask> task = stopping_ ? std::nullopt : wiring_.shop.next_draft_task(wall_clock());
    start_is_queued_ = false;
    window_ = Window::closed;
    if (task) {
        drafting_.start(
            std::move(*task), [this, options = draft_options(wiring_.config.planning)](const DraftTask& each) {
                const auto result =
                    std::make_shared<const DraftResult>(draft_and_count(each, options, wiring_.live.counters));
                wiring_.loop.post([this, result] { wiring_.steps.run([this, result] { finish_drafting(*result); }); });
            });
    }
}

void Drafter::finish_drafting(const DraftResult& result) {
    if (stopping_) {
        wiring_.shop.drop_drafts();
    } else {
        wiring_.shop.take_drafts(result, wall_clock());
        wiring_.live.set_schedule(result.schedule);
    }
    drafting_.finish();
    after_work();
}

void Drafter::quote(const Quote& quote, OnQuoted on_quoted) {
    if (quotes_.size() >= most_waiting_quotes) {
        on_quoted(refused_quote(quote,
                                {"busy", "", std::to_string(quotes_.size()) + " quotes are waiting; ask again later"}));
        return;
    }
    quotes_.push_back({quote, std::move(on_quoted)});
    if (quotes_.size() == 1) {
        start_quote();
    }
}

void Drafter::start_quote() {
    const auto start = [this] {
        if (stopping_) {
            return;
        }
        const Quote& quote = quotes_.front().quote;
        quoting_.start(wiring_.shop.quote_task(quote, wall_clock()),
                       [this, quote, options = draft_options(wiring_.config.planning)](const DraftTask& task) {
                           const Receipt receipt = answer_quote(task, quote, options);
                           wiring_.loop.post([this, receipt] { finish_quote(receipt); });
                       });
    };
    wiring_.loop.post([this, start] { wiring_.steps.run(start); });
}

void Drafter::finish_quote(const Receipt& receipt) {
    quoting_.finish();
    const OnQuoted on_quoted = std::move(quotes_.front().on_quoted);
    quotes_.pop_front();
    if (!quotes_.empty()) {
        start_quote();
    }
    if (!stopping_) {
        on_quoted(receipt);
    }
    after_work();
}

void Drafter::stop(EventLoop::Task when_idle) {
    stopping_ = true;
    when_idle_ = std::move(when_idle);
    drafting_.interrupt();
    quoting_.interrupt();
    after_work();
}

void Drafter::after_work() {
    const auto is_idle = [this] { return !drafting_.is_busy() && !quoting_.is_busy(); };
    if (when_idle_ && is_idle()) {
        std::exchange(when_idle_, nullptr)();
    } else if (!std::exchange(trim_is_set_, true)) {
        wiring_.loop.after(std::chrono::seconds{1}, [this, is_idle] {
            trim_is_set_ = false;
            if (is_idle() && window_ == Window::closed) {
                malloc_trim(0);
            }
        });
    }
}

void Drafter::set_tick() {
    const std::optional<Timestamp> next = wiring_.shop.next_tick();
    if (!next) {
        return;
    }
    const Duration pause = std::clamp(*next - wall_clock(), least_tick_pause, longest_tick_pause);
    const auto at = std::chrono::steady_clock::now() + pause;
    if (tick_at_ && *tick_at_ <= at + least_tick_pause) {
        return;
    }
    tick_at_ = at;
    wiring_.loop.after(pause, [this, at] {
        if (tick_at_ == at && !stopping_) {
            wiring_.steps.run([this] {
                wiring_.shop.tick(wall_clock());
                tick_at_.reset();
            });
        }
    });
}

void Drafter::show_silences() {
    std::map<std::string, Timestamp> silences = wiring_.shop.silences();
    if (silences == silences_) {
        return;
    }
    for (const auto& [machine, last_report] : silences_) {
        if (!silences.contains(machine)) {
            wiring_.live.set_silence(machine, std::nullopt);
        }
    }
    for (const auto& [machine, last_report] : silences) {
        wiring_.live.set_silence(machine, last_report);
    }
    silences_ = std::move(silences);
}

}  // namespace cutplan
