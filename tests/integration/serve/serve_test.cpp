#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

std::string with_broker_keys(const std::string& keys) {
    return std::string{one_saw} + "[broker]\n" + keys + "\n";
}

class ServeOver : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Mqtt, ServeOver, testing::Values("5", "3.1.1"));

TEST_P(ServeOver, AnOrderSentWhileTheDaemonIsStoppedIsCutOnceItIsBack) {
    Site site{with_broker_keys("protocol = '" + std::string{GetParam()} + "'")};
    cut_one_order(site.peer, "A");
    EXPECT_EQ(site.daemon.process().terminate(), 0);
    site.peer.await("status", R"({"state": "offline"})");
    EXPECT_THAT(site.daemon.log(), HasSubstr("stopped"));

    site.peer.publish("orders/submit", order_message("B"));
    site.peer.flush();
    site.daemon.start();
    site.peer.await("receipts", R"({"order_id": "B", "result": "accepted"})");
    site.peer.publish("machines/saw-1/progress", done_message(await_cut(site.peer, 1)));
    await_state(site.peer, "B", "completed");
    EXPECT_EQ(submit_order(site.peer, order_message("A")), "duplicate");
    EXPECT_EQ(site.daemon.sql("SELECT order_id, pieces_cut FROM order_history ORDER BY 1"), "A|4\nB|4");
}

TEST(Serve, StartsWithTheBrokerDownAndLeavesAWill) {
    Broker broker;
    broker.stop();
    Daemon daemon{broker.url()};
    daemon.launch().wait_for_output("no connection to " + broker.url());
    broker.start();
    Peer peer{broker.port().number()};
    EXPECT_EQ(peer.await("status")["state"], "online");
    daemon.process().kill();
    EXPECT_EQ(peer.await("status")["state"], "offline");
}

TEST(Serve, StopsCleanlyWithoutEverReachingTheBroker) {
    const Port nobody;
    Daemon daemon{"tcp://127.0.0.1:" + std::to_string(nobody.number())};
    daemon.launch().wait_for_output("no connection");
    daemon.process().signal(SIGINT);
    EXPECT_EQ(daemon.process().wait(), 0);
}

TEST(Serve, ABurstWithinTheBatchWindowSharesOneBar) {
    Site site{"[planning]\nbatch_window = 1\n[[machines]]\nid = 'saw-1'\n[[stock]]\nmaterial = 'steel'\nlength = 6000"};
    for (const char* id : {"A", "B", "C"}) {
        site.peer.publish("orders/submit", order_message(id, 1, 2000));
    }
    EXPECT_EQ(await_cut(site.peer)["counts"], Json{3});
}

TEST(Serve, OrderTopicsCarryOrdersButNeverTheDaemonsOwnMessages) {
    Site site{with_broker_keys("order_topics = ['erp/+/orders', 'cutplan/#']")};
    EXPECT_EQ(site.peer.request("/erp/sap/orders", order_message("A"))["request"], "erp/sap/orders");
    await_state(site.peer, "A", "released");
    EXPECT_EQ(submit_order(site.peer, order_message("B")), "accepted");
    EXPECT_EQ(site.daemon.sql("SELECT count(*) FROM event_log WHERE kind = 'rejected'"), "0");

    // The broker's session still holds the old filters.
    site.daemon.process().kill();
    site.daemon.configure(one_saw);
    site.daemon.start();
    site.peer.publish("/erp/sap/orders", order_message("C"));
    EXPECT_EQ(submit_order(site.peer, order_message("D")), "accepted");
    EXPECT_EQ(site.daemon.sql("SELECT group_concat(order_id, '') FROM order_history"), "ABD");
}

TEST(Serve, AQuoteIsAnsweredAndStoresNothing) {
    Site site;
    Json quote = Json::parse(order_message("A"));
    quote["request_id"] = "q1";
    const Json receipt = site.peer.request("orders/quote", quote.dump());
    EXPECT_EQ(receipt["result"], "quoted");
    EXPECT_EQ(receipt["request_id"], "q1");
    EXPECT_EQ(receipt["stock_cost"], 6000);
    EXPECT_EQ(receipt["order_id"], "A");
    quote.erase("order_id");
    const Json unnamed = site.peer.request("orders/quote", quote.dump());
    EXPECT_EQ(unnamed["result"], "quoted");
    EXPECT_FALSE(unnamed.contains("order_id") || unnamed.contains("revision"));
    EXPECT_EQ(site.daemon.sql("SELECT count(*) FROM order_history"), "0");
}

TEST(Serve, ADeliveryIsAddedOnceAndShownAsRetainedStock) {
    Site site;
    const std::string delivery =
        R"({"request_id": "d1", "material": "oak", "stock": [{"id": "a", "length": 4000, "change": 3}]})";
    EXPECT_EQ(site.peer.request("stock/adjust", delivery)["result"], "accepted");
    EXPECT_EQ(site.peer.request("stock/adjust", delivery)["result"], "duplicate");
    EXPECT_EQ(site.peer.await("materials/oak/stock")["stock"][0]["quantity"], 3);
    EXPECT_EQ(site.daemon.sql("SELECT quantity FROM stock_levels"), "3");
}

TEST(Serve, ARetainedCommandIsIgnored) {
    Broker broker;
    Peer peer{broker.port().number()};
    peer.publish("machines/saw-1/command", R"({"request_id": "1", "command": "hold"})", true);
    peer.flush();
    Daemon daemon{broker.url()};
    daemon.start();
    cut_one_order(peer, "A");
    EXPECT_THAT(daemon.log(), HasSubstr("ignored the retained command"));
}

TEST(Serve, AFinishedOrdersStatusIsClearedAndItsHistoryStays) {
    Site site{with_broker_keys("status_retention_days = 0.000005")};
    cut_one_order(site.peer, "A");
    submit_order(site.peer, order_message("B"));
    site.peer.next("orders/A/status", [](const Json& status) { return status.is_null(); });

    Peer late{site.broker.port().number(), {.filters = {"orders/A/status", "orders/B/status"}}};
    EXPECT_EQ(late.await("orders/+/status")["order_id"], "B");
    EXPECT_EQ(site.daemon.sql("SELECT state FROM order_history WHERE order_id = 'A'"), "completed");
}

TEST(Serve, AListeningMachineGetsEveryPlanInOrder) {
    std::string settings = "[planning]\nbatch_window = 0\n[[machines]]\nid = 'saw-1'\nfeedback = false\n";
    const std::vector<std::string> materials{"a", "b", "c", "d", "e"};
    for (const std::string& material : materials) {
        settings += "[[stock]]\nlength = 6000\nmaterial = '" + material + "'\n";
    }
    Site site{settings};
    for (const std::string& material : materials) {
        site.peer.publish("orders/submit", order_message(material, 4, 1400, material));
    }
    for (std::size_t id = 1; id <= materials.size(); ++id) {
        EXPECT_EQ(site.peer.await("machines/saw-1/plan")["plan_id"], id);
    }
    EXPECT_EQ(site.peer.received("machines/saw-1/job").back().json()["state"], "idle");
}

TEST(Serve, TwoDaemonsOnOneBrokerKeepToTheirPrefixes) {
    Site first;
    Daemon second{first.broker.url(), with_broker_keys("prefix = 'hall2/cutplan/v1'")};
    second.start();
    Peer peer{first.broker.port().number(), {.prefix = "hall2/cutplan/v1/"}};
    cut_one_order(first.peer, "A");
    cut_one_order(peer, "B");
    EXPECT_EQ(first.daemon.sql("SELECT order_id FROM order_history"), "A");
    EXPECT_EQ(second.sql("SELECT order_id FROM order_history"), "B");
    EXPECT_THAT(first.daemon.log() + second.log(), Not(HasSubstr("no connection")));
}

TEST(Serve, FlagsOverrideTheFileAndAWebProxyIsNotUsed) {
    const Broker broker;
    const Port nobody;
    const std::string nowhere = "127.0.0.1:" + std::to_string(nobody.number());
    const Daemon files{"tcp://" + nowhere};
    Process daemon{cutplan_command({"serve", "--config", files.config(), "--broker", broker.url(), "--prefix", "x/",
                                    "--db", "other.db"}),
                   {.environment = {"http_proxy=http://" + nowhere}, .folder = files.folder().path()}};
    daemon.wait_for_output("connected to the broker");
    Peer peer{broker.port().number(), {.prefix = "x/"}};
    cut_one_order(peer, "A");
    EXPECT_THAT(read_file(files.database()), IsEmpty());
    EXPECT_THAT(read_file(files.folder() / "other.db"), Not(IsEmpty()));
}

}  // namespace
}  // namespace cutplan::test
