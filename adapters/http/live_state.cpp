#include "adapters/http/live_state.hpp"

namespace cutplan {

void LiveState::set_job(const std::string& machine, const Job& job, std::shared_ptr<const ReleasedPlan> latest_plan) {
    const std::lock_guard lock{mutex_};
    MachineView& view = now_.machines[machine];
    view.job = job;
    view.plan.swap(latest_plan);
}

void LiveState::set_queue(Queue queue) {
    auto shared = std::make_shared<const Queue>(std::move(queue));
    const std::lock_guard lock{mutex_};
    now_.machines[shared->machine].queue.swap(shared);
}

void LiveState::set_silence(const std::string& machine, std::optional<Timestamp> last_report) {
    const std::lock_guard lock{mutex_};
    now_.machines[machine].silent_since = last_report;
}

void LiveState::set_schedule(std::shared_ptr<const Schedule> schedule) {
    const std::lock_guard lock{mutex_};
    now_.schedule.swap(schedule);
}

void LiveState::remove_machine(const std::string& machine) {
    const std::lock_guard lock{mutex_};
    now_.machines.erase(machine);
}

void LiveState::set_broker_connected(bool connected) {
    const std::lock_guard lock{mutex_};
    now_.broker_connected = connected;
}

void LiveState::set_broker_problem(std::string problem) {
    const std::lock_guard lock{mutex_};
    now_.broker_problem.swap(problem);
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
