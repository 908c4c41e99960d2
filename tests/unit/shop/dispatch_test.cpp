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
    for (int order = 0; order < 5; ++order) {
        floor.submit(order_of(std::to_string(order), "steel", {{2000, 3}}, 9));
        floor.finish();
    }
    EXPECT_EQ(floor.state("old"), "released");
}

TEST(Urgency, AFullDraftKeepsRoomForTheOldestOrderOfItsMaterial) {
    ShopSettings settings = plain_settings();
    settings.draft_lines = 5;
    Floor floor{settings};
    for (int order = 0; order < 20; ++order) {
        floor.shop->submit(order_of(std::to_string(order), "steel", {{2000, 3}}, order), floor.now);
    }
    floor.command(Action::hold);
    EXPECT_EQ(floor.shop->queue("saw").drafts.at(0).orders, (std::vector<std::string>{"19", "18", "17", "16", "0"}));
}

TEST(Streams, OrdersThatArriveDuringEveryDraftingDoNotStarveTheMachine) {
    Floor floor;
    floor.shop->submit(order_of("0", "steel", {{2000, 3}}), floor.now);
    const DraftTask task = floor.shop->next_draft_task().value();
    floor.shop->submit(order_of("1", "steel", {{1000, 3}}), floor.now);
    floor.shop->take_drafts(floor.solve(task), floor.now);
    EXPECT_EQ(floor.state("0"), "released");
}

TEST(Streams, EverMoreUrgentOrdersMakeTheMachineWaitForOneDraftingOnly) {
    Floor floor;
    floor.shop->submit(order_of("0", "steel", {{2000, 3}}), floor.now);
    for (int round = 1; round <= 2; ++round) {
        const DraftTask task = floor.shop->next_draft_task().value();
        floor.shop->submit(order_of(std::to_string(round), "steel", {{1000, 3}}, round), floor.now);
        floor.shop->take_drafts(floor.solve(task), floor.now);
    }
    EXPECT_EQ(floor.state("1"), "released");
}

TEST(Streams, AMachineStopsWaitingForAnUrgentOrderThatIsCancelled) {
    Floor floor;
    floor.shop->submit(order_of("calm", "steel", {{2000, 3}}), floor.now);
    floor.shop->submit(order_of("urgent", "brass", {{2000, 3}}, 1), floor.now);
    floor.shop->take_drafts(floor.solve(floor.shop->next_draft_task().value()), floor.now);
    EXPECT_EQ(floor.state("calm"), "planned");
    floor.cancel("urgent");
    EXPECT_EQ(floor.state("calm"), "released");
}

TEST(Streams, CancellationsThatSpoilEveryDraftDoNotStarveTheMachine) {
    Floor floor;
    for (int order = 0; order < 40; ++order) {
        floor.shop->submit(order_of(std::to_string(order), "steel", {{2000, 1}}), floor.now);
    }
    for (int round = 1; round <= 3; ++round) {
        const DraftTask task = floor.shop->next_draft_task().value();
        floor.shop->cancel({std::to_string(40 - round)}, floor.now);
        floor.shop->take_drafts(floor.solve(task), floor.now);
    }
    EXPECT_EQ(floor.state("0"), "released");
}

TEST(Streams, AReleaseStopsTheDraftingThatItOvertakes) {
    Floor floor;
    floor.submit(order_of("first", "steel", {{6000, 1}}));
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.shop->submit(order_of("B", "steel", {{2000, 3}}), floor.now);
    const DraftTask task = floor.shop->next_draft_task().value();
    const DraftResult result = floor.solve(task);
    floor.finish();
    EXPECT_TRUE(*task.stop);
    floor.shop->take_drafts(result, floor.now);
    floor.draft();
    EXPECT_EQ(floor.shop->queue("saw").drafts.at(0).orders, std::vector<std::string>{"B"});
}

TEST(Machines, AMachineThatComesFreeTakesOverWorkQueuedForAnother) {
    for (const Count kerf : {0, 4}) {
        Floor floor{with_second_machine(mm(kerf))};
        for (const char* id : {"A", "B", "C"}) {
            floor.submit(order_of(id, "steel", {{2000, 3}}));
        }
        EXPECT_EQ(floor.shop->queue("saw").drafts.size(), 1U);
        floor.finish("other");
        EXPECT_EQ(floor.job("other").plan_id, 3);
        EXPECT_EQ(floor.shop->latest_plan("other")->plan->machine.kerf, mm(kerf));
        EXPECT_TRUE(floor.shop->queue("saw").drafts.empty());
    }
}

TEST(Machines, AnOrderThatNamesAMachineWaitsForIt) {
    Floor floor{with_second_machine(mm(0))};
    floor.submit(order_of("first", "steel", {{2000, 3}}));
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

TEST(Machines, ALineIsBlockedOnceEveryMachineHasTriedItThoughADraftWasFullAtFirst) {
    ShopSettings settings = with_second_machine(mm(0));
    settings.draft_lines = 1;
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
    floor.submit(order_of("running", "steel", {{2000, 6}}));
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

TEST(Planning, FirstFitStandsInForAPlannerThatThrows) {
    Floor floor;
    floor.planner = [](const Problem&, const PlanOptions&) -> Plan { throw std::bad_alloc{}; };
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    EXPECT_EQ(floor.state("A"), "released");
}

TEST(Planning, AMaterialWhoseDraftingEndsTheProcessThreeTimesIsPlannedWithoutThePlanner) {
    Floor floor;
    floor.shop->submit(order_of("A", "steel", {{2000, 3}}), floor.now);
    for (int start = 0; start < 3; ++start) {
        floor.restart();
        EXPECT_FALSE(floor.shop->next_draft_task().value().first_fit_only);
    }
    floor.restart();
    int calls = 0;
    floor.planner = [&](const Problem& problem, const PlanOptions& options) {
        ++calls;
        return real_planner(problem, options);
    };
    floor.draft();
    EXPECT_EQ(floor.state("A"), "released");
    EXPECT_EQ(calls, 0);
    floor.submit(order_of("B", "steel", {{2000, 3}}));
    EXPECT_EQ(calls, 1);
}

}  // namespace cutplan::test
