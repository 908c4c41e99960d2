#include "daemon/serve/restore_check.hpp"

#include <algorithm>

#include "adapters/messages/publications.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

constexpr std::chrono::seconds short_wait{3};
constexpr std::chrono::seconds long_wait{10};
/// For a retained status that must come, as the broker has shown that we may read it.
constexpr std::chrono::seconds longest_wait{60};

bool holds_nothing(const Shop& shop) {
    const Updates all = shop.all_topics();
    return all.statuses.empty() && all.plans.empty();
}

}  // namespace

RestoreCheck::RestoreCheck(const Wiring& wiring, EventLoop::Task on_passed)
    : wiring_{wiring}, on_passed_{std::move(on_passed)}, started_empty_{holds_nothing(wiring.shop)} {
    for (const MachineSettings& machine : wiring.config.shop.machines) {
        unseen_[comparable_topic(wiring.topics.job(machine.id))] = wiring.shop.latest_plan(machine.id) != nullptr;
    }
}

void RestoreCheck::connected(bool session_present, bool may_read_jobs) {
    if (may_read_jobs || started_empty_) {
        link_ = {Clock::now(), session_present};
        decide_in_turn();
    }
}

void RestoreCheck::disconnected() {
    link_.reset();
    status_is_readable_ = false;
    retained_status_at_.reset();
}

void RestoreCheck::saw_retained_job(const MqttMessage& job) {
    Job seen;
    try {
        seen = decode_job(job.payload);
    } catch (const InputError&) {
        log_warning("the message retained on " + job.topic + " is not a job");
    }
    wiring_.steps.run([this, seen, topic = comparable_topic(job.topic)] {
        const std::vector<MachineSettings>& machines = wiring_.config.shop.machines;
        const auto machine = std::ranges::find(machines, topic, [this](const MachineSettings& each) {
            return comparable_topic(wiring_.topics.job(each.id));
        });
        wiring_.shop.witness_job(machine == machines.end() ? "" : machine->id, seen, wall_clock());
        unseen_.erase(topic);
        decide();
    });
}

void RestoreCheck::saw_status(bool retained) {
    if (passed_) {
        return;
    }
    status_is_readable_ = true;
    if (retained && !retained_status_at_) {
        retained_status_at_ = Clock::now();
    }
    decide_in_turn();
}

RestoreCheck::Clock::time_point RestoreCheck::deadline() const {
    const Link& link = link_.value();
    if (!retained_status_at_) {
        return link.since + (status_is_readable_ ? longest_wait : started_empty_ ? short_wait : long_wait);
    }
    if (started_empty_) {
        return *retained_status_at_;
    }
    // A broker that still has our session should have the job of a machine that has worked.
    const bool is_expected =
        link.session_present && std::any_of(unseen_.begin(), unseen_.end(), [](const auto& job) { return job.second; });
    return *retained_status_at_ + (is_expected ? long_wait : short_wait);
}

/// As a step, so that it stands behind any job that waits for the database.
void RestoreCheck::decide_in_turn() {
    wiring_.steps.run([this] { decide(); });
}

void RestoreCheck::decide() {
    if (passed_ || !link_) {
        return;
    }
    if (const auto left = deadline() - Clock::now(); !unseen_.empty() && left.count() > 0) {
        wiring_.loop.after(left, [this] { decide_in_turn(); });
        return;
    }
    if (!unseen_.empty() && !started_empty_) {
        log_info("the broker retains no job for " + std::to_string(unseen_.size()) +
                 " of the machines, so the database is taken to be current");
    }
    passed_ = true;
    on_passed_();
}

}  // namespace cutplan
