#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "adapters/mqtt/mqtt_client.hpp"
#include "daemon/serve/wiring.hpp"

namespace cutplan {

/// A broker may accept a connection and then pass nothing on. This proves that it does: the daemon reads its own
/// `status` and jobs back, and sends itself a probe while it is idle. For the event loop's tasks.
class RoundTrip {
public:
    struct Handlers {
        /// Why the broker is of no use; empty once it is again.
        std::function<void(const std::string& problem)> on_verdict;
        /// Publish the jobs again, changed or not.
        EventLoop::Task repeat_jobs;
    };

    RoundTrip(const Wiring& wiring, MqttClient& client, Handlers handlers);

    [[nodiscard]] static std::string probe_topic(const Config& config) { return config.prefix + "/probe"; }

    /// Publishes `online`. `known_problem` stands for as long as the connection does.
    void connected(std::string known_problem);
    void disconnected();

    /// A message is going out that must come back.
    void expect(const std::string& topic);
    /// For those, and for any other that the shop cannot work without.
    void answered(const std::string& topic, const Delivery& delivery);
    /// A message of ours has come back, and not as a retained one.
    void heard(const std::string& topic);

private:
    using Clock = std::chrono::steady_clock;

    void tick();
    void send_probe();
    void send_status();
    void send(MqttMessage message, EventLoop::Task when_taken = {});
    void notice_lost_probes();
    [[nodiscard]] bool is_overdue(const std::string& topic) const;
    [[nodiscard]] std::string find_problem() const;
    void judge();

    /// What holds for one connection. Topics are as they arrive.
    struct Link {
        std::string known_problem{};
        Clock::time_point next_probe{};
        Clock::time_point next_repeat{};
        /// When each is overdue; absent until the broker has acknowledged it.
        std::map<std::string, std::optional<Clock::time_point>> awaited{};
        std::map<std::string, std::string> refusals{};
        /// The last message on each of these came back.
        std::set<std::string> proven{};
    };

    Wiring wiring_;
    MqttClient& client_;
    Handlers handlers_;
    std::string status_;
    std::string probe_;
    std::optional<Link> link_;
    /// An ACL need not know the probe's topic. Then `status` stands in, less often.
    bool probe_is_denied_ = false;
    /// Connections in a row that have ended with nothing coming back.
    int fruitless_links_ = 0;
    std::string verdict_;
};

}  // namespace cutplan
