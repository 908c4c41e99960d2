#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/daemon.hpp"
#include "tests/support/notify_socket.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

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
