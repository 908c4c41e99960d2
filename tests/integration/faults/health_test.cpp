#include <gmock/gmock.h>
#include <unistd.h>

#include "tests/support/daemon.hpp"
#include "tests/support/monitor.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

constexpr const char* everything = "topic readwrite #\n";

/// With no limit on its queues, Mosquitto 2.0.11 closes the connection after each publish that it denies.
constexpr std::string_view closing_on_denial = Broker::open_to_all;

std::string rules_of_release_1() {
    std::string rules;
    for (std::string rule : {"read orders/submit", "read orders/cancel", "read stock/set", "read machines/+/progress",
                             "read machines/+/command", "write receipts", "write status", "readwrite orders/+/status",
                             "readwrite machines/+/job", "readwrite machines/+/plan", "readwrite machines/+/queue"}) {
        rules += "topic " + rule.insert(rule.find(' ') + 1, "cutplan/v1/") + "\n";
    }
    return rules + "pattern read cutplan/v1/receipts\npattern read cutplan/v1/status\n";
}

void count_some_stock(Peer& peer) {
    peer.request("stock/set",
                 R"({"request_id": "1", "material": "steel", "stock": [{"id": "a", "length": 6000, "quantity": 2}]})");
}

/// The daemon logs in as `cutplan`, under an ACL that can be changed while it runs. The peer may do anything.
class BehindAnAcl : public testing::TestWithParam<const char*> {
protected:
    void start(const std::string& rules, std::string_view broker_settings = "allow_anonymous true\n") {
        write_acl(rules);
        site.emplace(
            std::string{one_saw} + monitor.table() + "[broker]\nusername = 'cutplan'\nprotocol = '" + GetParam() + "'",
            std::string{broker_settings} + "acl_file " + files / "acl");
    }

    void allow(const std::string& rules) {
        write_acl(rules);
        site->broker.reload();
    }

    void write_acl(const std::string& rules) const { files.write("acl", everything + ("user cutplan\n" + rules)); }

    void expect_recovery() {
        allow(everything);
        EXPECT_TRUE(monitor.sees_health());
        site->peer.await("status", R"({"state": "online"})");
        cut_one_order(site->peer, "after");
    }

    TempFolder files;
    Monitor monitor;
    std::optional<Site> site;
};
INSTANTIATE_TEST_SUITE_P(Mqtt, BehindAnAcl, testing::Values("5", "3.1.1"));

TEST_P(BehindAnAcl, HealthFailsWhileEveryPublishIsDenied) {
    start("topic read #\n");
    EXPECT_TRUE(monitor.sees_failure("ACL"));
    expect_recovery();
}

TEST_P(BehindAnAcl, ADeniedStatusIsSentAgain) {
    start(everything + std::string{"topic deny cutplan/v1/status\n"});
    site->peer.next("machines/saw-1/job");
    expect_recovery();
}

TEST_P(BehindAnAcl, HealthFailsWhileEveryPublishClosesTheConnection) {
    start("topic read #\n", closing_on_denial);
    EXPECT_TRUE(monitor.sees_failure("ACL"));
}

TEST_P(BehindAnAcl, StockThatClosesTheConnectionIsHeldBackAndWorkGoesOn) {
    start(rules_of_release_1(), closing_on_denial);
    count_some_stock(site->peer);
    site->daemon.process().wait_for_output("the broker's ACL may lack cutplan/v1/materials/+/stock");
    cut_one_order(site->peer, "A");
}

class BehindAnAclOf5 : public BehindAnAcl {};
INSTANTIATE_TEST_SUITE_P(Mqtt, BehindAnAclOf5, testing::Values("5"));

TEST_P(BehindAnAclOf5, HealthFailsWhenAnIdleDaemonsReadsAreTakenAway) {
    start(everything);
    site->peer.next("machines/saw-1/job");
    allow("topic write #\n");
    EXPECT_TRUE(monitor.sees_failure("ACL"));
    expect_recovery();
}

TEST_P(BehindAnAclOf5, HealthFailsWhileTheJobsCannotBeReadBack) {
    start("topic write #\ntopic read cutplan/v1/status\n");
    EXPECT_TRUE(monitor.sees_failure("machines/saw-1/job does not come back"));
}

TEST_P(BehindAnAclOf5, ARefusedReceiptIsSentAgain) {
    start(everything + std::string{"topic deny cutplan/v1/receipts\n"});
    site->peer.publish("orders/submit", order_message("A"));
    EXPECT_TRUE(monitor.sees_failure("refused cutplan/v1/receipts"));
    allow(everything);
    EXPECT_EQ(site->peer.await("receipts")["result"], "accepted");
    EXPECT_TRUE(monitor.sees_health());
}

TEST_P(BehindAnAclOf5, TheAclOfRelease1KeepsTheDaemonHealthy) {
    start(rules_of_release_1());
    count_some_stock(site->peer);
    cut_one_order(site->peer, "A");
    site->daemon.process().wait_for_output("no probe comes back");
    cut_one_order(site->peer, "B");
    EXPECT_TRUE(monitor.is_healthy());
    EXPECT_THAT(site->daemon.log(), testing::Not(testing::ContainsRegex("messages on again|no connection")));
}

TEST(OurOwnFault, AWriteProtectedDatabaseRejectsNoOrderAndFailsTheHealthCheck) {
    using std::filesystem::perms;
    const Monitor monitor;
    Site site{std::string{one_saw} + monitor.table()};
    site.daemon.process().terminate();
    std::filesystem::permissions(site.daemon.database(), perms::owner_read);
    // Root would write all the same.
    site.daemon.launch({}, geteuid() == 0 ? Arguments{"setpriv", "--bounding-set=-dac_override"} : Arguments{});
    site.peer.publish("orders/submit", order_message("A"));
    EXPECT_TRUE(monitor.sees_failure("cannot be written"));

    for (const char* ending : {"", "-wal", "-shm"}) {
        std::error_code absent;
        std::filesystem::permissions(site.daemon.database() + ending, perms::owner_read | perms::owner_write, absent);
    }
    EXPECT_EQ(site.peer.await("receipts")["result"], "accepted");
    EXPECT_TRUE(monitor.sees_health());
}

TEST(OurOwnFault, AStatementThatTheDatabaseRefusesRejectsNoOrder) {
    const Monitor monitor;
    Site site{std::string{one_saw} + monitor.table()};
    EXPECT_EQ(site.daemon.sql("CREATE TRIGGER jam BEFORE INSERT ON orders BEGIN SELECT raise(ABORT, 'jammed'); END"),
              "");
    site.peer.publish("orders/submit", order_message("A"));
    EXPECT_TRUE(monitor.sees_failure("jammed"));
    EXPECT_EQ(site.daemon.sql("DROP TRIGGER jam"), "");
    EXPECT_EQ(site.peer.await("receipts")["result"], "accepted");
}

}  // namespace
}  // namespace cutplan::test
