#include <gtest/gtest.h>

#include <random>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

using namespace std::chrono_literals;

namespace {

/// Each bar takes 90 s, as does a changeover.
Order bars_due(std::string id, const std::string& material, Count bars, std::optional<Timestamp> due = {}) {
    Order order = order_of(std::move(id), material, {{1400, 4 * bars}});
    order.due_at = due;
    order.due = due ? time_text(*due) : "";
    return order;
}

Receipt quote_on(const Floor& floor, const Order& order) {
    const Quote quote{"q", order};
    return make_quote(floor.shop->quote_task(quote, floor.now), quote, floor.options, floor.scheduler);
}

}  // namespace

TEST(ReadyTimes, CoverReleasedAndScheduledWorkAndSayWhyAnOrderIsLate) {
    Floor floor;
    floor.submit(bars_due("A", "steel", 10, floor.now + 1h));
    floor.submit(bars_due("B", "brass", 100, floor.now + 2h));
    EXPECT_EQ(floor.status("A").ready_at, floor.now + 11 * 90s);
    EXPECT_FALSE(floor.status("A").late);
    EXPECT_EQ(floor.status("B").ready_at, floor.now + 112 * 90s);
    EXPECT_TRUE(floor.status("B").late);
    EXPECT_EQ(floor.status("B").late_reason, Delay::capacity);
}

TEST(ReadyTimes, SkipTheHoursOutsideTheShifts) {
    ShopSettings settings = plain_settings();
    settings.machines[0].calendar = Calendar{{parse_shift("Mon-Fri 06:00-09:00")}, {}, {}};
    Floor floor{settings};
    floor.submit(bars_due("A", "steel", 79));
    EXPECT_EQ(floor.status("A").ready_at, parse_time("2027-01-12T07:00:00Z"));
}

TEST(ReadyTimes, ArePublishedAgainOnlyWhenTheMoveMatters) {
    Floor floor;
    floor.submit(bars_due("near", "steel", 20, floor.now + 1h));
    floor.submit(bars_due("far", "brass", 600));
    const Timestamp near = floor.status("near").ready_at.value();
    floor.shop->take_updates();
    floor.cut_one(180s + 10min);
    EXPECT_EQ(floor.status("near").ready_at, near + 10min);
    EXPECT_EQ(floor.shop->take_updates().statuses, std::set<std::string>{"near"});
}

TEST(ReadyTimes, ABlockedOrderTurnsLateWhenItsDatePasses) {
    Floor floor;
    floor.submit(bars_due("A", "oak", 1, floor.now + 1h));
    floor.wait(1h);
    EXPECT_FALSE(floor.status("A").late);
    floor.wait(1ms);
    EXPECT_TRUE(floor.status("A").late);
    EXPECT_EQ(floor.status("A").late_reason, Delay::stock);
    EXPECT_FALSE(floor.shop->next_tick());
}

TEST(ReadyTimes, ReachEveryOrderOfALargeScheduleInSmallSteps) {
    Floor floor;
    floor.options.plan.effort = 0.002;
    for (int order = 0; order < 400; ++order) {
        floor.shop->submit(bars_due(std::to_string(order), "steel", 1), floor.now);
    }
    floor.shop->take_drafts(floor.solve(floor.shop->next_draft_task(floor.now).value()), floor.now);
    EXPECT_EQ(floor.state("399"), "accepted");
    floor.draft();
    EXPECT_EQ(floor.status("399").ready_at, floor.now + 401 * 90s);
}

TEST(Silence, IsAnEventMovesWorkToOthersAndMovesEstimatesWithTheClock) {
    ShopSettings settings = plain_settings();
    settings.machines.push_back({"other", {"steel"}});
    Floor floor{settings};
    floor.submit(bars_due("A", "steel", 300));
    floor.submit(bars_due("B", "brass", 1));
    floor.cut_one(180s);
    const Timestamp last_report = floor.now;
    const auto only_other_works = [&](int bars) {
        for (int bar = 0; bar < bars; ++bar) {
            floor.cut_one(90s, "other");
        }
    };
    only_other_works(4);
    EXPECT_TRUE(floor.shop->silences().empty());
    only_other_works(2);
    EXPECT_EQ(floor.shop->silences(), (std::map<std::string, Timestamp>{{"saw", last_report}}));
    EXPECT_EQ(floor.shop->queue("saw").drafts.size(), 1U);
    const Timestamp ready = floor.status("B").ready_at.value();
    only_other_works(40);
    EXPECT_GT(floor.status("B").ready_at.value(), ready + 40min);
    EXPECT_EQ(floor.take_events("machine_silent"), 1);
    floor.cut_one();
    EXPECT_TRUE(floor.shop->silences().empty());
    EXPECT_GT(floor.shop->queue("saw").drafts.size(), 1U);
}

TEST(Silence, AndTheLastReportOutliveARestart) {
    Floor floor;
    floor.submit(bars_due("A", "steel", 10));
    floor.cut_one(180s);
    const Timestamp last_report = floor.now;
    floor.now += 1h;
    floor.restart();
    floor.wait(1h);
    EXPECT_EQ(floor.shop->silences().at("saw"), last_report);
    floor.restart();
    EXPECT_EQ(floor.shop->silences().at("saw"), last_report);
    floor.wait(10h);
    EXPECT_GT(floor.status("A").ready_at, floor.now);
    EXPECT_EQ(floor.take_events("machine_silent"), 0);
}

TEST(Silence, DoesNotCountAHoldOrTheHoursOutsideTheShifts) {
    ShopSettings settings = plain_settings();
    settings.machines[0].calendar = Calendar{{parse_shift("06:00-08:05")}, {}, {}};
    Floor floor{settings};
    floor.submit(bars_due("A", "steel", 10));
    floor.wait(22h);
    floor.command(Action::hold);
    floor.wait(1h);
    floor.command(Action::resume);
    EXPECT_EQ(floor.take_events("machine_silent"), 0);
    floor.wait(15min);
    EXPECT_EQ(floor.take_events("machine_silent"), 1);
}

TEST(FittedTimes, ReplaceThoseLeftOutOnceThereAreEnoughReports) {
    for (const bool stated : {false, true}) {
        ShopSettings settings = plain_settings();
        settings.machines[0].stated = {stated, stated, stated, stated};
        Floor floor{settings};
        floor.submit(bars_due("A", "steel", 600));
        floor.cut_one(60s);
        for (int bar = 0; bar < 19; ++bar) {
            floor.cut_one(30s);
        }
        const Duration left = floor.status("A").ready_at.value() - floor.now;
        EXPECT_NEAR(static_cast<double>(left / 580s), stated ? 90 : 30, stated ? 4 : 1);
        EXPECT_EQ(floor.take_events("times_fitted"), stated ? 0 : 1);
    }
}

TEST(FittedTimes, OutliveARestartAndFollowANewPaceWithinADozenReports) {
    Floor floor;
    floor.submit(bars_due("A", "steel", 600));
    const auto seconds_a_bar = [&] {
        const Count bars_left = 600 - floor.line("A").cut / 4;
        return static_cast<double>((floor.status("A").ready_at.value() - floor.now) / (bars_left * 1s));
    };
    for (int bar = 0; bar < 60; ++bar) {
        floor.cut_one(10s);
    }
    floor.restart();
    floor.draft();
    EXPECT_NEAR(seconds_a_bar(), 10, 1);
    for (int bar = 0; bar < 13; ++bar) {
        floor.cut_one(40s);
    }
    EXPECT_NEAR(seconds_a_bar(), 40, 1);
    EXPECT_EQ(floor.store->timings("saw").size(), 12U);
}

TEST(FittedTimes, TellTheTimesApartThroughNoiseAndBreaks) {
    std::mt19937 random{1};
    std::vector<TimedWork> samples;
    for (Count sample = 0; sample < 200; ++sample) {
        TimedWork work{1, 2 + sample / 8 % 7, sample % 8 == 0 ? 1 : 0};
        work.taken = Duration{12s + 4s * work.pieces + 400s * work.changeovers} * (95 + random() % 11) / 100;
        work.taken += sample % 23 == 5 ? 30min : 0min;
        samples.push_back(work);
    }
    const MachineTimes times = fit_times({}, {}, samples);
    EXPECT_LT(std::chrono::abs(times.load - 12s), 1500ms);
    EXPECT_LT(std::chrono::abs(times.cut - 4s), 400ms);
    EXPECT_LT(std::chrono::abs(times.changeover - 400s), 20s);
    EXPECT_EQ(fit_times({.load = 20s}, {.load = true}, samples).load, 20s);
}

TEST(Quotes, SayWhenWhatItAddsAndWhomItMakesLateAndChangeNothing) {
    Floor floor;
    floor.submit(bars_due("tight", "steel", 200, floor.now + 6h));
    floor.submit(bars_due("easy", "steel", 10, floor.now + 60h));
    floor.shop->take_updates();
    Order rush = bars_due("rush", "brass", 100);
    rush.priority = 1;
    const Receipt receipt = quote_on(floor, rush);
    EXPECT_EQ(receipt.result, Result::quoted);
    EXPECT_EQ(receipt.ready_at, floor.now + 1h + 101 * 90s);
    EXPECT_EQ(receipt.stock_cost, Cost::whole(600'000));
    EXPECT_EQ(receipt.makes_late, std::vector<std::string>{"tight"});
    EXPECT_FALSE(floor.shop->order_status("rush"));
    EXPECT_FALSE(floor.shop->wants_drafting());
}

TEST(Quotes, PiecesThatFillRestsAddNoStockAndARevisionAddsOnlyItsDifference) {
    Floor floor;
    floor.submit(order_of("first", "brass", {{6000, 1}}));
    floor.submit(order_of("A", "steel", {{4000, 5}}));
    EXPECT_EQ(quote_on(floor, order_of("B", "steel", {{2000, 5}})).stock_cost, Cost{});
    EXPECT_EQ(quote_on(floor, revised(order_of("first", "brass", {{6000, 3}}), 2)).stock_cost, Cost::whole(12'000));
}

TEST(Quotes, ALineThatCannotBeCutIsAWarningAndLeavesNoReadyTime) {
    const Floor floor;
    const Receipt receipt = quote_on(floor, order_of("A", "steel", {{2000, 3}, {7000, 1}}));
    EXPECT_FALSE(receipt.ready_at);
    ASSERT_EQ(receipt.warnings.size(), 1U);
    EXPECT_EQ(receipt.warnings[0].code, "too_long");
    EXPECT_EQ(receipt.warnings[0].path, "lines[1]");
}

}  // namespace cutplan::test
