#pragma once

#include <array>
#include <map>
#include <optional>
#include <random>
#include <set>

#include "tests/integration/faults/factory_hand_saw.hpp"
#include "tests/integration/faults/proxy.hpp"
#include "tests/support/daemon.hpp"

namespace cutplan::test {

/// An ERP system that repeats each request until its receipt, a broker, the daemon, three simulated saws and a hand
/// saw, all but the first and last of which can be made to fail. Every order has a length of its own, so each cut piece
/// can be traced without the daemon's help.
class Factory {
public:
    enum class Fault { kill_daemon, kill_saw, kill_broker, empty_broker, old_broker, drop_links, silence_links };

    struct Ordered {
        long quantity = 0;
        bool cancelled = false;
    };

    Factory(unsigned seed, const std::string& protocol, int changes_between_broker_saves);

    /// Some of them are urgent, some are cancelled, and some need a delivery.
    void order(int count);
    /// Lets the ERP system and the hand saw work for a while, or until `done`.
    bool work(std::chrono::milliseconds duration, const std::function<bool()>& done = {});
    void inflict(Fault fault);
    /// Has a long plan recalled, by a rush order or a cancellation, and inflicts the fault as soon as the recall is
    /// published, or else the saw's answer. False if that never comes.
    bool inflict_in_recall(Fault fault, bool at_answer);
    /// Whether every request is answered, and every order and plan has ended.
    [[nodiscard]] bool is_at_rest() const;

    [[nodiscard]] std::size_t without_receipt() const { return without_receipt_.size(); }
    [[nodiscard]] std::size_t finished() const { return finished_.size(); }
    [[nodiscard]] const std::vector<std::string>& surprises() const { return surprises_; }
    /// By the length in tenths of a millimetre.
    [[nodiscard]] const std::map<long, Ordered>& ordered() const { return ordered_; }
    /// Bars put into the stock `rack`, less those written off.
    [[nodiscard]] long delivered() const { return delivered_; }
    /// One for each stock piece, from the saws' own records.
    [[nodiscard]] std::vector<Json> cuts() const;
    [[nodiscard]] const HandSaw& hand_saw() const { return hand_saw_; }
    [[nodiscard]] const Daemon& daemon() const { return daemon_; }

private:
    struct Unanswered {
        std::string topic;
        std::string message;
        /// To cancel once this is answered.
        std::optional<long> then_cancel{};
        std::chrono::steady_clock::time_point repeat_at{};
        std::chrono::milliseconds pause{300};
    };

    Unanswered& send(const std::string& topic, Json message);
    /// Returns its length.
    long send_order(const std::string& material, long quantity, int priority, bool cancel_soon = false);
    void cancel(long length);
    void deliver(long bars);
    void start_saw(std::size_t number);
    void restart_broker(const std::optional<std::string>& state);
    void take(const Received& message);
    void take_receipt(const Json& receipt);
    [[nodiscard]] std::string saw_record(std::size_t number) const;

    std::mt19937 random_;
    Broker broker_;
    Proxy proxy_;
    Peer erp_;
    Daemon daemon_;
    std::array<std::optional<Process>, 3> saws_;
    HandSaw hand_saw_;
    std::vector<std::string> old_broker_states_;

    std::map<long, Ordered> ordered_;
    long delivered_ = 0;
    int requests_ = 0;
    std::map<std::string, Unanswered> without_receipt_;
    std::set<std::string> finished_;
    /// The latest job of the slow saw, and the highest plan that it has said it has stopped.
    Json slow_job_ = Json::object();
    int slow_stopped_ = 0;
    std::vector<std::string> surprises_;
};

}  // namespace cutplan::test
