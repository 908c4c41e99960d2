#include <gtest/gtest.h>

#include "tests/unit/shop/outcomes.hpp"

namespace cutplan::test {
namespace {

/// Order A wants ten pieces of a board each, and takes eight.
struct UnderDelivery : testing::Test, Floor {
    void order_with_boards(Count boards) {
        set_stock("oak", "board", 4000, boards);
        Order order = order_of("A", "oak", {{3000, 10}});
        order.shortfall_millionths = 250'000;
        submit(order);
    }
};

}  // namespace

TEST_F(UnderDelivery, ALineWithItsLeastIsNotBlockedAndCompletesWhenNoMoreCanBePlanned) {
    order_with_boards(8);
    EXPECT_EQ(state("A"), "released");
    finish();
    EXPECT_EQ(state("A"), "completed");
    restart();
    set_stock("oak", "board", 4000, 5);
    EXPECT_EQ(pieces_of(*this, "A"), "8/8");
    EXPECT_EQ(job().state, JobState::idle);
}

TEST_F(UnderDelivery, BelowItsLeastItIsBlocked) {
    order_with_boards(7);
    finish();
    EXPECT_EQ(reason("A"), "out_of_stock");
    adjust(*this, {"board", 1});
    finish();
    EXPECT_EQ(state("A"), "completed");
}

TEST_F(UnderDelivery, StockThatComesInTimeIsStillCut) {
    order_with_boards(8);
    adjust(*this, {"board", 5});
    finish();
    finish();
    EXPECT_EQ(pieces_of(*this, "A"), "10/10");
}

TEST_F(UnderDelivery, AnAbortIsNoReasonToStopAtTheLeast) {
    order_with_boards(9);
    report(1, 1, 8);
    command(Action::abort, 1);
    EXPECT_EQ(state("A"), "in_progress");
    command(Action::resume);
    finish();
    EXPECT_EQ(pieces_of(*this, "A"), "9/9");
    EXPECT_EQ(state("A"), "completed");
}

TEST_F(UnderDelivery, ScrapReopensItOnlyBelowItsLeast) {
    order_with_boards(9);
    finish();
    report(1, 1, 9, {{mm(3000), 1}});
    EXPECT_EQ(state("A"), "completed");
    report(1, 1, 9, {{mm(3000), 2}});
    EXPECT_EQ(reason("A"), "out_of_stock");
}

TEST(Lateness, AnOrderThatWasCompletedLateStaysSoButACancelledOneDoesNot) {
    Floor floor;
    for (const char* material : {"steel", "oak"}) {
        Order order = order_of(material, material, {{3000, 2}});
        order.due_at = floor.now + std::chrono::hours{1};
        order.due = time_text(*order.due_at);
        floor.submit(order);
        EXPECT_FALSE(floor.status(material).late);
    }
    floor.now += std::chrono::hours{2};
    floor.finish();
    floor.restart();
    EXPECT_TRUE(floor.status("steel").late);
    EXPECT_FALSE(floor.status("steel").ready_at);
    EXPECT_EQ(floor.status("oak").late_reason, Delay::stock);
    floor.cancel("oak");
    EXPECT_FALSE(floor.status("oak").late);
}

}  // namespace cutplan::test
