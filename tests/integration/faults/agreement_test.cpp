#include <gmock/gmock.h>

#include "tests/integration/faults/proxy.hpp"
#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using namespace std::string_literals;

Proxy::Meddle answering_connect_with(const std::string& connack) {
    return [connack](Packet& packet) {
        if (packet.type() == Packet::Type::connack) {
            packet.bytes = connack;
        }
    };
}

TEST(Agreement, ReceiptsDoNotStallAtABrokerThatTakesOneMessageAtATime) {
    Site site{one_saw, std::string{Broker::open_to_all} + "max_inflight_messages 1"};
    for (int number = 0; number < 30; ++number) {
        site.peer.publish("orders/submit", order_message(std::to_string(number)));
    }
    // Paho would sleep a second for each.
    EXPECT_TRUE(eventually([&] { return site.peer.received("receipts").size() == 30; }, std::chrono::seconds{10}));
}

TEST(Agreement, TheBrokersKeepAliveTakesThePlaceOfALongerOne) {
    const Broker broker;
    std::atomic<int> pings = 0;
    const Proxy::Meddle one_second = answering_connect_with("\x20\x06\x00\x00\x03\x13\x00\x01"s);
    const Proxy proxy{broker.port(), [&](Packet& packet) {
                          one_second(packet);
                          pings += packet.type() == Packet::Type::ping ? 1 : 0;
                      }};
    Daemon daemon{proxy.url(), std::string{one_saw} + "[broker]\nkeep_alive = 3600"};
    daemon.start();
    EXPECT_TRUE(eventually([&] { return pings > 0; }));
    EXPECT_THAT(daemon.log(), testing::Not(testing::HasSubstr("no connection")));
}

TEST(Agreement, ABrokerThatGrantsLessThanWasAskedIsLoggedAndStillUsed) {
    const Broker broker;
    const Proxy::Meddle session_of_a_minute = answering_connect_with("\x20\x08\x00\x00\x05\x11\x00\x00\x00\x3c"s);
    const Proxy proxy{broker.port(), [&](Packet& packet) {
                          session_of_a_minute(packet);
                          if (packet.type() == Packet::Type::subscribe) {
                              packet.bytes.back() = 0;
                          }
                      }};
    Peer peer{broker.port().number()};
    Daemon daemon{proxy.url()};
    daemon.start();
    daemon.process().wait_for_output("keeps the session for only 60 s");
    daemon.process().wait_for_output("grants only QoS 0 for cutplan/v1/orders/submit");
    cut_one_order(peer, "A");
}

TEST(Agreement, ALostSessionIsLogged) {
    Site site;
    EXPECT_THAT(site.daemon.log(), testing::Not(testing::HasSubstr("session")));
    site.broker.kill();
    site.broker.start();
    site.daemon.process().wait_for_output("has not kept the daemon's session");
}

TEST(Agreement, ABrokerWithoutQos1OrRetainedMessagesIsNamedAsSuch) {
    for (const auto& [setting, cause] :
         {std::pair{"max_qos 0", "takes only QoS 0"}, {"retain_available false", "keeps no retained messages"}}) {
        const Broker broker{std::string{Broker::open_to_all} + setting};
        Daemon daemon{broker.url()};
        daemon.launch().wait_for_output(cause);
    }
}

TEST(Agreement, RefusalsOfMqtt311HaveTheirOwnNames) {
    const Broker broker;
    for (const auto& [code, name] : {std::pair{'\x02', "identifier rejected"}, {'\x03', "server unavailable"}}) {
        const Proxy proxy{broker.port(), answering_connect_with("\x20\x02\x00"s + code)};
        Daemon daemon{proxy.url(), std::string{one_saw} + "[broker]\nprotocol = '3.1.1'"};
        daemon.launch().wait_for_output(name);
    }
}

TEST(Agreement, ARefusedSubscriptionThatRelease1DidNotMakeStopsNothing) {
    const Broker broker;
    const Proxy proxy{broker.port(), refusing_subscriptions({"/quote", "/adjust", "/probe", "/status"})};
    Peer peer{broker.port().number()};
    Daemon daemon{proxy.url()};
    daemon.start();
    daemon.process().wait_for_output("refused the subscription to cutplan/v1/orders/quote");
    cut_one_order(peer, "A");
}

TEST(BrokerList, TheDaemonMovesOnToTheNextBrokerAndBack) {
    const Port nobody;
    Broker first;
    Broker second;
    Daemon daemon{std::vector{"tcp://127.0.0.1:" + std::to_string(nobody.number()), first.url(), second.url()}};
    daemon.start();
    Peer at_first{first.port().number()};
    Peer at_second{second.port().number()};
    cut_one_order(at_first, "A");

    first.stop();
    await_state(at_second, "A", "completed");
    cut_one_order(at_second, "B");

    first.start();
    second.stop();
    await_state(at_first, "B", "completed");
}

}  // namespace
}  // namespace cutplan::test
