#include "adapters/messages/topics.hpp"

#include <gtest/gtest.h>

namespace cutplan {
namespace {

TEST(Topics, AnIdNeverAddsALevelOrAWildcard) {
    EXPECT_EQ(Topics{"a/b"}.order_status("PO/7+#% ä~"), "a/b/orders/PO%2F7%2B%23%25%20%C3%A4~/status");
}

TEST(Topics, EveryByteComesBackFromItsLevel) {
    std::string id;
    for (int byte = 0; byte < 256; ++byte) {
        id += static_cast<char>(byte);
    }
    EXPECT_EQ(decode_topic_level(encode_topic_level(id)), id);
}

TEST(Topics, ALevelThatWasNotEncodedStandsForItself) {
    EXPECT_EQ(decode_topic_level("Säge 100%-%4"), "Säge 100%-%4");
    EXPECT_EQ(decode_topic_level("a%2fb"), "a/b");
}

TEST(Topics, AMachinesRequestNamesTheMachine) {
    const Topics topics{"cutplan/v1/"};
    const Route route = topics.route(topics.progress("saw 1/a")).value();
    EXPECT_EQ(route.kind, RequestKind::progress);
    EXPECT_EQ(route.machine, "saw 1/a");
    EXPECT_EQ(route.request, "machines/saw%201%2Fa/progress");
    EXPECT_EQ(topics.route(topics.command("x"))->kind, RequestKind::command);
}

TEST(Topics, WhatTheDaemonOrAnotherPrefixPublishesIsNoRequest) {
    const Topics topics{"cutplan/v1"};
    for (const std::string& topic : {topics.job("progress"), topics.receipts(), topics.order_status("submit"),
                                     std::string{"cutplan/v10/orders/submit"}, std::string{"cutplan/v1/machines/a"},
                                     std::string{"cutplan/v1/machines/a/b/progress"}, std::string{"cutplan"}}) {
        EXPECT_FALSE(topics.route(topic)) << topic;
    }
}

TEST(Topics, AnOrderTopicOutsideThePrefixIsNamedWhole) {
    const Topics topics{"cutplan/v1"};
    EXPECT_EQ(topics.order_route("erp/7/orders").request, "erp/7/orders");
    EXPECT_EQ(topics.order_route("cutplan/v1/erp").request, "erp");
}

}  // namespace
}  // namespace cutplan
