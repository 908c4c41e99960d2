#pragma once

#include <array>
#include <map>
#include <optional>
#include <random>
#include <set>

#include "tests/integration/faults/proxy.hpp"
#include "tests/support/daemon.hpp"

namespace cutplan::test {

/// An ERP system that repeats each order until its receipt, a broker, the daemon and two simulated saws, all of which
/// can be made to fail. Every order has a length of its own, so each cut piece can be traced without the daemon's help.
class Factory {
public:
    enum class Fault { kill_daemon, kill_saw, kill_broker, empty_broker, old_broker, drop_links, silence_links };

    /// By the length in tenths of a millimetre.
    using Pieces = std::map<long, long>;

    Factory(unsigned seed, const std::string& protocol, int changes_between_broker_saves);

    void order(int count);
    /// Lets the ERP system work for a while, or until `done`.
    bool work(std::chrono::milliseconds duration, const std::function<bool()>& done = {});
    void inflict(Fault fault);

    [[nodiscard]] std::size_t without_receipt() const { return without_receipt_.size(); }
    [[nodiscard]] std::size_t completed() const { return completed_.size(); }
    [[nodiscard]] const std::vector<std::string>& surprises() const { return surprises_; }
    [[nodiscard]] const Pieces& ordered() const { return ordered_; }
    /// From the saws' own records.
    [[nodiscard]] Pieces good_pieces_cut() const;
    [[nodiscard]] const Daemon& daemon() const { return daemon_; }

private:
    struct Unanswered {
        std::string message;
        std::chrono::steady_clock::time_point repeat_at{};
        std::chrono::milliseconds pause{300};
    };

    void start_saw(std::size_t number);
    void restart_broker(const std::optional<std::string>& state);
    void take(const Received& message);
    void note_if_dead(Process& process);
    [[nodiscard]] std::string saw_record(std::size_t number) const;

    std::mt19937 random_;
    Broker broker_;
    Proxy proxy_;
    Peer erp_;
    Daemon daemon_;
    std::array<std::optional<Process>, 2> saws_;
    std::vector<std::string> old_broker_states_;

    Pieces ordered_;
    std::map<std::string, Unanswered> without_receipt_;
    std::set<std::string> completed_;
    std::vector<std::string> surprises_;
};

}  // namespace cutplan::test
