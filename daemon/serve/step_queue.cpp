#include "daemon/serve/step_queue.hpp"

#include <utility>

#include "core/shop/shop_store.hpp"

namespace cutplan {

void StepQueue::run(Step step) {
    waiting_.push_back(std::move(step));
    if (waiting_.size() == 1) {
        run_waiting();
    }
}

void StepQueue::run_waiting() {
    constexpr std::chrono::milliseconds retry_pause{200};
    while (!waiting_.empty()) {
        try {
            waiting_.front()();
        } catch (const StoreError& error) {
            if (error.kind() == StoreError::Kind::corrupt) {
                throw;
            }
            stalled_ = true;
            observers_.on_problem(error.what());
            loop_.after(retry_pause, [this] { run_waiting(); });
            return;
        }
        if (std::exchange(stalled_, false)) {
            observers_.on_problem("");
        }
        // The step still stands in the queue, so that any step added here waits its turn.
        observers_.after_step();
        waiting_.pop_front();
    }
}

}  // namespace cutplan
