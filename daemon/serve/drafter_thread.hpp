#pragma once

#include <unistd.h>

#include <functional>
#include <future>
#include <memory>

#include <thread>

#include "core/shop/drafting.hpp"

namespace cutplan {

/// Works on one task at a time, at a low priority.
class DrafterThread {
public:
    DrafterThread() = default;
    DrafterThread(const DrafterThread&) = delete;
    DrafterThread& operator=(const DrafterThread&) = delete;
    ~DrafterThread() {
        if (is_busy()) {
            interrupt();
            finish();
        }
    }

    [[nodiscard]] bool is_busy() const { return stop_ != nullptr; }

    /// The thread keeps the task until `finish`. It is then the last to hold the old schedule, and takes the time to
    /// free that instead of the event loop.
    void start(DraftTask task, std::function<void(const DraftTask&)> work) {
        constexpr int niceness = 10;
        stop_ = task.stop;
        finished_ = {};
        thread_ = std::jthread{[task = std::move(task), work = std::move(work), finished = finished_.get_future(),
                                earlier = std::move(thread_)]() mutable {
            // On Linux this is for the calling thread, and those that it starts.
            [[maybe_unused]] const int result = nice(niceness);
            earlier = {};
            work(task);
            finished.wait();
        }};
    }

    void interrupt() {
        if (is_busy()) {
            *stop_ = true;
        }
    }

    void finish() {
        stop_.reset();
        finished_.set_value();
    }

private:
    std::shared_ptr<std::atomic<bool>> stop_;
    std::promise<void> finished_;
    std::jthread thread_;
};

}  // namespace cutplan
