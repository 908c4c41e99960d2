#include "adapters/http/live_state.hpp"

namespace cutplan {

void LiveState::set_job(const std::string& machine, std::string payload) {
    Text text = std::make_shared<const std::string>(std::move(payload));
    const std::lock_guard lock{mutex_};
    now_.machines[machine].job.swap(text);
}

void LiveState::set_queue(const std::string& machine, std::string payload) {
    Text text = std::make_shared<const std::string>(std::move(payload));
    const std::lock_guard lock{mutex_};
    now_.machines[machine].queue.swap(text);
}

void LiveState::set_broker_connected(bool connected) {
    const std::lock_guard lock{mutex_};
    now_.broker_connected = connected;
}

void LiveState::set_storage_problem(std::string problem) {
    const std::lock_guard lock{mutex_};
    now_.storage_problem.swap(problem);
}

void LiveState::beat() {
    const std::lock_guard lock{mutex_};
    now_.last_beat = std::chrono::steady_clock::now();
}

LiveState::Snapshot LiveState::snapshot() const {
    const std::lock_guard lock{mutex_};
    return now_;
}

}  // namespace cutplan
