#pragma once

#include <optional>
#include <string>

#include "tests/support/port.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

namespace cutplan::test {

/// A private Mosquitto on a free loopback port, running from construction.
class Broker {
public:
    static constexpr std::string_view open_to_all =
        "allow_anonymous true\nset_tcp_nodelay true\nmax_queued_messages 0\n";

    /// `settings` are the lines of mosquitto.conf that follow the listener. With `persistence true` among them, the
    /// broker keeps its state in `saved_state()`.
    explicit Broker(std::string_view settings = open_to_all);

    [[nodiscard]] const Port& port() const { return port_; }
    /// `tcp://127.0.0.1:PORT`
    [[nodiscard]] std::string url() const;
    [[nodiscard]] std::string log() const { return process_->err(); }
    [[nodiscard]] std::string saved_state() const { return folder_ / "mosquitto.db"; }

    /// Takes effect at the next start.
    void configure(std::string_view settings);
    /// On the same port as before; returns once it listens.
    void start();
    /// Makes it read its ACL again, and returns once it has.
    void reload();
    void stop() { process_->terminate(); }
    void kill() { process_->kill(); }

private:
    TempFolder folder_;
    Port port_;
    std::optional<Process> process_;
};

}  // namespace cutplan::test
