#include "adapters/mqtt/mqtt_client.hpp"

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <list>
#include <mutex>
#include <thread>

#include "adapters/mqtt/connection.hpp"
#include "adapters/mqtt/suspect_topics.hpp"
#include "adapters/mqtt/tls_diagnosis.hpp"

namespace cutplan {
namespace {

using Steady = std::chrono::steady_clock;

/// Paho throws beyond 100, and Mosquitto takes 20 at a time.
constexpr std::size_t most_in_flight = 20;
constexpr std::chrono::seconds answer_timeout{10};
constexpr std::chrono::milliseconds first_retry{50};
constexpr std::chrono::milliseconds slowest_retry{2000};

void prepare_process_for_paho() {
    // Paho would send MQTT to a web proxy, and writes to sockets that the broker may have closed.
    unsetenv("http_proxy");
    unsetenv("https_proxy");
    std::signal(SIGPIPE, SIG_IGN);
}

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

    Worker(BrokerSettings settings, MqttSession session)
        : settings_{std::move(settings)}, session_{std::move(session)} {}

    void start() {
        thread_ = std::thread{[this] { run(); }};
    }

    void publish(Outgoing outgoing) {
        change([&] { queued_.push_back(std::move(outgoing)); });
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
            pause = was_connected ? first_retry : std::min(pause * 2, slowest_retry);
            changed_.wait_for(lock, pause, [this] { return stop_by_.has_value(); });
        }
    }

    /// Returns whether the connection came about.
    bool use_one_connection() {
        change([this] {
            ended_.reset();
            agreements_ = 0;
        });
        Connection connection{settings_, session_, connection_handlers()};
        bool was_connected = false;
        try {
            connection.connect();
            if (await_agreements(1)) {
                connection.subscribe();
            }
            if (await_agreements(2)) {
                was_connected = true;
                announce_connection();
                send_until_ended(connection);
            }
        } catch (const std::exception& error) {
            end(error.what());
        }
        connection.close();
        report_end(was_connected);
        return was_connected;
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

    void announce_connection() {
        change([this] {
            connected_ = true;
            last_failure_.clear();
        });
        if (session_.on_connected) {
            session_.on_connected();
        }
    }

    void send_until_ended(Connection& connection) {
        Lock lock{mutex_};
        while (!ended_) {
            if (report_one_delivery(lock)) {
                continue;
            }
            if (may_send()) {
                send_next(lock, connection);
            } else if (!stop_by_) {
                changed_.wait(lock);
            } else if (in_flight_.empty() || changed_.wait_until(lock, *stop_by_) == std::cv_status::timeout) {
                return;
            }
        }
    }

    [[nodiscard]] bool may_send() const {
        if (queued_.empty() || in_flight_.size() >= most_in_flight) {
            return false;
        }
        return in_flight_.empty() || !(in_flight_.front().alone || suspects_.must_go_alone(queued_.front().message));
    }

    void send_next(Lock& lock, Connection& connection) {
        in_flight_.splice(in_flight_.end(), queued_, queued_.begin());
        Outgoing& outgoing = in_flight_.back();
        outgoing.alone = suspects_.must_go_alone(outgoing.message);
        if (const auto excess = connection.exceeds_limit(outgoing.message)) {
            outgoing.delivery = {Delivery::Outcome::refused, *excess};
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
        if (agreements_ == 0 && parse_broker_url(settings_.url).tls) {
            unlocked(lock, [&] { cause = diagnose_tls(settings_).value_or(cause); });
        }
        last_failure_ = cause;
        if (session_.on_disconnected) {
            unlocked(lock, [&] { session_.on_disconnected(cause); });
        }
    }

    const BrokerSettings settings_;
    const MqttSession session_;
    SuspectTopics suspects_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::list<Outgoing> queued_;
    std::list<Outgoing> in_flight_;
    int agreements_ = 0;
    bool connected_ = false;
    std::optional<std::string> ended_;
    std::string last_failure_;
    std::optional<Steady::time_point> stop_by_;

    std::thread thread_;
};

MqttClient::MqttClient(BrokerSettings settings, MqttSession session) {
    check_broker_settings(settings);
    static std::once_flag prepared;
    std::call_once(prepared, prepare_process_for_paho);
    worker_ = std::make_unique<Worker>(std::move(settings), std::move(session));
    // Only now, as a handler may call `publish` at once.
    worker_->start();
}

MqttClient::~MqttClient() {
    stop();
}

void MqttClient::publish(MqttMessage message, OnDelivery on_delivery) {
    worker_->publish({std::move(message), std::move(on_delivery)});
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
