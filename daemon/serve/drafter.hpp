#pragma once

#include <deque>
#include <functional>

#include "daemon/serve/drafter_thread.hpp"
#include "daemon/serve/wiring.hpp"

namespace cutplan {

/// Gives the shop what it cannot do on the event loop: schedules and quotes, each on a thread of low priority, and the
/// ticks of the clock.
class Drafter {
public:
    using OnQuoted = std::function<void(Receipt)>;

    explicit Drafter(const Wiring& wiring) : wiring_{wiring} {}

    /// Call it after every change to the shop.
    void plan_if_wanted();

    /// Answers on the event loop, unless the daemon stops first.
    void quote(const Quote& quote, OnQuoted on_quoted);

    /// Cancels what is running and starts nothing more. `when_idle` runs once the threads have ended.
    void stop(EventLoop::Task when_idle);

private:
    enum class Window { closed, gathering, due };
    struct WaitingQuote {
        Quote quote{};
        OnQuoted on_quoted{};
    };

    void start_drafting();
    void finish_drafting(const DraftResult& result);
    void start_quote();
    void finish_quote(const Receipt& receipt);
    void after_work();
    void set_tick();
    void show_silences();

    Wiring wiring_;
    DrafterThread drafting_;
    DrafterThread quoting_;
    /// The first is being answered.
    std::deque<WaitingQuote> quotes_;
    Window window_ = Window::closed;
    bool start_is_queued_ = false;
    /// When the earliest timer for a tick runs out.
    std::optional<std::chrono::steady_clock::time_point> tick_at_;
    std::map<std::string, Timestamp> silences_;
    bool trim_is_set_ = false;
    bool stopping_ = false;
    EventLoop::Task when_idle_;
};

}  // namespace cutplan
