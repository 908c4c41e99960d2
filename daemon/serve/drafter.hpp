#pragma once

#include <list>
#include <thread>

#include "daemon/serve/wiring.hpp"

namespace cutplan {

/// Waits out the batch window, then plans each changed material on a thread of its own, at a low priority.
class Drafter {
public:
    explicit Drafter(const Wiring& wiring) : wiring_{wiring} {}

    /// Call it after every change to the shop.
    void plan_if_wanted();

    /// Cancels what is running and starts nothing more. `when_idle` runs once the threads have ended.
    void stop(EventLoop::Task when_idle);

private:
    struct Run {
        std::shared_ptr<std::atomic<bool>> stop{};
        std::thread thread{};
    };
    enum class Window { closed, gathering, due };

    void start_next();
    void finish(std::list<Run>::iterator run, const DraftResult& result);
    void give_back_memory_soon();

    Wiring wiring_;
    std::list<Run> runs_;
    Window window_ = Window::closed;
    bool start_is_queued_ = false;
    bool trim_is_set_ = false;
    EventLoop::Task when_idle_;
};

}  // namespace cutplan
