#include "tests/support/broker.hpp"

#include <csignal>

namespace cutplan::test {

Broker::Broker(std::string_view settings) {
    configure(settings);
    start();
}

std::string Broker::url() const {
    return "tcp://127.0.0.1:" + std::to_string(port_.number());
}

void Broker::configure(std::string_view settings) {
    // `user` counts only for root, who would otherwise become a user that cannot read the folder.
    folder_.write("mosquitto.conf", "user root\npersistence_location " + folder_ / "" + "\nlistener " +
                                        std::to_string(port_.number()) + " 127.0.0.1\n" + std::string{settings} + "\n");
}

void Broker::start() {
    process_.emplace(Arguments{MOSQUITTO_PROGRAM, "-c", folder_ / "mosquitto.conf"});
    process_->wait_for_output(" running");
}

void Broker::reload() {
    const std::size_t logged = log().size();
    process_->signal(SIGHUP);
    if (!eventually([&] { return log().find("Reloading config", logged) != std::string::npos; })) {
        throw std::runtime_error{"the broker did not reload"};
    }
}

}  // namespace cutplan::test
