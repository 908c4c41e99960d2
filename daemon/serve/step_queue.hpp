#pragma once

#include <deque>
#include <functional>
#include <string>

#include "daemon/serve/event_loop.hpp"

namespace cutplan {

/// Runs the steps that write to the database, in order, on the event loop. A step that the store fails, as on a full
/// disk, is repeated until it succeeds, and the later ones wait; the loop itself goes on. A damaged database ends it.
class StepQueue {
public:
    using Step = std::function<void()>;

    struct Observers {
        std::function<void()> after_step;
        /// After every failed attempt, and with an empty text once the step has succeeded.
        std::function<void(const std::string& problem)> on_problem;
    };

    StepQueue(EventLoop& loop, Observers observers) : loop_{loop}, observers_{std::move(observers)} {}

    /// A step must do nothing that cannot be repeated before its commit.
    void run(Step step);

private:
    void run_waiting();

    EventLoop& loop_;
    Observers observers_;
    std::deque<Step> waiting_;
    bool stalled_ = false;
};

}  // namespace cutplan
