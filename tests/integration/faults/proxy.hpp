#pragma once

#include <atomic>
#include <string>
#include <thread>
#include <vector>

#include "tests/support/port.hpp"

namespace cutplan::test {

/// A loopback relay to one of the test's own servers, whose open links can be cut. New links always work.
class Proxy {
public:
    explicit Proxy(const Port& server);
    ~Proxy();

    [[nodiscard]] std::string url() const { return "tcp://127.0.0.1:" + std::to_string(port_.number()); }

    void drop_links() { inflict(Fault::drop); }
    /// The links stay open, and pass nothing more, not even their end: a pulled cable.
    void silence_links() { inflict(Fault::silence); }

private:
    enum class Fault { none, drop, silence };
    struct Link {
        int client = -1;
        int server = -1;
        bool silent = false;
    };

    void inflict(Fault fault);
    void relay(const std::stop_token& stop);
    void relay_once();

    const Port& server_;
    Port port_;
    int listener_;
    std::vector<Link> links_;
    std::atomic<Fault> fault_ = Fault::none;
    std::jthread thread_;
};

}  // namespace cutplan::test
