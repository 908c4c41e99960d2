#include "daemon/serve/broker_link.hpp"

#include <algorithm>

#include "adapters/messages/publications.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

std::vector<std::string> job_topics_of(const Wiring& wiring) {
    std::vector<std::string> topics;
    for (const MachineSettings& machine : wiring.config.shop.machines) {
        topics.push_back(wiring.topics.job(machine.id));
    }
    return topics;
}

/// An ACL that was written for release 1 allows these, and may refuse any other.
std::vector<std::string> required_filters(const Wiring& wiring) {
    const Topics& topics = wiring.topics;
    std::vector<std::string> filters{topics.submit(), topics.cancel(), topics.stock(),
                                     topics.of_every_machine("progress"), topics.of_every_machine("command")};
    filters.insert(filters.end(), wiring.config.order_topics.begin(), wiring.config.order_topics.end());
    return filters;
}

bool has_filter(const std::vector<std::string>& filters, const std::string& filter) {
    return std::find(filters.begin(), filters.end(), filter) != filters.end();
}

}  // namespace

BrokerLink::BrokerLink(const Wiring& wiring, Intake& intake, Health& health)
    : wiring_{wiring},
      intake_{intake},
      health_{health},
      job_topics_{job_topics_of(wiring)},
      restore_check_{wiring, [this] { publisher_.connected(); }},
      client_{wiring.config.broker, session()},
      round_trip_{wiring,
                  client_,
                  {.on_verdict = [this](const std::string& problem) { take_verdict(problem); },
                   .repeat_jobs = [this] { publisher_.repeat_jobs(); }}},
      receipts_{wiring, client_, round_trip_, refusals_},
      publisher_{wiring, client_, round_trip_, refusals_},
      retention_{wiring, publisher_} {}

void BrokerLink::fall_silent() {
    is_silent_ = true;
    disconnected();
}

MqttSession BrokerLink::session() {
    MqttSession session{
        .client_id = wiring_.config.client_id,
        .filters = required_filters(wiring_),
        .optional_filters = wiring_.topics.request_filters(),
        .watched_filters = job_topics_,
        .will = MqttMessage{wiring_.topics.status(), encode_daemon_status(false, CUTPLAN_VERSION), true},
        .on_message = [this](const MqttMessage& message) { receive(message); }};
    std::erase_if(session.optional_filters,
                  [&session](const std::string& filter) { return has_filter(session.filters, filter); });
    session.watched_filters.insert(
        session.watched_filters.end(),
        {wiring_.topics.of_every_machine("job"), wiring_.topics.status(), RoundTrip::probe_topic(wiring_.config)});
    session.on_agreement = [this](const Agreement& agreement) {
        wiring_.loop.post([this, agreement] { connected(agreement); });
    };
    session.on_disconnected = [this](const std::string& cause) {
        wiring_.loop.post([this, cause] {
            disconnected();
            health_.broker_away(cause);
        });
    };
    return session;
}

bool BrokerLink::is_job(const std::string& topic) const {
    return topic.starts_with(wiring_.config.prefix + "/machines/") && topic.ends_with("/job");
}

bool BrokerLink::may_read_jobs(const Agreement& agreement) const {
    const auto is_refused = [&agreement](const std::string& filter) {
        return has_filter(agreement.refused_filters, filter);
    };
    return !is_refused(wiring_.topics.of_every_machine("job")) ||
           std::none_of(job_topics_.begin(), job_topics_.end(), is_refused);
}

/// On the client's thread.
void BrokerLink::receive(const MqttMessage& message) {
    if (is_job(message.topic) || message.topic == wiring_.topics.status() ||
        message.topic == RoundTrip::probe_topic(wiring_.config)) {
        wiring_.loop.post([this, message] { read_back(message); });
    } else {
        intake_.receive(message);
    }
}

void BrokerLink::read_back(const MqttMessage& message) {
    if (!message.retained) {
        round_trip_.heard(message.topic);
    } else if (is_job(message.topic)) {
        restore_check_.saw_retained_job(message);
    }
    if (message.topic == wiring_.topics.status()) {
        restore_check_.saw_status(message.retained);
    }
}

void BrokerLink::connected(const Agreement& agreement) {
    if (is_silent_) {
        return;
    }
    is_connected_ = true;
    health_.broker_connected(agreement.url);
    warn_of_shortfalls(agreement);
    has_connected_ = true;
    const bool reads_jobs = may_read_jobs(agreement);
    round_trip_.connected(reads_jobs
                              ? ""
                              : "the broker refused the subscription to " + wiring_.topics.of_every_machine("job") +
                                    ", without which a restored database could cut orders twice; mend its ACL, "
                                    "and restart cutplan");
    if (restore_check_.passed()) {
        publisher_.connected();
    } else {
        restore_check_.connected(agreement.session_present, reads_jobs);
    }
}

void BrokerLink::warn_of_shortfalls(const Agreement& agreement) {
    const std::string consequence = ", so what is sent while the daemon is away may be lost until it is repeated";
    if (!agreement.session_present && (has_connected_ || !restore_check_.started_empty())) {
        log_warning("the broker has not kept the daemon's session" + consequence);
    }
    const auto warn_once = [this](const std::string& warning) {
        if (warnings_.insert(warning).second) {
            log_warning(warning);
        }
    };
    for (const std::string& shortfall : agreement.shortfalls) {
        warn_once(shortfall + consequence);
    }
    for (const std::string& filter : wiring_.topics.request_filters()) {
        if (has_filter(agreement.refused_filters, filter)) {
            warn_once("the broker refused the subscription to " + filter + ", so those requests get no answer");
        }
    }
}

void BrokerLink::disconnected() {
    is_connected_ = false;
    publisher_.disconnected();
    round_trip_.disconnected();
    restore_check_.disconnected();
}

void BrokerLink::take_verdict(const std::string& problem) {
    health_.broker_problem(problem);
    // Under MQTT 3.1.1 the broker may have dropped anything meanwhile, without a word.
    if (problem.empty() && is_connected_ && restore_check_.passed()) {
        publisher_.connected();
    }
}

}  // namespace cutplan
