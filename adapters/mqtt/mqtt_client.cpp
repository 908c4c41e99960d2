#include "adapters/mqtt/mqtt_client.hpp"

#include <algorithm>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

#include "adapters/mqtt/broker_list.hpp"
#include "adapters/mqtt/connection.hpp"
#include "adapters/mqtt/suspect_topics.hpp"
#include "adapters/mqtt/tls_diagnosis.hpp"

namespace cutplan {
namespace {

using Steady = std::chrono::steady_clock;

/// Paho throws beyond 100, and a broker of MQTT 3.1.1 cannot say how many it takes; Mosquitto takes 20.
constexpr std::size_t most_in_flight = 20;
constexpr std::chrono::seconds answer_timeout{10};
constexpr std::chrono::milliseconds first_retry{50};
constexpr std::chrono::milliseconds slowest_retry{2000};

}  // namespace

/// The thread that makes every call to Paho. It never holds `mutex_` during one, nor during a handler.
class MqttClient::Worker {
public:
    struct Outgoing {
        MqttMessage message;
        OnDelivery on_delivery;
        bool alone = false;
        bool sent = false;
        std::optional<Delivery> delivery{};
    };

    Worker(const BrokerSettings& settings, MqttSession session) : brokers_{settings}, session_{std::move(session)} {}

    void start() {
        thread_ = std::thread{[this] { run(); }};
    }

    void publish(Outgoing outgoing) {
        change([&] { queued_.push_back(std::move(outgoing)); });
    }

    void ask_for_retained(std::string filter) {
        change([&] { retained_wanted_.push_back(std::move(filter)); });
    }

    bool wait_until_connected(std::chrono::milliseconds timeout) {
        Lock lock{mutex_};
        return changed_.wait_for(lock, timeout, [this] { return connected_; });
    }

    std::string last_failure() {
        const Lock lock{mutex_};
        return last_failure_;
    }

    void stop(std::chrono::milliseconds patience) {
        if (!thread_.joinable()) {
            return;
        }
        change([&] {
            stop_by_ = Steady::now() + patience;
            if (session_.will) {
                queued_.push_back({*session_.will, {}});
            }
        });
        thread_.join();
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    template <typename Change>
    void change(const Change& apply) {
        {
            const Lock lock{mutex_};
            apply();
        }
        changed_.notify_all();
    }

    template <typename Call>
    static void unlocked(Lock& lock, const Call& call) {
        lock.unlock();
        call();
        lock.lock();
    }

    void run() {
        std::chrono::milliseconds pause = first_retry;
        Lock lock{mutex_};
        while (!stop_by_) {
            bool was_connected = false;
            unlocked(lock, [&] { was_connected = use_one_connection(); });
            pause = was_connected ? first_retry : pause;
            if (was_connected || brokers_.round_is_over()) {
                changed_.wait_for(lock, pause, [this] { return stop_by_.has_value(); });
                pause = std::min(pause * 2, slowest_retry);
            }
        }
    }

    /// Returns whether the connection came about.
    bool use_one_connection() {
        change([this] {
            ended_.reset();
            agreements_ = 0;
        });
        Connection connection{brokers_.current(), session_, connection_handlers()};
        bool was_connected = false;
        try {
            connection.connect();
            if (await_agreements(1)) {
                if (adopt_keep_alive(connection.connack())) {
                    connection.close();
                    return false;
                }
                connection.subscribe();
            }
            if (await_agreements(2)) {
                was_connected = true;
                announce_connection(connection.agreement());
                send_until_ended(connection);
            }
        } catch (const std::exception& error) {
            end(error.what());
        }
        connection.close();
        report_end(was_connected);
        return was_connected;
    }

    /// Paho pings by the time that it asked for, so a shorter one from the broker takes a new connection.
    bool adopt_keep_alive(const Connack& connack) {
        std::chrono::seconds& ours = brokers_.current().keep_alive;
        const std::chrono::seconds theirs = connack.keep_alive.value_or(ours);
        if (theirs.count() == 0 || theirs >= ours) {
            return false;
        }
        ours = theirs;
        return true;
    }

    Connection::Handlers connection_handlers() {
        return {.on_agreed = [this] { change([this] { ++agreements_; }); },
                .on_ended = [this](const std::string& cause) { end(cause); },
                .on_answer = [this](const void* ticket, const Delivery& delivery) { take_answer(ticket, delivery); }};
    }

    void take_answer(const void* ticket, const Delivery& delivery) {
        change([&] {
            for (Outgoing& outgoing : in_flight_) {
                if (&outgoing == ticket) {
                    outgoing.delivery = delivery;
                }
            }
        });
    }

    void end(const std::string& cause) {
        change([&] { ended_ = ended_.value_or(cause); });
    }

    bool await_agreements(int count) {
        Lock lock{mutex_};
        if (!changed_.wait_for(lock, answer_timeout, [&] { return agreements_ >= count || ended_ || stop_by_; })) {
            ended_ = "the broker does not answer";
        }
        return agreements_ >= count && !ended_;
    }

    void announce_connection(const Agreement& agreement) {
        brokers_.connected();
        change([this] {
            connected_ = true;
            last_failure_.clear();
            retained_wanted_.clear();
        });
        if (session_.on_agreement) {
            session_.on_agreement(agreement);
        }
        if (session_.on_connected) {
            session_.on_connected();
        }
    }

    void send_until_ended(Connection& connection) {
        // Beyond the broker's limit Paho would hold a packet back, and then sleep for a second.
        const std::size_t window = std::min(most_in_flight, connection.connack().receive_maximum);
        Lock lock{mutex_};
        while (!ended_) {
            if (report_one_delivery(lock)) {
                continue;
            }
            const bool has_room = in_flight_.size() < window;
            if (has_room && !retained_wanted_.empty()) {
                for (const std::string& filter : std::exchange(retained_wanted_, {})) {
                    unlocked(lock, [&] { connection.ask_for_retained(filter); });
                }
            } else if (has_room && may_send()) {
                send_next(lock, connection);
            } else if (!stop_by_) {
                changed_.wait(lock);
            } else if (in_flight_.empty() || changed_.wait_until(lock, *stop_by_) == std::cv_status::timeout) {
                return;
            }
        }
    }

    [[nodiscard]] bool may_send() const {
        if (queued_.empty()) {
            return false;
        }
        return in_flight_.empty() || !(in_flight_.front().alone || suspects_.must_go_alone(queued_.front().message));
    }

    void send_next(Lock& lock, Connection& connection) {
        in_flight_.splice(in_flight_.end(), queued_, queued_.begin());
        Outgoing& outgoing = in_flight_.back();
        outgoing.alone = suspects_.must_go_alone(outgoing.message);
        if (const auto excess = connection.exceeds_limit(outgoing.message)) {
            outgoing.delivery = {Delivery::Outcome::refused, *excess, true};
        } else if (suspects_.is_barred(outgoing.message, Steady::now())) {
            outgoing.delivery = {Delivery::Outcome::refused, "it closes the connection whenever this message is sent"};
        } else {
            outgoing.sent = true;
            unlocked(lock, [&] { connection.publish(outgoing.message, &outgoing); });
        }
    }

    bool report_one_delivery(Lock& lock) {
        const auto answered = std::find_if(in_flight_.begin(), in_flight_.end(),
                                           [](const Outgoing& outgoing) { return outgoing.delivery.has_value(); });
        if (answered == in_flight_.end()) {
            return false;
        }
        const Outgoing outgoing = std::move(*answered);
        in_flight_.erase(answered);
        if (outgoing.delivery->outcome == Delivery::Outcome::acknowledged) {
            suspects_.acknowledged(outgoing.message);
        } else if (outgoing.delivery->outcome == Delivery::Outcome::refused && outgoing.sent) {
            suspects_.refused(outgoing.message);
        }
        if (outgoing.on_delivery) {
            unlocked(lock, [&] { outgoing.on_delivery(*outgoing.delivery); });
        }
        return true;
    }

    /// Leaves the retained messages in `in_flight_`, marked as interrupted, and all others in `queued_`.
    void take_back_unanswered() {
        suspects_.connection_ended(Steady::now());
        for (const Outgoing& outgoing : in_flight_) {
            suspects_.connection_ended_with(outgoing.message, outgoing.alone, Steady::now());
        }
        queued_.splice(queued_.begin(), in_flight_);
        for (auto next = queued_.begin(); next != queued_.end();) {
            const auto outgoing = next++;
            if (outgoing->message.retained) {
                outgoing->delivery = {Delivery::Outcome::interrupted, ended_.value_or("")};
                in_flight_.splice(in_flight_.end(), queued_, outgoing);
            }
        }
    }

    void report_end(bool was_connected) {
        Lock lock{mutex_};
        connected_ = false;
        while (report_one_delivery(lock)) {
        }
        if (was_connected) {
            take_back_unanswered();
        }
        while (report_one_delivery(lock)) {
        }
        if (stop_by_) {
            return;
        }
        std::string cause = ended_.value_or("");
        if (agreements_ == 0 && parse_broker_url(brokers_.current().url).tls) {
            unlocked(lock, [&] { cause = diagnose_tls(brokers_.current()).value_or(cause); });
        }
        cause = brokers_.failed(cause);
        last_failure_ = cause;
        if (session_.on_disconnected) {
            unlocked(lock, [&] { session_.on_disconnected(cause); });
        }
    }

    BrokerList brokers_;
    const MqttSession session_;
    SuspectTopics suspects_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::list<Outgoing> queued_;
    std::list<Outgoing> in_flight_;
    std::vector<std::string> retained_wanted_;
    int agreements_ = 0;
    bool connected_ = false;
    std::optional<std::string> ended_;
    std::string last_failure_;
    std::optional<Steady::time_point> stop_by_;

    std::thread thread_;
};

MqttClient::MqttClient(const BrokerSettings& settings, MqttSession session) {
    check_broker_settings(settings);
    Connection::prepare_process();
    worker_ = std::make_unique<Worker>(settings, std::move(session));
    // Only now, as a handler may call `publish` at once.
    worker_->start();
}

MqttClient::~MqttClient() {
    stop();
}

void MqttClient::publish(MqttMessage message, OnDelivery on_delivery) {
    worker_->publish({std::move(message), std::move(on_delivery)});
}

void MqttClient::ask_for_retained(std::string filter) {
    worker_->ask_for_retained(std::move(filter));
}

bool MqttClient::connected() const {
    return worker_->wait_until_connected({});
}

bool MqttClient::wait_until_connected(std::chrono::milliseconds timeout) {
    return worker_->wait_until_connected(timeout);
}

std::string MqttClient::last_failure() const {
    return worker_->last_failure();
}

void MqttClient::stop(std::chrono::milliseconds patience) {
    worker_->stop(patience);
}

}  // namespace cutplan
