#include <gmock/gmock.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

/// Stands in for systemd's end of NOTIFY_SOCKET.
class NotifySocket {
public:
    explicit NotifySocket(const std::string& path) : socket_{socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)} {
        sockaddr_un address{};
        address.sun_family = AF_UNIX;
        path.copy(address.sun_path, sizeof address.sun_path - 1);
        EXPECT_EQ(bind(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
    }
    ~NotifySocket() { close(socket_); }

    /// Reads on to the next message that starts so.
    [[nodiscard]] bool hears(std::string_view start) const {
        return eventually([&] {
            std::array<char, 1024> message{};
            return recv(socket_, message.data(), message.size() - 1, MSG_DONTWAIT) > 0 &&
                   std::string_view{message.data()}.starts_with(start);
        });
    }

private:
    int socket_;
};

TEST(Service, IsReadyWithoutItsBrokerAndFeedsTheWatchdogUntilItStops) {
    Broker broker;
    broker.stop();
    Daemon daemon{broker.url()};
    NotifySocket systemd{daemon.folder() / "notify"};
    daemon.launch({.environment = {"NOTIFY_SOCKET=" + daemon.folder() / "notify", "WATCHDOG_USEC=300000"}});

    ASSERT_TRUE(systemd.hears("READY=1"));
    EXPECT_EQ(daemon.sql("SELECT count(*) FROM order_history"), "0");
    ASSERT_TRUE(systemd.hears("STATUS=No connection to"));
    ASSERT_TRUE(systemd.hears("WATCHDOG=1"));
    broker.start();
    ASSERT_TRUE(systemd.hears("STATUS=Connected to"));
    ASSERT_TRUE(systemd.hears("WATCHDOG=1"));
    daemon.process().signal(SIGTERM);
    ASSERT_TRUE(systemd.hears("STOPPING=1"));
    EXPECT_EQ(daemon.process().wait(), 0);
}

TEST(Service, UnderJournaldEveryLineHasItsPriorityAndUsersTextCannotForgeOne) {
    const Broker broker;
    Peer peer{broker.port().number()};
    Daemon daemon{broker.url()};
    daemon.launch({}, {"sh", "-c", R"sh(JOURNAL_STREAM=$(stat -Lc %d:%i /proc/$$/fd/2) exec "$0" "$@")sh"})
        .wait_for_output("<6>connected to the broker");
    peer.request("orders/submit", order_message("A\n<0>forged \x1b[2J", 4, 1400, "wood\n<0>forged"));
    daemon.process().wait_for_output("<4>");

    std::istringstream lines{daemon.log()};
    for (std::string line; std::getline(lines, line);) {
        EXPECT_THAT(line, testing::MatchesRegex("<[346]>[^\x1b]*"));
    }
}

}  // namespace
}  // namespace cutplan::test
