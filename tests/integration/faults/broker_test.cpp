#include <gmock/gmock.h>

#include <fstream>

#include "tests/integration/faults/proxy.hpp"
#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

/// What a client that comes now is given.
std::map<std::string, std::string> retained_on(const Broker& broker) {
    Peer late{broker.port().number()};
    late.publish("marker", "{}");
    late.next("marker");
    std::map<std::string, std::string> retained;
    for (const Received& message : late.received()) {
        retained[message.topic] = message.payload;
    }
    return retained;
}

std::string order_of_many_lines(const std::string& id, int lines) {
    Json order = Json::parse(order_message(id, 1));
    order["lines"] = std::vector<Json>(static_cast<std::size_t>(lines), order["lines"][0]);
    return order.dump();
}

TEST(BrokerFault, ABrokerThatComesBackEmptyOrOutOfDateGetsTheCurrentState) {
    Site site{one_saw, std::string{Broker::open_to_all} + "persistence true"};
    submit_order(site.peer, order_message("A"));
    const Json first_job = await_cut(site.peer);
    site.broker.stop();
    const std::string old_state = read_file(site.broker.saved_state());
    site.broker.start();

    site.peer.publish("machines/saw-1/progress", done_message(first_job));
    await_state(site.peer, "A", "completed");
    cut_one_order(site.peer, "B");
    site.peer.await("machines/saw-1/plan", R"({"plan_id": 2, "state": "completed"})");
    std::map<std::string, std::string> current;
    ASSERT_TRUE(eventually([&] {
        current = retained_on(site.broker);
        return Json::parse(current["machines/saw-1/queue"])["drafts"].empty();
    }));
    EXPECT_EQ(Json::parse(current["machines/saw-1/job"])["closed"], 2);

    for (const std::string& state : {old_state, std::string{}}) {
        site.broker.kill();
        std::ofstream{site.broker.saved_state(), std::ios::binary} << state;
        site.broker.start();
        EXPECT_TRUE(eventually([&] { return retained_on(site.broker) == current; }));
    }
}

TEST(BrokerFault, ALinkThatGoesSilentIsNoticedAndLosesNothing) {
    const Broker broker;
    Proxy proxy{broker.port()};
    Peer peer{broker.port().number()};
    Daemon daemon{proxy.url(), std::string{one_saw} + "[broker]\nkeep_alive = 1"};
    daemon.start();
    proxy.silence_links();
    // The order is sent once, so it is the broker that must deliver it again.
    cut_one_order(peer, "A");
    daemon.process().wait_for_output("the connection was lost");
}

class RefusedPublish : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Mqtt, RefusedPublish, testing::Values("5", "3.1.1"));

TEST_P(RefusedPublish, APlanTooLargeForTheBrokerJamsNothing) {
    Site site{std::string{one_saw} + "[broker]\nprotocol = '" + GetParam() + "'",
              std::string{Broker::open_to_all} + "max_packet_size 3000"};
    EXPECT_EQ(submit_order(site.peer, order_of_many_lines("wide", 80)), "accepted");
    site.daemon.process().wait_for_output("the broker refused cutplan/v1/");

    site.peer.publish("machines/saw-1/progress", done_message(await_cut(site.peer)));
    site.peer.await("machines/saw-1/job", R"({"state": "idle", "closed": 1})");
    cut_one_order(site.peer, "B");
    site.peer.await("machines/saw-1/plan", R"({"plan_id": 2})");
}

TEST(BrokerFault, ATopicThatTheAclDeniesIsLoggedAndJamsNothing) {
    const TempFolder folder;
    const std::string acl = folder.write("acl", "topic readwrite #\ntopic deny cutplan/v1/machines/saw-1/plan\n");
    Site site{one_saw, std::string{Broker::open_to_all} + "acl_file " + acl};
    cut_one_order(site.peer, "A");
    site.daemon.process().wait_for_output("the broker refused cutplan/v1/machines/saw-1/plan: Not authorized");
    cut_one_order(site.peer, "B");
}

}  // namespace
}  // namespace cutplan::test
