#include <gtest/gtest.h>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

using namespace std::chrono_literals;

namespace {

void stop_at(Floor& floor, Count done) {
    const Command stopped{.machine = "saw",
                          .request_id = std::to_string(++floor.requests),
                          .action = Action::stopped,
                          .plan_id = floor.job().plan_id,
                          .done_by_seq = {done}};
    floor.shop->command(stopped, floor.now);
}

}  // namespace

TEST(Recalls, AHigherPriorityFollowsTheStockPieceInHandAndTheRestComesBack) {
    Floor floor{with_recall()};
    floor.submit(bars_of("long", "steel", 600));
    floor.cut_one();
    floor.submit(bars_of("rush", "brass", 1, 1));
    ASSERT_EQ(floor.job().state, JobState::recall);
    EXPECT_LE(floor.status("rush").ready_at.value(), floor.now + 270s);
    EXPECT_EQ(floor.line("long").released, 4 * 39);
    stop_at(floor, 2);
    EXPECT_EQ(floor.job().material, "brass");
    EXPECT_EQ(floor.line("long").released, 4 * 2);
    floor.draft();
    floor.cut_one();
    EXPECT_EQ(floor.job().material, "steel");
    EXPECT_EQ(floor.take_events("plan_recalled"), 1);
}

TEST(Recalls, TheRushGoesToTheMachineThatCanBeRecalledThoughAnotherEndsSooner) {
    ShopSettings settings = with_recall();
    settings.machines.push_back({.id = "other", .release_ahead = 30min});
    Floor floor{settings};
    floor.submit(bars_of("long", "steel", 600));
    floor.submit(bars_of("rush", "brass", 1, 1));
    EXPECT_EQ(floor.job().state, JobState::recall);
    EXPECT_EQ(floor.job("other").state, JobState::cut);
}

TEST(Recalls, ReadyTimesCountTheRecalledPiecesWhileTheAnswerIsAwaited) {
    Floor floor{with_recall()};
    floor.submit(bars_of("A", "steel", 30));
    floor.submit(bars_of("rush", "brass", 10, 1));
    ASSERT_EQ(floor.job().state, JobState::recall);
    EXPECT_EQ(floor.status("rush").ready_at, floor.now + (2 + 11) * 90s);
    EXPECT_EQ(floor.status("A").ready_at, floor.now + (2 + 11 + 30) * 90s);
    EXPECT_EQ(floor.line("A").released, 120);
    floor.cancel("rush");
    EXPECT_EQ(floor.status("A").ready_at, floor.now + 31 * 90s);
}

TEST(Recalls, FreeTheStockThatAHigherPriorityLacksAlsoForAnotherMachine) {
    for (const char* machine : {"saw", "other"}) {
        ShopSettings settings = with_recall();
        settings.machines.push_back({"other"});
        Floor floor{settings};
        floor.set_stock("oak", "board", 6000, 10);
        Order old = bars_of("old", "oak", 10);
        old.machine = "saw";
        floor.submit(old);
        Order rush = bars_of("rush", "oak", 1, 2);
        rush.machine = machine;
        floor.submit(rush);
        ASSERT_EQ(floor.job().state, JobState::recall);
        EXPECT_EQ(floor.state("rush"), "planned");
        stop_at(floor, 1);
        floor.draft();
        EXPECT_EQ(floor.state("rush"), "released");
        EXPECT_EQ(floor.reason("old"), "out_of_stock");
    }
}

TEST(Recalls, OneThatIsNotAnsweredKeepsNoOtherMachineWaiting) {
    ShopSettings settings = with_recall();
    settings.machines.push_back({"other"});
    Floor floor{settings};
    floor.command(Action::hold, {}, "other");
    floor.shop->submit(order_of("gone", "steel", {{6000, 5}}), floor.now);
    floor.submit(order_of("A", "steel", {{4000, 10}}));
    floor.cancel("gone");
    floor.command(Action::resume, {}, "other");
    floor.submit(order_of("fills A's rests", "steel", {{2000, 10}}));
    EXPECT_EQ(floor.job().state, JobState::recall);
    EXPECT_EQ(floor.job("other").state, JobState::cut);
}

TEST(Recalls, AQuoteCountsOnOneAndNamesWhomThatMakesLate) {
    Floor floor{with_recall()};
    Order tight = bars_of("tight", "steel", 30);
    tight.due_at = floor.now + 1h;
    tight.due = time_text(*tight.due_at);
    floor.submit(tight);
    const Quote quote{"q", bars_of("rush", "steel", 20, 1)};
    const Receipt receipt = make_quote(floor.shop->quote_task(quote, floor.now), quote, floor.options, floor.scheduler);
    EXPECT_EQ(receipt.ready_at, floor.now + 22 * 90s);
    EXPECT_EQ(receipt.stock_cost, Cost::whole(120'000));
    EXPECT_EQ(receipt.makes_late, std::vector<std::string>{"tight"});
}

TEST(Recalls, AreNotSentForAnEarlierDateOrForWorkThatCannotStart) {
    Floor floor{with_recall()};
    floor.submit(bars_of("long", "steel", 600));
    Order dated = bars_of("dated", "brass", 1);
    dated.due_at = floor.now + 10min;
    floor.submit(dated);
    floor.submit(bars_of("no stock", "oak", 1, 1));
    Order later = bars_of("later", "brass", 1, 1);
    later.not_before = floor.now + 5h;
    floor.submit(later);
    EXPECT_EQ(floor.job().state, JobState::cut);
}

TEST(Recalls, ACancellationIsRecalledAtOnceUnlessOnlyThePieceInHandIsLeft) {
    for (const Count bars : {1, 600}) {
        Floor floor{with_recall()};
        floor.submit(bars_of("A", "steel", bars));
        floor.shop->cancel({"A"}, floor.now);
        EXPECT_EQ(floor.job().state, bars == 1 ? JobState::cut : JobState::recall);
    }
}

TEST(Recalls, ARevisionIsRecalledOnlyIfItWantsLessThanIsReleased) {
    Floor floor{with_recall()};
    floor.submit(bars_of("A", "steel", 600));
    floor.submit(revised(bars_of("A", "steel", 39), 2));
    EXPECT_EQ(floor.job().state, JobState::cut);
    floor.submit(revised(bars_of("A", "steel", 10), 3));
    ASSERT_EQ(floor.job().state, JobState::recall);
    stop_at(floor, 1);
    floor.draft();
    EXPECT_EQ(floor.released(), 9);
}

TEST(Recalls, ACancelledPlanIsRecalledOnceItsMachineKnowsHow) {
    Floor floor;
    floor.submit(bars_of("A", "steel", 30));
    floor.cancel("A");
    floor.shop->reconfigure(with_recall(), floor.now);
    EXPECT_EQ(floor.job().state, JobState::recall);
}

TEST(Recalls, AMachineThatDoesNotKnowThemFinishesItsPlan) {
    Floor floor;
    floor.submit(bars_of("A", "steel", 600));
    floor.submit(bars_of("rush", "brass", 1, 1));
    floor.cancel("A");
    EXPECT_EQ(floor.job().state, JobState::cut);
    floor.finish();
    EXPECT_EQ(floor.job().material, "brass");
}

}  // namespace cutplan::test
