#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

constexpr std::string_view square_and_mitre_saw = R"(
machines = [{id = "square-saw", kerf = 3}, {id = "saw-1", kerf = 3, max_angle = 45}]
stock = [{material = "frame", length = 6000, depth = 100}]
planning = {batch_window = 0.01}
)";

Json frame_line(const std::string& id, int quantity, int start_angle, int end_angle) {
    return {
        {"id", id}, {"length", 1270}, {"quantity", quantity}, {"start_angle", start_angle}, {"end_angle", end_angle}};
}

void submit_frames(Site& site, const std::string& turn, const std::vector<Json>& lines) {
    submit_order(site.peer, Json{{"order_id", "A"}, {"material", "frame"}, {"turn", turn}, {"lines", lines}}.dump());
}

/// Lets the simulator cut the order to its end, and gives what it has cut: one job for each bar.
std::vector<Json> simulate_frames(Site& site, Arguments flags = {}) {
    flags.insert(flags.begin(), {"simulate", "--machine", "saw-1", "--config", site.daemon.config(), "--format", "json",
                                 "--state", site.daemon.folder() / "saw.jsonl"});
    Process saw{cutplan_command(flags)};
    await_state(site.peer, "A", "completed");
    std::vector<Json> bars;
    std::istringstream lines{saw.out()};
    for (std::string line; std::getline(lines, line);) {
        bars.push_back(Json::parse(line));
    }
    return bars;
}

/// The length of bar that a job takes, if all of its ends are at 45° one way or the other.
double length_taken(const Json& job) {
    double taken = 0;
    int end_before = 0;
    for (std::size_t cut = 0; cut < job["lengths"].size(); ++cut) {
        for (int piece = 0; piece < job["counts"][cut]; ++piece) {
            const bool nests = end_before == -job["start_angles"][cut].get<int>();
            taken += job["lengths"][cut].get<double>() + (end_before == 0 ? 0 : 3 * std::sqrt(2)) - (nests ? 100 : 0);
            end_before = job["end_angles"][cut];
        }
    }
    return taken;
}

}  // namespace

TEST(Mitres, RolledPiecesNestOnTheOneSawThatCanCutThem) {
    Site site{square_and_mitre_saw};
    // Five fit a bar only if every other one is rolled.
    submit_frames(site, "roll", {frame_line("side", 20, 45, 45)});
    const std::vector<Json> bars = simulate_frames(site);
    EXPECT_EQ(bars.size(), 4);
    for (const Json& bar : bars) {
        EXPECT_LE(length_taken(bar), 6000) << bar;
    }
    EXPECT_EQ(site.daemon.sql("SELECT DISTINCT machine FROM plan_history; SELECT pieces_cut FROM order_history"),
              "saw-1\n20");
}

TEST(Mitres, AnAngleThatNoSawCutsBlocksItsLineUntilOneDoes) {
    Site site{square_and_mitre_saw};
    submit_frames(site, "none", {frame_line("gable", 2, 60, 0)});
    EXPECT_EQ(await_state(site.peer, "A", "blocked")["reason"], "machine_limits");
    std::string settings{square_and_mitre_saw};
    site.daemon.configure(settings.replace(settings.find("45"), 2, "60"));
    site.daemon.start();
    EXPECT_EQ(await_cut(site.peer)["start_angles"], Json{60});
}

TEST(Mitres, ScrapThatNamesItsCutIsMadeAgainWithThatCutsAngles) {
    Site site{square_and_mitre_saw};
    submit_frames(site, "none", {frame_line("left", 1, 45, 0), frame_line("right", 1, 0, 30)});
    const Json first = await_cut(site.peer);
    ASSERT_EQ(first["lengths"], (Json{1270, 1270}));
    const Finished corrected =
        site.daemon.command({"machine", "saw-1", "correct", "1", "--seq", "1", "--done", "1", "--scrap", "1270@2"});
    ASSERT_EQ(corrected.status, 0) << corrected.err;
    const Json again = await_cut(site.peer, 1);
    EXPECT_EQ(again["start_angles"], Json::array({first["start_angles"][1]}));
    EXPECT_EQ(again["end_angles"], Json::array({first["end_angles"][1]}));
}

TEST(Mitres, TheSimulatorSaysWhichCutItHasSpoilt) {
    Site site{square_and_mitre_saw};
    submit_frames(site, "none", {frame_line("left", 2, 45, 0), frame_line("right", 2, 0, 30)});
    const std::vector<Json> bars = simulate_frames(site, {"--scrap", "100", "--scrap-limit", "3"});
    std::map<int, int> good_by_start_angle;
    for (const Json& bar : bars) {
        for (std::size_t cut = 0; cut < bar["counts"].size(); ++cut) {
            good_by_start_angle[bar["start_angles"][cut]] += bar["counts"][cut].get<int>();
        }
        for (const Json& spoilt : bar.value("scrap", Json::array())) {
            good_by_start_angle[bar["start_angles"][spoilt["cut"].get<std::size_t>() - 1]] -=
                spoilt["count"].get<int>();
        }
    }
    EXPECT_EQ(bars.size(), 2);
    EXPECT_EQ(good_by_start_angle, (std::map<int, int>{{0, 2}, {45, 2}}));
}

}  // namespace cutplan::test
