#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "core/model/time.hpp"

namespace cutplan {

/// For the record only: the wall clock can jump, so nothing waits by it.
inline Timestamp wall_clock() {
    return std::chrono::time_point_cast<std::chrono::milliseconds>(std::chrono::system_clock::now());
}

/// Runs the tasks that use the shop and the timers, one at a time.
class EventLoop {
public:
    using Task = std::function<void()>;

    EventLoop();
    ~EventLoop();
    EventLoop(const EventLoop&) = delete;
    EventLoop& operator=(const EventLoop&) = delete;

    /// From any thread.
    void post(Task task);
    /// By the monotonic clock.
    void after(std::chrono::steady_clock::duration delay, Task task);
    /// On the first SIGTERM or SIGINT.
    void on_stop_signal(Task task);
    /// On every SIGHUP.
    void on_reload_signal(Task task);

    /// Until `stop`, or until a task throws.
    void run();
    void stop();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace cutplan
