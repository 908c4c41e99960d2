#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/unit/shop/outcomes.hpp"

namespace cutplan::test {
namespace {

/// Plan 1 cuts 20 of the 30 boards, each into one piece for order A and a remnant of 1,500 mm.
struct TwentyBoards : testing::Test, Floor {
    TwentyBoards() : Floor{settings_with_rack()} {
        set_stock("oak", "board", 4000, 30);
        submit(order_of("A", "oak", {{2500, 20}}));
    }

    [[nodiscard]] std::string level(const std::string& id) const { return level_of(stock("oak", id)); }
    Receipt skip(Count done, std::string why) {
        return send(*this, {.action = Action::skip, .plan_id = 1, .seq = 1, .done = done, .reason = std::move(why)});
    }
    Receipt stop_at(std::vector<Count> done, Count corrections = 0) {
        return send(
            *this,
            {.action = Action::stopped, .plan_id = 1, .done_by_seq = std::move(done), .corrections = corrections});
    }
};

using Correction = TwentyBoards;
using Skip = TwentyBoards;
using Stopped = TwentyBoards;
using DoubtfulScrap = TwentyBoards;

}  // namespace

TEST_F(Correction, TakesBackTwentyTypedForTwoAndTheOldReportCannotUndoIt) {
    report(1, 1, 20);
    ASSERT_EQ(state("A"), "completed");
    command(Action::hold);
    EXPECT_EQ(warnings_of(correct(*this, 1, 2)), "");
    restart();
    const Receipt repeat = report(1, 1, 20).value();
    EXPECT_EQ(outcome(repeat), "corrected");
    EXPECT_THAT(repeat.errors.at(0).message, testing::HasSubstr("done 2"));
    EXPECT_EQ(state("A"), "in_progress");
    EXPECT_EQ(pieces_of(*this, "A"), "2/2");
    EXPECT_EQ(level("board"), "28 x 4000");
    EXPECT_EQ(level("R1-1"), "2 x 1500, remnant of board");
    command(Action::resume);
    EXPECT_EQ(std::pair(job().plan_id, job().repeat), std::pair(PlanId{2}, Count{18}));
}

TEST_F(Correction, OfARunningPlanReservesAgainAndTakesOnlyReportsThatKnowOfIt) {
    report(1, 1, 12);
    correct(*this, 1, 2);
    EXPECT_EQ(std::pair(job().done, job().corrections), std::pair(Count{2}, Count{1}));
    EXPECT_EQ(level("board"), "28 x 4000, 18 reserved");
    EXPECT_EQ(pieces_of(*this, "A"), "20/2");
    EXPECT_EQ(outcome(send(*this, Progress{.plan_id = 1, .seq = 1, .done = 3, .corrections = 1})), "accepted");
    correct(*this, 1, 1);
    for (const Count figure : {0, 1, 3}) {
        EXPECT_EQ(outcome(send(*this, Progress{.plan_id = 1, .seq = 1, .done = 3, .corrections = figure})),
                  "corrected");
    }
    EXPECT_EQ(job().done, 1);
}

TEST_F(Correction, IsBookedOnceAndMayAlsoRaiseACount) {
    const Command first{"saw", "once", Action::correct, 1, 1, 5};
    shop->command(first, now);
    correct(*this, 1, 20);
    EXPECT_EQ(outcome(shop->command(first, now)), "duplicate");
    EXPECT_EQ(state("A"), "completed");
    EXPECT_EQ(outcome(correct(*this, 1, 21)), "out_of_range");
    EXPECT_EQ(outcome(correct(*this, 9, 1)), "unknown_plan");
}

TEST_F(Correction, SetsTheScrapTooAndSaysSoWhereItWasLeftOut) {
    report(1, 1, 5, {{mm(2500), 3}});
    EXPECT_EQ(warnings_of(correct(*this, 1, 5, {{{mm(2500), 1}}})), "");
    EXPECT_EQ(pieces_of(*this, "A"), "19/4");
    EXPECT_EQ(warnings_of(correct(*this, 1, 5)), "scrap_cleared");
    EXPECT_EQ(pieces_of(*this, "A"), "20/5");
}

TEST_F(Correction, SaysThatScrapIsAlreadyBeingCutAgain) {
    report(1, 1, 20, {{mm(2500), 1}});
    ASSERT_EQ(job().plan_id, 2);
    EXPECT_EQ(warnings_of(correct(*this, 1, 20, std::vector<Scrap>{})), "already_released");
}

TEST_F(Correction, SaysWhichRemnantsHaveBeenCutOrReservedSince) {
    report(1, 1, 20);
    submit(order_of("B", "oak", {{1400, 5}}));
    ASSERT_EQ(job().stock, "R1-1");
    report(2, 1, 3);
    EXPECT_EQ(warnings_of(correct(*this, 1, 2)), "remnant_used reserved");
    EXPECT_EQ(level("R1-1"), "0 x 1500, 2 reserved, remnant of board");
}

TEST_F(Correction, BringsBackARemnantThatWasUsedUp) {
    send(*this, Progress{.plan_id = 1, .seq = 1, .done = 20, .heat = "H1"});
    submit(order_of("B", "oak", {{1400, 20}}));
    finish();
    command(Action::hold);
    correct(*this, 2, 19);
    EXPECT_EQ(level("R1-1"), "1 x 1500, remnant of board, heat H1");
}

TEST_F(Correction, LeavesAloneStockThatWasCountedAfterTheSlip) {
    report(1, 1, 10);
    set_stock("oak", "board", 4000, 28);
    report(1, 1, 11);
    EXPECT_EQ(warnings_of(correct(*this, 1, 2)), "counted_since");
    EXPECT_EQ(level("board"), "28 x 4000, 18 reserved");
}

TEST_F(Correction, GivesBackNoStockThatWasNeverOnTheBooks) {
    set_stock("oak", "board", 4000, 3);
    report(1, 1, 10);
    correct(*this, 1, 0);
    EXPECT_EQ(level("board"), "3 x 4000, 20 reserved");
}

TEST_F(Skip, ReturnsTheRestToOpenDemandAndFreesItsStock) {
    command(Action::hold);
    EXPECT_EQ(warnings_of(skip(5, "blade is blunt")), "");
    EXPECT_EQ(pieces_of(*this, "A"), "5/5");
    EXPECT_EQ(level("board"), "25 x 4000");
    EXPECT_EQ(job().closed, 1);
    report(1, 1, 6);
    EXPECT_EQ(pieces_of(*this, "A"), "6/6");
    EXPECT_EQ(level("board"), "24 x 4000");
}

TEST_F(Skip, ForMissingStockWritesOffWhatItLacked) {
    set_stock("oak", "board", 4000, 20);
    skip(5, "stock_missing");
    EXPECT_EQ(level("board"), "0 x 4000");
    EXPECT_EQ(reason("A"), "out_of_stock");
    EXPECT_EQ(warnings_of(skip(5, "stock_missing")), "already_ended");
}

TEST_F(Skip, NeverLowersACount) {
    report(1, 1, 7);
    EXPECT_EQ(warnings_of(skip(5, "bent")), "already_booked");
    EXPECT_EQ(line("A").cut, 7);
}

TEST(SkipOfOnePattern, MovesTheJobOnAndCompleteLeavesItUncut) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{5000, 3}, {4000, 3}}));
    const Receipt receipt =
        send(floor, {.action = Action::skip, .plan_id = 1, .seq = 1, .done = 1, .reason = "stock_missing"});
    EXPECT_EQ(warnings_of(receipt), "standard_stock");
    floor.restart();
    EXPECT_EQ(floor.job().seq, 2);
    floor.finish();
    EXPECT_EQ(floor.line("A", 0).cut + floor.line("A", 1).cut, 4);
    EXPECT_EQ(std::pair(floor.job().plan_id, floor.job().repeat), std::pair(PlanId{2}, Count{2}));
}

TEST_F(Stopped, BooksItsCountsAndAbortsWithoutAHold) {
    report(1, 1, 3);
    EXPECT_EQ(outcome(stop_at({4, 1})), "unknown_pattern");
    EXPECT_EQ(stop_at({21}).errors.at(0).path, "done[0]");
    EXPECT_EQ(warnings_of(stop_at({4, 0, 0})), "");
    EXPECT_EQ(store->find_plan(1).value().state, PlanState::aborted);
    EXPECT_EQ(std::pair(job().plan_id, job().repeat), std::pair(PlanId{2}, Count{16}));
}

TEST_F(Stopped, AfterAnAbortStillBooksWhatWasCut) {
    command(Action::abort, 1);
    EXPECT_EQ(warnings_of(stop_at({4})), "already_ended");
    EXPECT_EQ(line("A").cut, 4);
}

TEST_F(Stopped, BringsNoCorrectedCountBack) {
    report(1, 1, 12);
    correct(*this, 1, 2);
    EXPECT_EQ(warnings_of(stop_at({12})), "corrected");
    EXPECT_EQ(line("A").cut, 2);
    stop_at({3}, 1);
    EXPECT_EQ(line("A").cut, 3);
}

TEST_F(DoubtfulScrap, IsBookedWithAWarningThatNamesTheFigure) {
    EXPECT_FALSE(report(1, 1, 2, {{mm(2490), 1}}));
    const Receipt far = report(1, 1, 2, {{mm(300), 2}}).value();
    EXPECT_EQ(outcome(far), "accepted");
    EXPECT_EQ(warnings_of(far), "scrap_length");
    EXPECT_THAT(far.warnings.at(0).message, testing::HasSubstr("300 mm"));
    EXPECT_EQ(warnings_of(report(1, 1, 2, {{mm(2500), 7}}).value()), "scrap_count");
    EXPECT_EQ(pieces_of(*this, "A"), "13/0");
    const std::vector<Event> events = shop->take_updates().events;
    EXPECT_EQ(
        std::count_if(events.begin(), events.end(), [](const Event& each) { return each.kind == "scrap_warning"; }), 2);
}

}  // namespace cutplan::test
