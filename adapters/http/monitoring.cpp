#include "adapters/http/monitoring.hpp"

#include <fmt/core.h>

namespace cutplan::http {
namespace {

std::string metric_label(std::string_view name, std::string_view value) {
    std::string label = fmt::format("{}=\"", name);
    for (const char letter : value) {
        label += letter == '"' || letter == '\\' || letter == '\n' ? "\\" : "";
        label += letter == '\n' ? 'n' : letter;
    }
    return label + '"';
}

class Exposition {
public:
    /// A name that ends in `_total` is a counter.
    Exposition& family(std::string_view name, std::string_view help) {
        name_ = fmt::format("cutplan_{}", name);
        text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help,
                             name.ends_with("_total") ? "counter" : "gauge");
        return *this;
    }

    template <typename Number>
    Exposition& sample(Number value, const std::string& labels = {}) {
        text_ += fmt::format("{}{} {}\n", name_, labels.empty() ? "" : '{' + labels + '}', +value);
        return *this;
    }

    std::string take() { return std::move(text_); }

private:
    std::string name_;
    std::string text_;
};

void add_counters(Exposition& metrics, const LiveCounters& counters) {
    metrics.family("messages_received_total", "Incoming messages, by their result.")
        .sample(counters.messages_accepted.load(), metric_label("result", "accepted"))
        .sample(counters.messages_duplicate.load(), metric_label("result", "duplicate"))
        .sample(counters.messages_rejected.load(), metric_label("result", "rejected"));
    metrics.family("messages_published_total", "Outgoing messages.").sample(counters.messages_published.load());
    metrics.family("broker_connects_total", "Connections made to the broker.").sample(counters.broker_connects.load());
    metrics.family("storage_failures_total", "Commits that failed.").sample(counters.storage_failures.load());
    metrics.family("planning_runs_total", "Times that a material was planned.").sample(counters.planning_runs.load());
    metrics.family("planning_failures_total", "Planning runs that failed.").sample(counters.planning_failures.load());
    metrics.family("planning_seconds_total", "Time spent planning.")
        .sample(static_cast<double>(counters.planning_microseconds.load()) / 1e6);
}

void add_machines(Exposition& metrics, const LiveState::Snapshot& now) {
    metrics.family("machine_state", "1 for the state of the machine's job, 0 for the others.");
    for (const auto& [id, machine] : now.machines) {
        for (const JobState state : {JobState::cut, JobState::idle, JobState::held, JobState::recall}) {
            metrics.sample(machine.job.state == state,
                           metric_label("machine", id) + ',' + metric_label("state", state_name(state)));
        }
    }
    metrics.family("machine_stock_to_cut", "Pieces of stock still to cut in the machine's plan.");
    for (const auto& [id, machine] : now.machines) {
        Count left = 0;
        for (std::size_t place = 0; machine.plan && place < machine.plan->progress.size(); ++place) {
            left += machine.plan->to_cut(place);
        }
        metrics.sample(left, metric_label("machine", id));
    }
    metrics.family("machine_silent", "1 while the machine's report is long overdue.");
    for (const auto& [id, machine] : now.machines) {
        metrics.sample(machine.silent_since.has_value(), metric_label("machine", id));
    }
    metrics.family("machine_drafts", "Drafts in the machine's queue.");
    for (const auto& [id, machine] : now.machines) {
        metrics.sample(machine.queue ? machine.queue->drafts.size() : 0, metric_label("machine", id));
    }
}

}  // namespace

std::string health_problem(const LiveState::Snapshot& now) {
    if (!now.storage_problem.empty()) {
        return "The database cannot be written: " + now.storage_problem;
    }
    if (std::chrono::steady_clock::now() - now.last_beat > std::chrono::seconds{30}) {
        return "The daemon's main loop does not answer.";
    }
    return now.broker_connected ? now.broker_problem
                                : "The broker is away: no orders arrive, and machines get no new jobs.";
}

Reply health_reply(const LiveState& state) {
    const std::string problem = health_problem(state.snapshot());
    return problem.empty() ? Reply{.body = "ok\n"} : Reply{.status = 503, .body = problem + '\n'};
}

Reply metrics_reply(const LiveState& state, const std::map<std::string, std::int64_t>& open_orders) {
    const LiveState::Snapshot now = state.snapshot();
    Exposition metrics;
    metrics.family("build_info", "The running version.").sample(1, metric_label("version", CUTPLAN_VERSION));
    metrics.family("healthy", "1 while /healthz says ok.").sample(health_problem(now).empty());
    metrics.family("broker_connected", "1 while the broker is connected.").sample(now.broker_connected);
    metrics.family("storage_writable", "1 while the database takes commits.").sample(now.storage_problem.empty());
    metrics.family("orders_open", "Unfinished orders, by their state.");
    for (const auto& [order_state, count] : open_orders) {
        metrics.sample(count, metric_label("state", order_state));
    }
    add_counters(metrics, state.counters);
    add_machines(metrics, now);
    return {.content_type = "text/plain; version=0.0.4; charset=utf-8", .body = metrics.take()};
}

}  // namespace cutplan::http
