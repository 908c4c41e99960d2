#include "adapters/http/monitoring.hpp"

namespace cutplan::http {

std::string health_problem(const LiveState::Snapshot& now) {
    if (!now.storage_problem.empty()) {
        return "The database cannot be written: " + now.storage_problem;
    }
    if (std::chrono::steady_clock::now() - now.last_beat > std::chrono::seconds{30}) {
        return "The daemon's main loop does not answer.";
    }
    return now.broker_connected ? "" : "The broker is away: no orders arrive, and machines get no new jobs.";
}

Reply health_reply(const LiveState& state) {
    const std::string problem = health_problem(state.snapshot());
    return problem.empty() ? Reply{.body = "ok\n"} : Reply{.status = 503, .body = problem + '\n'};
}

}  // namespace cutplan::http
