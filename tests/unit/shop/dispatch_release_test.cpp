#include <gtest/gtest.h>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

using namespace std::chrono_literals;

TEST(Releases, APlanHoldsAnHourAndItsRunGoesOnInTheNextWithNoChangeover) {
    Floor floor;
    floor.submit(bars_of("A", "steel", 100));
    EXPECT_EQ(floor.released(), 39);
    EXPECT_FALSE(floor.shop->latest_plan("saw")->continues());
    const Queue queue = floor.shop->queue("saw");
    ASSERT_EQ(queue.drafts.size(), 2U);
    EXPECT_EQ(queue.drafts[1].plan->summary.stock_used, 21);
    floor.shop->report({"saw", 1, 1, 39}, floor.now);
    EXPECT_EQ(*floor.shop->latest_plan("saw")->plan, *queue.drafts[0].plan);
    EXPECT_EQ(floor.released(), 40);
    EXPECT_TRUE(floor.shop->latest_plan("saw")->continues());
}

TEST(Releases, APlanHasAtLeastOneStockPiece) {
    ShopSettings settings = plain_settings();
    settings.machines[0].release_ahead = 0s;
    Floor floor{settings};
    floor.submit(bars_of("A", "steel", 2));
    EXPECT_EQ(floor.released(), 1);
}

TEST(Releases, MinRepeatCountsAcrossPlansAlsoOverARestartAndARushWaitsForIt) {
    ShopSettings settings = with_recall();
    settings.machines[0].limits.min_repeat = 50;
    Floor floor{settings};
    floor.submit(bars_of("A", "steel", 50));
    EXPECT_EQ(floor.released(), 39);
    floor.submit(bars_of("rush", "brass", 50, 1));
    EXPECT_EQ(floor.job().state, JobState::cut);
    floor.restart();
    floor.finish();
    EXPECT_EQ(floor.job().material, "steel");
    EXPECT_EQ(floor.released(), 11);
}

TEST(Releases, ARestartRemembersHowMuchOfItsMinRepeatARunHasHad) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.min_repeat = 4;
    settings.machines[0].release_ahead = 0s;
    Floor floor{settings};
    floor.submit(bars_of("A", "steel", 12));
    floor.submit(bars_of("rush", "brass", 4, 1));
    for (int bar = 1; bar <= 4; ++bar) {
        EXPECT_EQ(floor.job().material, "steel") << bar;
        floor.restart();
        floor.draft();
        floor.finish();
    }
    EXPECT_EQ(floor.job().material, "brass");
}

TEST(Releases, OpenStacksCountAcrossPlansAndRestarts) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.max_open_stacks = 2;
    settings.machines[0].release_ahead = 5min;
    Floor floor{settings};
    floor.options.plan.effort = 0.02;
    floor.submit(order_of("A", "steel", {{2310, 9}, {1840, 14}, {1270, 17}, {930, 21}, {660, 12}, {3120, 7}}));
    std::vector<Pattern> cut;
    while (floor.job().state == JobState::cut) {
        const std::vector<Pattern>& patterns = floor.shop->latest_plan("saw")->plan->patterns;
        cut.insert(cut.end(), patterns.begin(), patterns.end());
        floor.restart();
        floor.draft();
        floor.finish();
    }
    EXPECT_EQ(floor.state("A"), "completed");
    EXPECT_EQ(open_stacks(cut), 2);
}

TEST(Releases, AMachineOutsideItsShiftsLeavesWorkToOthersAndSharesItOnceItsShiftBegins) {
    ShopSettings settings = plain_settings();
    settings.machines.push_back({.id = "late", .calendar = {{parse_shift("09:00-17:00")}, {}, {}}});
    settings.machines[0].times = {.load = 60s, .cut = 0s, .changeover = 0s};
    settings.machines[1].times.changeover = 5h;
    Floor floor{settings};
    floor.submit(bars_of("A", "steel", 150));
    EXPECT_EQ(floor.job("late").state, JobState::idle);
    EXPECT_EQ(floor.status("A").ready_at, floor.now + 150min);
    for (int bar = 0; bar < 60; ++bar) {
        floor.cut_one(60s);
    }
    EXPECT_EQ(floor.job("late").state, JobState::cut);
}

TEST(Releases, TheScheduleForPeopleBeginsWithWhatIsLeftOfThePlan) {
    Floor floor;
    floor.submit(bars_of("A", "steel", 50));
    floor.cut_one(180s);
    floor.shop->submit(bars_of("B", "brass", 1), floor.now);
    const DraftResult result = floor.solve(floor.shop->next_draft_task(floor.now).value());
    const std::vector<ScheduledRun>& runs = result.schedule->machines.at(0).runs;
    ASSERT_EQ(runs.size(), 3U);
    EXPECT_EQ(runs[0].pattern.cuts.at(0).lines.at(0).quantity, 4 * 38);
    EXPECT_EQ(runs[0].start, floor.now);
    EXPECT_EQ(runs[0].end, floor.now + 38 * 90s);
    EXPECT_EQ(runs[1].start, runs[0].end);
    EXPECT_EQ(result.agenda.lane("saw").size(), 2U);
}

TEST(Releases, WaitOnlyForAPromptSearchHoweverLongTheTimeLimit) {
    Floor floor;
    floor.options = {.time_limit = 1h, .prompt_limit = 500ms};
    floor.shop->submit(bars_of("A", "steel", 100), floor.now);
    const DraftResult result = floor.solve(floor.shop->next_draft_task(floor.now).value());
    EXPECT_TRUE(result.cut_short);
    floor.shop->take_drafts(result, floor.now);
    EXPECT_EQ(floor.job().state, JobState::cut);
    EXPECT_EQ(floor.shop->next_draft_task(floor.now).value().depth, Depth::full);
}

TEST(Releases, ADeliveryEndsASearchThatOnlyImproves) {
    Floor floor;
    floor.submit(bars_of("A", "steel", 100));
    floor.shop->report({"saw", 1, 1, 39}, floor.now);
    const DraftTask task = floor.shop->next_draft_task(floor.now).value();
    floor.shop->set_stock({"r", "oak", {{"board", mm(4000), 5}}}, floor.now);
    EXPECT_TRUE(*task.stop);
}

TEST(Releases, CountedStockGoesBeforeStandardStockOfTheSameCost) {
    Floor floor;
    floor.set_stock("steel", "rack", 6000, 3);
    floor.submit(bars_of("A", "steel", 10));
    EXPECT_EQ(floor.stock("steel", "rack").reserved, 3);
}

TEST(Releases, ARemnantValueGathersRestsIntoOneWorthKeeping) {
    for (const Fraction value : {Fraction{}, Fraction{800'000}}) {
        ShopSettings settings = plain_settings();
        settings.machines[0].limits.min_remnant = mm(3000);
        settings.machines[0].limits.remnant_value = value;
        Floor floor{settings};
        floor.submit(order_of("A", "steel", {{1680, 4}}));
        floor.finish();
        EXPECT_EQ(floor.shop->stock_of("steel").stock.size(), value == Fraction{} ? 0U : 1U);
    }
}

TEST(Releases, TheRestOfARunKeepsItsMinRepeat) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.min_repeat = 10;
    Floor floor{settings};
    floor.submit(bars_of("A", "steel", 45));
    EXPECT_EQ(floor.released(), 35);
}

TEST(Releases, SurplusThatARunNeedsOutlivesTheOrderThatAllowsIt) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.max_waste = mm(0);
    settings.machines[0].release_ahead = 0s;
    Floor floor{settings};
    Order filler = order_of("filler", "steel", {{2500, 1}});
    filler.surplus = Surplus{.any = true};
    floor.shop->submit(filler, floor.now);
    floor.submit(order_of("A", "steel", {{3500, 4}}));
    for (int plan = 0; plan < 4; ++plan) {
        floor.finish();
    }
    EXPECT_EQ(floor.state("A"), "completed");
    EXPECT_EQ(floor.line("filler").cut, 4);
}

TEST(Releases, WorkWaitsForItsNotBeforeAndOtherWorkDoesNot) {
    Floor floor;
    Order later = bars_of("later", "steel", 1, 1);
    later.not_before = floor.now + 2h;
    floor.shop->submit(later, floor.now);
    floor.submit(bars_of("now", "brass", 1));
    EXPECT_EQ(floor.job().material, "brass");
    floor.finish();
    floor.wait(119min);
    EXPECT_EQ(floor.state("later"), "planned");
    floor.wait(1min);
    EXPECT_EQ(floor.state("later"), "released");
}

TEST(Releases, AListenerGetsOnePlanForEachMaterialOrElseItsReleaseAheadByTheClock) {
    ShopSettings settings = plain_settings();
    settings.machines[0].feedback = false;
    Floor floor{settings};
    floor.submit(bars_of("A", "steel", 100));
    EXPECT_EQ(floor.released(), 100);
    floor.settings.machines[0].release_ahead = 1h;
    floor.shop->reconfigure(floor.settings, floor.now);
    floor.wait(3h);
    floor.submit(bars_of("B", "brass", 100));
    EXPECT_EQ(floor.line("B").cut, 4 * 39);
    floor.restart();
    floor.wait(59min);
    EXPECT_EQ(floor.line("B").cut, 4 * 39);
    floor.wait(1min);
    EXPECT_EQ(floor.line("B").cut, 4 * 79);
}

TEST(Releases, ALineThatHasItsLeastCompletesWhenNoMoreCanBePlanned) {
    Floor floor;
    floor.set_stock("oak", "board", 4000, 19);
    Order order = order_of("A", "oak", {{3000, 20}});
    order.shortfall_millionths = 50'000;
    floor.submit(order);
    EXPECT_EQ(floor.state("A"), "released");
    floor.finish();
    EXPECT_EQ(floor.state("A"), "completed");
    EXPECT_EQ(floor.line("A").cut, 19);
}

TEST(Releases, AScheduleMadeForOtherLimitsIsNotReleased) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 300}}));
    floor.settings.machines[0].limits.kerf = mm(4);
    floor.shop->reconfigure(floor.settings, floor.now);
    floor.shop->report({"saw", 1, 1, floor.job().repeat}, floor.now);
    EXPECT_EQ(floor.job().state, JobState::idle);
    floor.draft();
    EXPECT_EQ(floor.job().counts, std::vector<Count>{2});
}

}  // namespace cutplan::test
