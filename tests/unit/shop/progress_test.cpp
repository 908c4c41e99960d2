#include <gtest/gtest.h>

#include <algorithm>

#include "tests/unit/shop/outcomes.hpp"

namespace cutplan::test {
namespace {

std::ptrdiff_t count_events(const Floor& floor, const std::string& kind) {
    const std::vector<Event> events = floor.shop->take_updates().events;
    return std::count_if(events.begin(), events.end(), [&](const Event& event) { return event.kind == kind; });
}

}  // namespace

TEST(Progress, CountsMergeByMaximumAndPatternsMayComeInAnyOrder) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{6000, 3}, {5000, 3}}));
    floor.report(1, 2, 3);
    floor.report(1, 1, 2);
    floor.shop->take_updates();
    EXPECT_FALSE(floor.report(1, 1, 1));
    EXPECT_TRUE(floor.shop->take_updates().jobs.empty());
    EXPECT_EQ(std::pair(floor.job().seq, floor.job().done), std::pair(Count{1}, Count{2}));
    floor.report(1, 1, 3);
    EXPECT_EQ(floor.shop->latest_plan("saw")->state, PlanState::completed);
}

TEST(Progress, AnImpossibleReportIsRejectedLoggedOnceAndChangesNothing) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 6}}));
    for (int round = 0; round < 2; ++round) {
        EXPECT_EQ(outcome(floor.report(7, 1, 1).value()), "unknown_plan");
        EXPECT_EQ(outcome(floor.report(1, 2, 1).value()), "unknown_pattern");
        EXPECT_EQ(outcome(floor.report(1, 1, 3).value()), "out_of_range");
        EXPECT_EQ(outcome(floor.report(1, 1, 1, {{mm(2000), 7}}).value()), "out_of_range");
        EXPECT_EQ(outcome(floor.report(1, 1, 1, {}, "other").value()), "wrong_machine");
    }
    EXPECT_EQ(count_events(floor, "rejected"), 5);
    EXPECT_EQ(floor.line("A"), (LineStatus{"1", 6, 6, 0}));
}

TEST(Progress, ScrapIsMadeAgainOnceHoweverOftenItIsReported) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 6}}));
    for (const Count done : {1, 1, 2, 2}) {
        floor.report(1, 1, done, {{Length::from_nm(1'999'999'900), 1}});
    }
    EXPECT_EQ(floor.job().counts, std::vector<Count>{1});
    floor.finish();
    floor.report(1, 1, 2, {{mm(2000), 1}});
    EXPECT_EQ(floor.status("A"), (OrderStatus{"A", 1, OrderState::completed, {}, {{"1", 6, 6, 6}}, {1, 2}}));
}

TEST(Progress, ScrapFoundAfterCompletionReopensTheOrder) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.finish();
    floor.submit(order_of("B", "brass", {{2000, 3}}));
    floor.report(1, 1, 1, {{mm(2000), 2}});
    EXPECT_EQ(floor.line("A"), (LineStatus{"1", 3, 1, 1}));
    floor.finish();
    EXPECT_EQ(floor.job().counts, std::vector<Count>{2});
}

TEST(Progress, ScrapFallsOnSurplusFirstThenOnTheLastLine) {
    const Cut cut{mm(100), 4, {{"a", "A", "", 5, 1}, {"b", "B", "", 3, 0}}};
    EXPECT_EQ(book_cut(cut, 2, 1, false), (std::vector<Booking>{{4, 4, 1}, {3, 3, 0}}));
    EXPECT_EQ(book_cut(cut, 2, 3, false), (std::vector<Booking>{{4, 4, 1}, {1, 1, 2}}));
    EXPECT_EQ(book_cut(cut, 1, 2, false), (std::vector<Booking>{{4, 2, 1}, {2, 0, 1}}));
    EXPECT_EQ(book_cut(cut, 1, 2, true), (std::vector<Booking>{{2, 2, 1}, {0, 0, 1}}));
}

TEST(Commands, AbortFreesTheUncutRestAndHoldsTheMachineUntilResume) {
    Floor floor;
    floor.set_stock("oak", "board", 4000, 5);
    floor.submit(order_of("A", "oak", {{2000, 8}}));
    floor.report(1, 1, 1);
    floor.command(Action::abort, 1);
    EXPECT_EQ(floor.job(), (Job{.state = JobState::held, .closed = 1}));
    EXPECT_EQ(floor.line("A"), (LineStatus{"1", 8, 2, 2}));
    EXPECT_EQ(level_of(floor.stock("oak", "board")), "4 x 4000");
    floor.command(Action::resume);
    EXPECT_EQ(floor.job().repeat, 3);
}

TEST(Commands, LateProgressLowersOpenDemandFirstAndTheExcessIsLoggedAsSurplus) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{3000, 8}}));
    floor.command(Action::abort, 1);
    floor.report(1, 1, 1);
    EXPECT_EQ(count_events(floor, "surplus"), 0);
    floor.command(Action::resume);
    EXPECT_EQ(floor.job().repeat, 3);
    floor.report(1, 1, 2);
    EXPECT_EQ(count_events(floor, "surplus"), 1);
    EXPECT_EQ(floor.line("A"), (LineStatus{"1", 8, 10, 4}));
}

TEST(Commands, ScrapReportedAheadOfItsBarOutlastsAnAbortAndARestart) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{3000, 8}}));
    floor.report(1, 1, 0, {{mm(3000), 1}});
    floor.command(Action::abort, 1);
    floor.restart();
    floor.report(1, 1, 1);
    EXPECT_EQ(floor.line("A"), (LineStatus{"1", 8, 1, 1}));
}

TEST(Commands, AHeldMachineKeepsItsPlanAndStillBooksProgress) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{3000, 8}}));
    floor.command(Action::hold);
    floor.report(1, 1, 1);
    floor.restart();
    EXPECT_EQ(floor.job().state, JobState::held);
    floor.command(Action::resume);
    EXPECT_EQ(std::pair(floor.job().plan_id, floor.job().done), std::pair(PlanId{1}, Count{1}));
}

TEST(Commands, ARepeatedRequestOrOneForAnEndedPlanChangesNothing) {
    Floor floor;
    const Command hold{"saw", "once", Action::hold};
    floor.shop->command(hold, floor.now);
    floor.command(Action::resume);
    EXPECT_EQ(outcome(floor.shop->command(hold, floor.now)), "duplicate");
    floor.submit(order_of("A", "steel", {{3000, 2}}));
    floor.finish();
    EXPECT_EQ(floor.command(Action::abort, 1).warnings.at(0).code, "already_ended");
    EXPECT_EQ(floor.job().state, JobState::idle);
    EXPECT_EQ(floor.state("A"), "completed");
}

TEST(Commands, ACommandThatNamesNothingKnownIsRejected) {
    Floor floor;
    EXPECT_EQ(outcome(floor.command(Action::hold, {}, "nobody")), "unknown_machine");
    EXPECT_EQ(outcome(floor.command(Action::abort)), "missing");
    EXPECT_EQ(outcome(floor.command(Action::complete, 4)), "unknown_plan");
}

}  // namespace cutplan::test
