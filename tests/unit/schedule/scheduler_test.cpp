#include <gtest/gtest.h>

#include "core/model/check_schedule.hpp"
#include "tests/unit/schedule/books.hpp"

namespace cutplan::test {
namespace {

TEST(Scheduler, OneOrderIsSharedAmongEqualSawsAtTheSameStock) {
    Book alone = shop_with(1);
    add(alone, order_of("big", "steel", {{1250, 1000}, {830, 700}, {2100, 500}}));
    Book shared = shop_with(3);
    shared.orders = alone.orders;
    const Schedule one = scheduled(alone, 1);
    const Schedule three = scheduled(shared, 1);
    EXPECT_EQ(three.summary.stock_used, one.summary.stock_used);
    EXPECT_LE((three.summary.end - monday_at_six) * 3, (one.summary.end - monday_at_six) * 102 / 100);
}

TEST(Scheduler, LaterPiecesFillEarlierRestsWithoutDelayingThem) {
    Book book = shop_with(1);
    add(book, order_of("soon", "steel", {{3500, 10}}, 12min));
    add(book, order_of("later", "steel", {{2400, 10}, {2950, 200}}, 48h));
    const Schedule schedule = scheduled(book);
    EXPECT_EQ(schedule.summary.stock_used, 110);
    EXPECT_EQ(schedule.summary.late_orders, 0);
}

TEST(Scheduler, ThousandsOfLinesFindTheirPartners) {
    std::vector<std::pair<std::int64_t, Count>> lines;
    for (std::int64_t line = 0; line < 4000; ++line) {
        lines.emplace_back((line < 2000 ? 3480 : 2380) + line % 41, 1);
    }
    Book book = shop_with(1);
    add(book, order_of("long", "steel", lines));
    EXPECT_EQ(scheduled(book, 0).summary.stock_used, 2000);
}

TEST(Scheduler, AMarginIsWorthAChangeoverOnlyWhereItIsAskedFor) {
    Book book = shop_with(1);
    add(book, order_of("today", "steel", {{2900, 2}}, 10h));
    add(book, order_of("tomorrow", "alu", {{2900, 2}}, 34h));
    add(book, order_of("march", "steel", {{2900, 1200}}, 60 * 24h));
    EXPECT_EQ(scheduled(book, 1).summary.changeovers, 2);
    EXPECT_LT(scheduled(book, 1, {.keep_margin = true}).orders[1].ready_at, monday_at_six + 10min);
}

TEST(Scheduler, ShortStockGoesToTheMostUrgentAlsoAfterItWasPromised) {
    Book book = shop_with(1);
    book.stock["steel"] = {bar(6000, 5)};
    add(book, order_of("old", "steel", {{2990, 10}}));
    const Schedule before = scheduled(book);
    add(book, order_of("urgent", "steel", {{4000, 3}}, 5h));
    const Schedule after = scheduled(book, 0.3, {.start = &before});
    ASSERT_EQ(after.unplanned.size(), 1U);
    EXPECT_EQ(after.unplanned[0].order, "old");
    EXPECT_EQ(after.unplanned[0].quantity, 6);
    EXPECT_EQ(after.unplanned[0].reason, Reason::out_of_stock);
    EXPECT_EQ(after.orders[0].delay, Delay::stock);
    EXPECT_EQ(after.orders[0].ready_at, std::nullopt);
}

TEST(Scheduler, EveryLineGetsItsLeastBeforeAnyGetsMore) {
    Book book = shop_with(1);
    book.stock["steel"] = {bar(6000, 18)};
    for (const char* id : {"first", "second"}) {
        Order order = order_of(id, "steel", {{5000, 10}});
        order.shortfall_millionths = 100'000;
        add(book, order);
    }
    const Schedule schedule = scheduled(book);
    EXPECT_EQ(schedule.summary.stock_used, 18);
    EXPECT_TRUE(schedule.unplanned.empty());
}

TEST(Scheduler, AHeldMachineGetsOnlyWhatNoOtherCanCut) {
    Book book = shop_with(2);
    book.machines[0].materials = {"steel"};
    book.machines[1].held = true;
    add(book, order_of("steel", "steel", {{2900, 200}}, 1h));
    add(book, order_of("alu", "alu", {{2900, 2}}, 1h));
    const Schedule schedule = scheduled(book);
    ASSERT_EQ(schedule.machines[1].runs.size(), 1U);
    EXPECT_EQ(schedule.machines[1].runs[0].material, "alu");
    EXPECT_EQ(schedule.orders[0].delay, Delay::held_machine);
    EXPECT_EQ(schedule.orders[1].delay, Delay::held_machine);
    EXPECT_EQ(schedule.orders[1].ready_at, std::nullopt);
}

TEST(Scheduler, OtherWorkFillsTheWaitForNotBefore) {
    Book book = shop_with(1);
    Order waits = order_of("waits", "steel", {{2900, 2}}, 1h);
    waits.not_before = monday_at_six + 2h;
    waits.priority = 1;
    add(book, waits);
    add(book, order_of("free", "alu", {{2900, 20}}));
    const Schedule schedule = scheduled(book);
    EXPECT_EQ(schedule.orders[0].ready_at, monday_at_six + 2h + 150s);
    EXPECT_EQ(schedule.orders[0].delay, Delay::not_before);
    EXPECT_EQ(schedule.orders[1].ready_at, monday_at_six + 690s);
}

TEST(Scheduler, AWaitingMachineGetsWorkEvenIfItIsSlowAndItsBladeIsWide) {
    Book book = shop_with(2);
    book.machines[1].times.load = 5h;
    book.machines[1].limits.kerf = mm(300);
    add(book, order_of("o", "steel", {{2900, 20}}));
    EXPECT_TRUE(scheduled(book).machines[1].runs.empty());
    book.machines[1].waiting = true;
    EXPECT_FALSE(scheduled(book).machines[1].runs.empty());
}

TEST(Scheduler, ARunThatWasBegunGoesOnUntilMinRepeatBeforeARushOrder) {
    Book book = shop_with(1);
    book.machines[0].limits.min_repeat = 5;
    add(book, order_of("begun", "steel", {{2900, 40}}));
    const Schedule before = scheduled(book);
    book.machines[0].loaded = {"steel", key_of(before.machines[0].runs[0].pattern), 2};
    Order rush = order_of("rush", "alu", {{2900, 10}}, 1min);
    add(book, rush);
    const std::vector<ScheduledRun> runs = scheduled(book, 2, {.start = &before}).machines[0].runs;
    EXPECT_EQ(runs[0].material, "steel");
    EXPECT_GE(runs[0].pattern.repeat, 3);
}

TEST(Scheduler, BegunStacksAreFinishedFirstEvenWithNoStart) {
    Book book = shop_with(1);
    book.machines[0].limits = {.max_open_stacks = 2};
    book.machines[0].loaded = {"steel", PatternKey{"bar", {{mm(930), 3}, {mm(3120), 1}}}, 2, {mm(930), mm(3120)}};
    add(book, order_of("a", "steel", {{2310, 9}, {1840, 14}, {1270, 17}, {930, 15}, {660, 12}, {3120, 5}}));
    const Schedule schedule = scheduled(book, 0.02);
    std::map<Length, Count> begun{{mm(930), 15}, {mm(3120), 5}};
    for (const ScheduledRun& run : schedule.machines[0].runs) {
        std::map<Length, Count> open = key_of(run.pattern).pieces;
        open.insert(begun.begin(), begun.end());
        EXPECT_LE(open.size(), 2U);
        for (const Cut& cut : run.pattern.cuts) {
            begun[cut.length] -= cut.count * run.pattern.repeat;
        }
        std::erase_if(begun, [](const auto& stack) { return stack.second <= 0; });
    }
}

TEST(Scheduler, LongRunsOnUnlikeSawsTakeTheLeastStock) {
    Book book = shop_with(2);
    book.machines[1].materials = {"steel"};
    book.machines[1].times.cut = 30s;
    add(book, order_of("soon", "steel", {{2990, 40}}, 1h));
    add(book, order_of("racks", "steel", {{1320, 210}, {2015, 105}}, 20h));
    const Schedule schedule = scheduled(book);
    EXPECT_EQ(schedule.summary.stock_used, 20 + 63 + 21);
    EXPECT_EQ(schedule.summary.late_orders, 0);
}

TEST(Scheduler, CountedStockGoesBeforeStandardStockOfTheSameCost) {
    Book book = shop_with(1);
    book.stock["steel"].push_back(bar(6000, 3, "rack"));
    add(book, order_of("o", "steel", {{2900, 20}}));
    Count from_rack = 0;
    const Schedule schedule = scheduled(book, 1);
    for (const ScheduledRun& run : schedule.machines[0].runs) {
        from_rack += run.pattern.stock == "rack" ? run.pattern.repeat : 0;
    }
    EXPECT_EQ(from_rack, 3);
}

TEST(Scheduler, TheLargestQuantitiesAndTimesEndAtTheEndOfTime) {
    Book book = shop_with(1);
    book.machines[0].times.load = max_machine_time;
    book.machines[0].calendar = Calendar{{parse_shift("Mon 06:00-06:01")}, {}, {}};
    add(book, order_of("o", "steel", {{5000, 1'000'000'000}, {4000, 1'000'000'000}}, 1h));
    EXPECT_EQ(scheduled(book).orders[0].ready_at, end_of_time);
}

TEST(CheckSchedule, NamesEachWayInWhichAScheduleIsWrong) {
    Book book = shop_with(1);
    add(book, order_of("o", "steel", {{1250, 40}, {5000, 2}}, 5min));
    const Schedule good = scheduled(book);
    const auto flaw = [&](const auto& spoil) {
        Book own_book = book;
        Schedule own = good;
        spoil(own_book, own);
        return check_schedule(own_book, own).value_or("sound");
    };
    using testing::IsSubstring;
    EXPECT_EQ(flaw([](Book&, Schedule&) {}), "sound");
    EXPECT_PRED_FORMAT2(IsSubstring, "wrong end", flaw([](Book& b, Schedule&) { b.machines[0].times.cut += 1ms; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "does not fit",
                        flaw([](Book& b, Schedule&) { b.machines[0].limits.trim_end = mm(1001); }));
    EXPECT_PRED_FORMAT2(IsSubstring, "more stock", flaw([](Book& b, Schedule&) { b.stock["steel"][0].quantity = 11; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "min_repeat",
                        flaw([](Book& b, Schedule&) { b.machines[0].limits.min_repeat = 3; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "max_pieces",
                        flaw([](Book& b, Schedule&) { b.machines[0].limits.max_pieces = 3; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "max_open_stacks",
                        flaw([](Book& b, Schedule&) { b.machines[0].limits.max_open_stacks = 0; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "that material",
                        flaw([](Book& b, Schedule&) { b.machines[0].materials = {"alu"}; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "is free", flaw([](Book& b, Schedule&) { b.machines[0].free_at = b.now + 1s; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "more pieces", flaw([](Book& b, Schedule&) {
                            b.orders[0].open[0] = {39, 39, 39};
                        }));
    EXPECT_PRED_FORMAT2(IsSubstring, "misreported", flaw([](Book& b, Schedule&) {
                            b.orders[0].open[0] = {41, 41, 41};
                        }));
    EXPECT_PRED_FORMAT2(IsSubstring, "ready_at", flaw([](Book&, Schedule& s) { *s.orders[0].ready_at -= 1ms; }));
    EXPECT_PRED_FORMAT2(IsSubstring, "lateness", flaw([](Book&, Schedule& s) { s.summary.late_cost = {}; }));
}

}  // namespace
}  // namespace cutplan::test
