#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/daemon.hpp"
#include "tests/support/monitor.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;
using testing::Not;

void reload(Daemon& daemon, const std::string& settings, const std::string& last_line) {
    const std::size_t logged = daemon.log().size();
    daemon.configure(settings);
    daemon.process().signal(SIGHUP);
    ASSERT_TRUE(eventually([&] { return daemon.log().find(last_line, logged) != std::string::npos; })) << daemon.log();
}

TEST(Reload, NewStockAndANewMachineTakeABlockedOrderWithoutARestart) {
    const Monitor monitor;
    const std::string steel_only = monitor.table() + "[[machines]]\nid = 'saw-1'\nmaterials = ['steel']\n";
    Site site{steel_only};
    submit_order(site.peer, order_message("A", 4, 1000, "oak"));
    await_state(site.peer, "A", "blocked");

    reload(site.daemon, steel_only + "[[machines]]\nid = 'saw-2'\n[[stock]]\nmaterial = 'oak'\nlength = 5000",
           "reloaded");
    EXPECT_EQ(site.peer.await("machines/saw-2/job", R"({"state": "cut"})")["stock_length"], 5000);

    reload(site.daemon, monitor.table() + "[[machines]]\nid = 'saw-2'", "reloaded");
    EXPECT_TRUE(eventually([&] { return monitor.get("/metrics").find("saw-1") == std::string::npos; }));
    EXPECT_THAT(monitor.get("/metrics"), HasSubstr("saw-2"));
    EXPECT_EQ(site.peer.received("status").size(), 1U) << "the connection must not have ended";
}

TEST(Reload, ABadFileIsRefusedAndTheOldOneStays) {
    Site site;
    reload(site.daemon, "[[machines]]\nid = 'saw-9'\nkerf = -1", "the old one stays");
    EXPECT_THAT(site.daemon.log(), HasSubstr("cutplan.toml:3: machines"));
    reload(site.daemon, "unit = 'in'\n" + std::string{one_saw}, "the old one stays");
    std::filesystem::remove(site.daemon.config());
    site.daemon.process().signal(SIGHUP);
    site.daemon.process().wait_for_output("cannot be read");
    cut_one_order(site.peer, "A");
}

TEST(Reload, KeysThatNeedARestartAreNamed) {
    Site site;
    reload(site.daemon, std::string{one_saw} + "[broker]\nkeep_alive = 20\n[database]\npath = 'other.db'", "reloaded");
    EXPECT_THAT(site.daemon.log(),
                testing::AllOf(HasSubstr("broker.keep_alive has changed"), HasSubstr("database.path has changed"),
                               Not(HasSubstr("broker.url"))));
    cut_one_order(site.peer, "A");
    EXPECT_EQ(site.daemon.sql("SELECT order_id FROM order_history"), "A");
}

}  // namespace
}  // namespace cutplan::test
