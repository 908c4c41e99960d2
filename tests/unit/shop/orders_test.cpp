#include <gtest/gtest.h>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

TEST(Orders, AnOrderPassesThroughEveryStateOnItsWayToCompletion) {
    Floor floor;
    floor.command(Action::hold);
    floor.shop->submit(order_of("A", "steel", {{2000, 6}}), floor.now);
    EXPECT_EQ(floor.state("A"), "accepted");
    floor.draft();
    EXPECT_EQ(floor.state("A"), "planned");
    floor.command(Action::resume);
    EXPECT_EQ(floor.state("A"), "released");
    floor.report(1, 1, 1);
    EXPECT_EQ(floor.state("A"), "in_progress");
    floor.report(1, 1, 2);
    EXPECT_EQ(floor.status("A"), (OrderStatus{"A", 1, OrderState::completed, {}, {{"1", 6, 6, 6}}, {1}}));
    EXPECT_EQ(floor.job(), (Job{.closed = 1}));
}

TEST(Orders, ARepeatIsADuplicateAndOtherContentAConflictEvenAfterCompletion) {
    Floor floor;
    Order order = revised(order_of("A", "steel", {{2000, 3}}), 2);
    order.surplus = Surplus{.millionths = 50'000};
    order.due_at = floor.now;
    order.customer = "Acme";
    EXPECT_EQ(outcome(floor.submit(order)), "accepted");
    for (int round = 0; round < 2; ++round) {
        order.document += "other unknown keys";
        EXPECT_EQ(outcome(floor.submit(order)), "duplicate");
        EXPECT_EQ(outcome(floor.submit(revised(order_of("A", "steel", {{2000, 4}}), 2))), "conflict");
        EXPECT_EQ(outcome(floor.submit(revised(order, 1))), "superseded");
        floor.report(1, 1, 1);
    }
    EXPECT_EQ(floor.status("A").plans, std::vector<PlanId>{1});
}

TEST(Orders, ARevisionBeforeReleaseReplacesTheDemand) {
    Floor floor;
    floor.command(Action::hold);
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    EXPECT_TRUE(floor.submit(revised(order_of("A", "brass", {{1500, 4}}), 2)).warnings.empty());
    floor.command(Action::resume);
    EXPECT_EQ(floor.job().material, "brass");
    EXPECT_TRUE(floor.shop->queue("saw").drafts.empty());
}

TEST(Orders, ReleasedPiecesCountTowardsARevisionWhateverTheLineIds) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 6}}));
    floor.submit(revised(order_of("A", "steel", {{500, 1}, {2000, 4}, {2000, 5}}), 2));
    EXPECT_EQ(floor.status("A").lines, (std::vector<LineStatus>{{"1", 1, 0, 0}, {"2", 4, 4, 0}, {"3", 5, 2, 0}}));
    floor.finish();
    floor.finish();
    EXPECT_EQ(floor.status("A").lines, (std::vector<LineStatus>{{"1", 1, 1, 1}, {"2", 4, 4, 4}, {"3", 5, 5, 5}}));
}

TEST(Orders, TheReceiptSaysWhatARevisionCouldNoLongerChange) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 6}}));
    const Receipt receipt = floor.submit(revised(order_of("A", "steel", {{2000, 2}}), 2));
    ASSERT_EQ(receipt.warnings.size(), 1U);
    EXPECT_EQ(receipt.warnings[0].message,
              "6 x 2,000 mm of steel already released (0 cut) stay so, unless their plan is recalled; 2 now wanted");
    EXPECT_EQ(floor.job().repeat, 2);
}

TEST(Orders, PiecesOfADroppedLineCountAgainWhenItComesBack) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.submit(revised(order_of("A", "steel", {{1000, 1}}), 2));
    floor.finish();
    floor.finish();
    floor.submit(revised(order_of("A", "steel", {{2000, 3}}), 3));
    EXPECT_EQ(floor.state("A"), "completed");
    EXPECT_EQ(floor.job().state, JobState::idle);
}

TEST(Orders, ARevisionReopensACompletedOrderForTheDifferenceOnly) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.finish();
    floor.submit(revised(order_of("A", "steel", {{2000, 5}}), 2));
    EXPECT_EQ(floor.state("A"), "in_progress");
    EXPECT_EQ(floor.job().counts, std::vector<Count>{2});
}

TEST(Orders, ACancellationIsFinalEvenForAnUnknownOrder) {
    Floor floor;
    EXPECT_EQ(outcome(floor.cancel("A")), "accepted");
    floor.restart();
    EXPECT_EQ(outcome(floor.cancel("A")), "duplicate");
    EXPECT_EQ(outcome(floor.submit(revised(order_of("A", "steel", {{2000, 3}}), 9))), "cancelled");
    EXPECT_EQ(floor.state("A"), "cancelled");
}

TEST(Orders, ACancelledOrdersReleasedPiecesAreBookedButNothingReturnsToDemand) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 9}}));
    EXPECT_EQ(floor.cancel("A").warnings.at(0).code, "already_released");
    floor.report(1, 1, 2, {{mm(2000), 1}});
    floor.command(Action::abort, 1);
    floor.command(Action::resume);
    EXPECT_EQ(floor.line("A"), (LineStatus{"1", 9, 5, 5}));
    EXPECT_EQ(floor.job().state, JobState::idle);
}

TEST(Orders, ADraftOfACancelledOrderIsNeverReleased) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{2000, 3}}));
    floor.submit(order_of("A", "steel", {{1000, 3}}));
    floor.submit(order_of("B", "steel", {{1500, 2}}));
    floor.shop->cancel({"A"}, floor.now);
    floor.finish();
    EXPECT_EQ(floor.job().lengths, std::vector<Length>{mm(1500)});
}

TEST(Orders, AFinishedOrdersStatusIsClearedAfterTheRetentionAndItsHistoryStays) {
    Floor floor;
    floor.submit(order_of("done", "steel", {{2000, 3}}));
    floor.finish();
    floor.submit(order_of("open", "steel", {{2000, 3}}));
    EXPECT_TRUE(floor.shop->expired_statuses(floor.now + std::chrono::days{6}, 10).empty());
    floor.now += std::chrono::days{7};
    const std::vector<std::string> expired = floor.shop->expired_statuses(floor.now, 10);
    EXPECT_EQ(expired, std::vector<std::string>{"done"});
    floor.shop->confirm_cleared(expired, floor.now);
    EXPECT_EQ(floor.shop->all_topics().statuses, std::set<std::string>{"open"});
    EXPECT_EQ(outcome(floor.submit(order_of("done", "steel", {{2000, 3}}))), "duplicate");
}

TEST(Orders, AnOrderReopenedWhileItsStatusWasBeingClearedIsPublishedAgain) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.finish();
    floor.now += std::chrono::days{8};
    const std::vector<std::string> expired = floor.shop->expired_statuses(floor.now, 10);
    floor.submit(revised(order_of("A", "steel", {{2000, 4}}), 2));
    floor.shop->take_updates();
    floor.shop->confirm_cleared(expired, floor.now);
    EXPECT_EQ(floor.shop->take_updates().statuses, std::set<std::string>{"A"});
}

}  // namespace cutplan::test
