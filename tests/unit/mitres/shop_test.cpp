#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "adapters/messages/publications.hpp"
#include "core/model/shape.hpp"
#include "tests/unit/mitres/slants.hpp"
#include "tests/unit/store/stored_floor.hpp"

namespace cutplan::test {
namespace {

/// `saw` cuts up to 45°. Steel is 60 mm deep, and may be rolled.
ShopSettings mitre_settings() {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits = {.kerf = mm(3), .max_angle = Angle::from_degrees(45)};
    settings.machines[0].recall = true;
    settings.stock[0].profile = {mm(60), Turn::roll};
    return settings;
}

/// Three fit a bar only if they nest.
Order frames(std::string id, Count quantity, Ends ends = ends_at(45, 45), const std::string& material = "steel") {
    Order order = order_of(std::move(id), material, {{2020, quantity}});
    order.lines[0].ends = ends;
    return order;
}

struct MitreShop : testing::Test, StoredFloor {
    MitreShop() : StoredFloor{mitre_settings()} { options.plan.effort = 0.02; }

    [[nodiscard]] std::string scrap_by_position() const {
        return sql("SELECT scrap FROM piece_history WHERE plan_id = 1 ORDER BY cut_position");
    }
};

}  // namespace

TEST_F(MitreShop, NestsByTheStocksProfileAndBooksRolledPiecesToTheirLine) {
    submit(frames("A", 30));
    const Plan before = *shop->latest_plan("saw")->plan;
    restart();
    EXPECT_EQ(*shop->latest_plan("saw")->plan, before);
    ASSERT_EQ(job().repeat, 10);
    ASSERT_EQ(job().ends.size(), 3U);
    EXPECT_EQ(job().ends[1], turned(job().ends[0], Turn::roll));
    EXPECT_EQ(line("A").released, 30);
    finish();
    EXPECT_EQ(state("A"), "completed");
    EXPECT_EQ(sql("SELECT start_angle, end_angle, cut FROM line_history"), "45.0|45.0|30");
    EXPECT_EQ(sql("SELECT DISTINCT start_angle, turned FROM piece_history ORDER BY 1"), "-45.0|roll\n45.0|");
    EXPECT_EQ(sql("SELECT stock_mm, product_mm, waste_mm, scrap_mm FROM daily_yield"), "60000.0|58800.0|1200.0|0.0");
}

TEST_F(MitreShop, CountedStockKeepsItsProfileWhenItIsCountedAgain) {
    shop->set_stock(
        {"first", "oak", {{.id = "rack", .length = mm(6000), .quantity = 1, .profile = {mm(60), Turn::spin}}}}, now);
    set_stock("oak", "rack", 6000, 2);
    restart();
    submit(frames("A", 6, ends_at(45, 45), "oak"));
    EXPECT_EQ(line("A").released, 6);
}

TEST_F(MitreShop, APieceWithOtherAnglesIsAnotherPiece) {
    submit(frames("A", 3));
    finish();
    EXPECT_EQ(outcome(submit(frames("A", 3, ends_at(45, 0)))), "conflict");
    const Receipt receipt = submit(revised(frames("A", 3, ends_at(45, 0)), 2));
    EXPECT_THAT(receipt.warnings.at(0).message, testing::HasSubstr("3 x 2,020 mm (45°/45°)"));
    EXPECT_EQ(line("A").cut, 0);
    finish();
    submit(revised(frames("A", 3), 3));
    EXPECT_EQ(state("A"), "completed");
}

TEST_F(MitreShop, RecallsAPlanWhosePiecesGotOtherAngles) {
    submit(frames("A", 30));
    submit(revised(frames("A", 30, ends_at(45, 30)), 2));
    EXPECT_EQ(job().state, JobState::recall);
}

TEST_F(MitreShop, RecallsAPlanThatRollsPiecesWhichMayNoLongerBeRolled) {
    submit(frames("A", 30));
    Order handed = revised(frames("A", 30), 2);
    handed.lines[0].profile.turn = Turn::none;
    submit(handed);
    ASSERT_EQ(job().state, JobState::recall);
    drafted(shop->command({.machine = "saw", .request_id = "stop", .action = Action::stopped, .plan_id = 1}, now));
    EXPECT_THAT(job().ends, testing::ElementsAre(ends_at(45, 45)));
}

TEST_F(MitreShop, OnlyAMachineWithAMaxAngleGetsSlantsOrTheirKeys) {
    settings.machines.push_back({"square-saw"});
    restart();
    command(Action::hold);
    submit(frames("A", 3));
    EXPECT_EQ(job("square-saw").state, JobState::idle);
    submit(order_of("B", "brass", {{1000, 6}}));
    ASSERT_EQ(job("square-saw").state, JobState::cut);
    EXPECT_THAT(encode_job(job("square-saw")), testing::Not(testing::HasSubstr("angle")));
    command(Action::resume);
    finish();
    submit(order_of("C", "brass", {{1000, 5}}));
    finish("square-saw");
    EXPECT_THAT(encode_job(job()), testing::HasSubstr(R"("start_angles":[0],"end_angles":[0])"));
}

TEST_F(MitreShop, ALineTooSteepForEveryMachineIsBlockedUntilOneCanCutIt) {
    submit(frames("A", 2, ends_at(0, -60)));
    ASSERT_EQ(reason("A"), "machine_limits");
    EXPECT_THAT(status("A").block->message, testing::HasSubstr("max_angle"));
    settings.machines[0].limits.max_angle = Angle::from_degrees(60);
    restart();
    draft();
    EXPECT_EQ(state("A"), "released");
}

TEST_F(MitreShop, RefusesAPieceWhoseSlantsCross) {
    Order order = frames("A", 1);
    order.lines[0].length = mm(100);
    EXPECT_EQ(submit(order).errors.at(0).path, "lines[0].length");
    order.lines[0].length = mm(120);
    EXPECT_EQ(outcome(submit(order)), "accepted");
}

TEST_F(MitreShop, ScrapFallsOnItsCutOrIsSpreadOverThoseOfItsLengthJustOnce) {
    submit(frames("A", 30));
    EXPECT_EQ(report(1, 1, 1, {{{}, 1, 1}}), std::nullopt);
    EXPECT_EQ(report(1, 1, 1, {{mm(2020), 1}}), std::nullopt);
    EXPECT_EQ(scrap_by_position(), "1\n0\n0");
    EXPECT_EQ(report(1, 1, 1, {{mm(2020), 3}}), std::nullopt);
    EXPECT_EQ(scrap_by_position(), "1\n1\n1");
    EXPECT_EQ(line("A").cut, 0);
    EXPECT_EQ(report(1, 1, 1, {{mm(2020), 1, 4}}).value().errors.at(0).path, "scrap[0].cut");
    EXPECT_EQ(outcome(report(1, 1, 1, {{mm(2020), 31}}).value()), "out_of_range");
    shop->command({"saw", "fix", Action::correct, 1, 1, 1, std::vector<Scrap>{{{}, 1, 2}}}, now);
    EXPECT_EQ(scrap_by_position(), "0\n1\n0");
    EXPECT_EQ(line("A").cut, 2);
}

TEST_F(MitreShop, ShortReleasesOfOneRunCostNoStockAndNoChangeover) {
    settings.machines[0].release_ahead = std::chrono::minutes{5};
    restart();
    submit(frames("A", 30));
    while (job().state == JobState::cut) {
        finish();
    }
    EXPECT_EQ(state("A"), "completed");
    EXPECT_EQ(sql("SELECT count(*) > 2 FROM plan_history"), "1");
    EXPECT_EQ(sql("SELECT stock_used, changeovers FROM daily_yield"), "10|1");
}

TEST_F(MitreShop, AJobOfManySmallPiecesKeepsItsLimits) {
    Order order = frames("A", 300);
    order.lines[0].length = mm(60);
    order.lines[0].profile.depth = mm(20);
    submit(order);
    while (job().state == JobState::cut) {
        EXPECT_LE(std::ssize(job().lengths), max_job_lengths);
        cut_one();
    }
    EXPECT_EQ(state("A"), "completed");
}

// The saw knows only its jobs. What it made, less what it spoilt, must be just what was ordered.
TEST(MitreHistories, TheSawMakesEachOrderedPieceOnceThroughScrapAbortsAndRestarts) {
    for (unsigned seed = 0; seed < 6; ++seed) {
        std::mt19937 random{seed};
        const auto pick = [&](Count most) { return static_cast<Count>(random() % static_cast<unsigned>(most)); };
        ShopSettings settings = mitre_settings();
        settings.machines[0].release_ahead = std::chrono::minutes{4 + seed * 3};
        Floor floor{settings};
        floor.options.plan.effort = 0.002;
        std::map<Piece, Count> owed;
        const auto either_way = [](Length length, const Ends& ends) {
            return Piece{length, std::max(ends, turned(ends, Turn::roll))};
        };
        for (Count step = 0; step < 40 || floor.job().state == JobState::cut; ++step) {
            const Job job = floor.job();
            const Count dice = step < 40 ? pick(10) : 9;
            if (dice < 2) {
                Order order = order_of(std::to_string(step), "steel",
                                       {{2020, 1 + pick(9)}, {pick(2) == 0 ? 2020 : 780, 1 + pick(9)}});
                for (OrderLine& line : order.lines) {
                    line.ends = ends_at(static_cast<int>(pick(3) - 1) * 45, static_cast<int>(pick(2)) * 45);
                    owed[either_way(line.length, line.ends)] += line.quantity;
                }
                floor.submit(order);
            } else if (dice == 2) {
                floor.restart();
                floor.draft();
            } else if (job.state == JobState::cut && dice == 3) {
                floor.command(Action::abort, job.plan_id);
                floor.command(Action::resume);
            } else if (job.state == JobState::cut) {
                std::vector<Scrap> scrap;
                for (std::size_t cut = 0; cut < job.lengths.size(); ++cut) {
                    const Count spoilt = step < 40 && job.done == 0 && pick(5) == 0 ? 1 : 0;
                    owed[either_way(job.lengths[cut], job.ends.at(cut))] -= job.counts[cut] - spoilt;
                    scrap.push_back({job.lengths[cut], spoilt, static_cast<Count>(cut) + 1});
                }
                ASSERT_EQ(floor.report(job.plan_id, job.seq, job.done + 1, scrap), std::nullopt);
            }
            ASSERT_EQ(floor.take_events("plan_refused"), 0) << seed;
        }
        EXPECT_THAT(owed, testing::Each(testing::Pair(testing::_, 0))) << seed;
    }
}

}  // namespace cutplan::test
