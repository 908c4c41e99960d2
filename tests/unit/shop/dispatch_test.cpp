#include <gtest/gtest.h>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {
namespace {

ShopSettings with_second_machine(Length kerf) {
    ShopSettings settings = plain_settings();
    settings.machines.push_back({"other", {"st*"}, {.kerf = kerf}});
    return settings;
}

}  // namespace

TEST(Pooling, OrdersShareStockWhileTheMachineIsBusyAndTheNextPlanIsReadyAtOnce) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{6000, 1}}));
    floor.submit(order_of("A", "steel", {{4000, 2}}));
    floor.submit(order_of("B", "steel", {{2000, 2}}, 1));
    EXPECT_EQ(floor.shop->queue("saw").drafts.at(0).orders, (std::vector<std::string>{"B", "A"}));
    floor.shop->report({"saw", 1, 1, 1}, floor.now);
    EXPECT_EQ(floor.job().plan_id, 2);
    EXPECT_EQ(floor.shop->latest_plan("saw")->plan->summary.stock_used, 2);
    EXPECT_TRUE(floor.shop->queue("saw").drafts.empty());
}

TEST(Pooling, TheUrgentOrderGetsTheFirstPiecesOfASharedLength) {
    Floor floor;
    floor.command(Action::hold);
    floor.submit(order_of("calm", "steel", {{2000, 3}}));
    floor.submit(order_of("urgent", "steel", {{2000, 3}}, 1));
    floor.command(Action::resume);
    floor.report(1, 1, 1);
    EXPECT_EQ(floor.state("urgent"), "completed");
    EXPECT_EQ(floor.state("calm"), "released");
}

TEST(Urgency, IsPriorityThenDueDateThenAge) {
    Floor floor;
    const std::vector<std::pair<std::string, int>> due_days{
        {"old", 0}, {"new", 0}, {"late", 9}, {"soon", 2}, {"top", 0}};
    for (const auto& [name, days] : due_days) {
        floor.shop->set_stock({name, name, {{"bar", mm(1000), 1}}}, floor.now);
        Order order = order_of(name, name, {{1000, 1}}, name == "top" ? 1 : 0);
        order.due_at = days > 0 ? std::optional{floor.now + std::chrono::days{days}} : std::nullopt;
        floor.shop->submit(order, floor.now);
    }
    floor.draft();
    for (const char* expected : {"top", "soon", "late", "old", "new"}) {
        EXPECT_EQ(floor.job().material, expected);
        floor.finish();
    }
}

TEST(Urgency, AnOldOrderGetsItsTurnInAStreamOfUrgentOnes) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{2000, 3}}));
    floor.submit(order_of("old", "brass", {{2000, 3}}));
    int order = 0;
    for (; order < 20 && floor.state("old") == "planned"; ++order) {
        floor.submit(order_of(std::to_string(order), "steel", {{2000, 3}}, 9));
        floor.finish();
    }
    EXPECT_EQ(order, 10);
}

TEST(Urgency, AnOldOrderGetsItsTurnInAStreamThatNeedsNoChangeover) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{2000, 3}}));
    floor.submit(order_of("old", "brass", {{2000, 3}}));
    for (int order = 0; order < 5; ++order) {
        floor.submit(order_of(std::to_string(order), "steel", {{2000, 3}}));
        floor.finish();
    }
    EXPECT_NE(floor.state("old"), "planned");
}

TEST(Urgency, OneLongUrgentOrderIsNoStream) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{2000, 3}}));
    floor.submit(order_of("old", "brass", {{2000, 3}}));
    floor.submit(order_of("urgent", "steel", {{2000, 1800}}, 1));
    while (floor.state("urgent") != "completed") {
        ASSERT_EQ(floor.state("old"), "planned");
        floor.finish();
    }
}

TEST(Streams, OrdersThatArriveDuringEveryDraftingDoNotStarveTheMachine) {
    Floor floor;
    floor.shop->submit(order_of("0", "steel", {{2000, 3}}), floor.now);
    const DraftTask task = floor.shop->next_draft_task(floor.now).value();
    floor.shop->submit(order_of("1", "steel", {{1000, 3}}), floor.now);
    floor.shop->take_drafts(floor.solve(task), floor.now);
    EXPECT_EQ(floor.state("0"), "released");
}

TEST(Streams, EverMoreUrgentOrdersMakeTheMachineWaitForOneDraftingOnly) {
    Floor floor;
    floor.shop->submit(order_of("0", "steel", {{2000, 3}}), floor.now);
    for (int round = 1; round <= 2; ++round) {
        const DraftTask task = floor.shop->next_draft_task(floor.now).value();
        floor.shop->submit(order_of(std::to_string(round), "steel", {{1000, 3}}, round), floor.now);
        floor.shop->take_drafts(floor.solve(task), floor.now);
    }
    EXPECT_EQ(floor.state("1"), "released");
}

TEST(Streams, AMachineWaitsForTheScheduleThatHasAMoreUrgentOrderUnlessThatIsCancelled) {
    Floor floor;
    floor.submit(order_of("calm", "steel", {{2000, 300}}));
    floor.shop->submit(order_of("urgent", "brass", {{2000, 3}}, 1), floor.now);
    floor.shop->report({"saw", 1, 1, floor.job().repeat}, floor.now);
    EXPECT_EQ(floor.job().state, JobState::idle);
    floor.cancel("urgent");
    EXPECT_EQ(floor.job().material, "steel");
}

TEST(Streams, AMoreUrgentOrderEndsTheRunningSearch) {
    Floor floor;
    floor.shop->submit(order_of("A", "steel", {{2000, 3}}), floor.now);
    const DraftTask task = floor.shop->next_draft_task(floor.now).value();
    floor.shop->submit(order_of("B", "steel", {{2000, 3}}), floor.now);
    EXPECT_FALSE(*task.stop);
    floor.shop->submit(order_of("C", "steel", {{2000, 3}}, 1), floor.now);
    EXPECT_TRUE(*task.stop);
}

TEST(Streams, CancellationsThatSpoilEveryDraftDoNotStarveTheMachine) {
    Floor floor;
    for (int order = 0; order < 40; ++order) {
        floor.shop->submit(order_of(std::to_string(order), "steel", {{2000, 1}}), floor.now);
    }
    for (int round = 1; round <= 3; ++round) {
        const DraftTask task = floor.shop->next_draft_task(floor.now).value();
        floor.shop->cancel({std::to_string(40 - round)}, floor.now);
        floor.shop->take_drafts(floor.solve(task), floor.now);
    }
    EXPECT_EQ(floor.state("0"), "released");
}

TEST(Streams, AScheduleThatReleasesOvertakeIsUsedWithoutWhatTheyTook) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{6000, 1}}));
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.shop->submit(order_of("B", "steel", {{2000, 3}}), floor.now);
    const DraftResult result = floor.solve(floor.shop->next_draft_task(floor.now).value());
    floor.shop->report({"saw", 1, 1, 1}, floor.now);
    floor.shop->take_drafts(result, floor.now);
    EXPECT_EQ(floor.shop->queue("saw").drafts.at(0).orders, std::vector<std::string>{"B"});
    floor.shop->report({"saw", 2, 1, 1}, floor.now);
    EXPECT_EQ(floor.line("A").released, 3);
    EXPECT_EQ(floor.line("B").released, 3);
}

TEST(Machines, AMachineThatComesFreeTakesOverWorkQueuedForAnother) {
    for (const Count kerf : {0, 4}) {
        ShopSettings settings = with_second_machine(mm(kerf));
        settings.machines[1].times.load = std::chrono::minutes{20};
        Floor floor{settings};
        for (const char* id : {"A", "B", "C"}) {
            floor.submit(order_of(id, "steel", {{1900, 3}}));
        }
        EXPECT_EQ(floor.shop->queue("saw").drafts.size(), 1U);
        floor.finish("other");
        EXPECT_EQ(floor.job("other").plan_id, 3);
        EXPECT_EQ(floor.shop->latest_plan("other")->plan->machine.kerf, mm(kerf));
        EXPECT_TRUE(floor.shop->queue("saw").drafts.empty());
    }
}

TEST(Machines, AHeldMachineGetsOnlyWhatNoOtherCanCutAndThatHasNoReadyTime) {
    Floor floor{with_second_machine(mm(0))};
    floor.command(Action::hold);
    floor.submit(order_of("A", "steel", {{2000, 900}}));
    floor.submit(order_of("B", "brass", {{2000, 3}}));
    const Queue queue = floor.shop->queue("saw");
    ASSERT_EQ(queue.drafts.size(), 1U);
    EXPECT_EQ(queue.drafts[0].material, "brass");
    EXPECT_TRUE(floor.status("A").ready_at);
    EXPECT_FALSE(floor.status("B").ready_at);
    floor.command(Action::resume);
    EXPECT_TRUE(floor.status("B").ready_at);
    floor.command(Action::hold, {}, "other");
    EXPECT_FALSE(floor.status("A").ready_at);
}

TEST(Machines, AnOrderThatNamesAMachineWaitsForIt) {
    Floor floor{with_second_machine(mm(0))};
    floor.submit(order_of("first", "brass", {{2000, 3}}));
    Order order = order_of("A", "steel", {{2000, 3}});
    order.machine = "saw";
    floor.submit(order);
    EXPECT_EQ(floor.job("other").state, JobState::idle);
    floor.finish();
    EXPECT_EQ(floor.state("A"), "released");
}

TEST(Machines, WhatOneMachinesLimitsForbidGoesToTheNext) {
    ShopSettings settings = with_second_machine(mm(0));
    settings.machines[0].limits.max_waste = mm(10);
    Floor floor{settings};
    floor.submit(order_of("A", "steel", {{3000, 2}, {3500, 1}}));
    EXPECT_EQ(floor.job("saw").lengths, std::vector<Length>{mm(3000)});
    EXPECT_EQ(floor.job("other").lengths, std::vector<Length>{mm(3500)});
}

TEST(Machines, ALineIsBlockedOnceEveryMachineHasTriedIt) {
    ShopSettings settings = with_second_machine(mm(0));
    for (MachineSettings& machine : settings.machines) {
        machine.limits.max_waste = mm(10);
    }
    Floor floor{settings};
    floor.submit(order_of("A", "steel", {{3500, 1}}));
    floor.submit(order_of("B", "steel", {{3500, 1}}));
    EXPECT_EQ(floor.reason("B"), "machine_limits");
}

TEST(Machines, RemovingAMachineGivesEveryStrandedOrderAReason) {
    Floor floor{with_second_machine(mm(0))};
    floor.submit(order_of("running", "steel", {{2000, 3}}));
    floor.submit(order_of("waiting", "brass", {{2000, 3}}));
    const ShopSettings whole = floor.settings;
    floor.settings.machines.erase(floor.settings.machines.begin());
    floor.restart();
    floor.draft();
    EXPECT_EQ(floor.reason("running"), "no_machine");
    EXPECT_EQ(floor.reason("waiting"), "no_machine");
    floor.command(Action::abort, 1);
    EXPECT_EQ(floor.state("running"), "released");
    EXPECT_EQ(floor.job("other").plan_id, 2);
    floor.settings = whole;
    floor.restart();
    floor.draft();
    EXPECT_EQ(floor.state("waiting"), "planned");
}

TEST(Machines, AListenerGetsEveryPlanInOrderAcrossARestartAndEachCountsAsCut) {
    ShopSettings settings = plain_settings();
    settings.machines[0].feedback = false;
    Floor floor{settings};
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.submit(order_of("B", "brass", {{2000, 3}}));
    EXPECT_EQ(floor.state("B"), "completed");
    EXPECT_EQ(floor.job().state, JobState::idle);
    for (const PlanId id : {1, 2}) {
        floor.restart();
        ASSERT_EQ(floor.shop->next_outgoing("saw")->id, id);
        floor.shop->confirm_published(id);
    }
    EXPECT_EQ(floor.shop->next_outgoing("saw"), nullptr);
}

TEST(Machines, APatternNeverHasMoreLengthsThanAJobCanCarry) {
    Floor floor;
    std::vector<std::pair<Count, Count>> lines;
    for (Count length = 1; length <= 100; ++length) {
        lines.emplace_back(length, 1);
    }
    floor.submit(order_of("A", "steel", lines));
    EXPECT_EQ(floor.job().of, 2);
    EXPECT_LE(std::ssize(floor.job().lengths), max_job_lengths);
}

TEST(Planning, APlainScheduleStandsInForASearchThatThrows) {
    Floor floor;
    floor.scheduler = [](const Book& book, const ScheduleOptions& options) {
        return options.plain ? real_scheduler(book, options) : throw std::bad_alloc{};
    };
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    EXPECT_EQ(floor.state("A"), "released");
}

TEST(Planning, AMaterialThatCannotBeScheduledAtAllHoldsUpNoOther) {
    Floor floor;
    floor.scheduler = [](const Book& book, const ScheduleOptions& options) {
        return book.orders.at(0).open.at(0).quantity == 0 ? real_scheduler(book, options) : throw std::bad_alloc{};
    };
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.submit(order_of("B", "brass", {{2000, 3}}));
    EXPECT_EQ(floor.reason("A"), "machine_limits");
    EXPECT_EQ(floor.state("B"), "released");
}

TEST(Planning, AfterThreeStartsThatEndInTheSearchItIsLeftOutForAnHour) {
    Floor floor;
    floor.shop->submit(order_of("A", "steel", {{2000, 900}}), floor.now);
    for (int start = 0; start < 3; ++start) {
        floor.restart();
        EXPECT_FALSE(floor.shop->next_draft_task(floor.now).value().plain);
    }
    floor.restart();
    int searches = 0;
    floor.scheduler = [&](const Book& book, const ScheduleOptions& options) {
        searches += options.plain ? 0 : 1;
        return real_scheduler(book, options);
    };
    floor.draft();
    EXPECT_EQ(floor.state("A"), "released");
    EXPECT_EQ(searches, 0);
    floor.now += std::chrono::hours{1};
    floor.finish();
    EXPECT_GT(searches, 0);
    floor.restart();
    EXPECT_FALSE(floor.shop->next_draft_task(floor.now).value().plain);
}

}  // namespace cutplan::test
