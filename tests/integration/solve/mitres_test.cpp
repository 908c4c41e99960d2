#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/unit/formats/holds_text.hpp"

namespace cutplan::test {
namespace {

/// Three fit a bar only if the middle one is rolled.
Finished solve_frames(Arguments flags) {
    flags.insert(flags.begin(), {"solve", "-"});
    return run_cutplan(flags, {.input = R"({"stock": [{"length": 6000}], "machine": {"kerf": 3}, "depth": 60,
        "lines": [{"length": 2020, "quantity": 30, "start_angle": 45, "end_angle": 45}]})"});
}

int bars_for_frames(Arguments flags) {
    flags.insert(flags.end(), {"--format", "json"});
    return nlohmann::json::parse(solve_frames(flags).out)["summary"]["stock_used"];
}

}  // namespace

TEST(SolveMitres, NestsOnlyWithADepthAndLeaveToTurn) {
    EXPECT_EQ(bars_for_frames({}), 15);
    EXPECT_EQ(bars_for_frames({"--turn", "roll"}), 10);
    EXPECT_EQ(bars_for_frames({"--turn", "swap"}), 15);
    EXPECT_EQ(bars_for_frames({"--turn", "roll", "--depth", "0"}), 15);
}

TEST(SolveMitres, TheSheetSaysWhatTurningWouldSave) {
    EXPECT_TRUE(holds_text(solve_frames({}).out, "stock used 10 instead of 15"));
    EXPECT_FALSE(holds_text(solve_frames({"--turn", "any"}).out, "instead of"));
}

TEST(SolveMitres, AnEndBeyondMaxAngleIsNotPlanned) {
    const Finished finished = solve_frames({"--max-angle", "30"});
    EXPECT_EQ(finished.status, 3);
    EXPECT_TRUE(holds_text(finished.out, "max_angle"));
}

TEST(SolveMitres, WarnsOfSlantsThatCrossAndRefusesBadFlags) {
    EXPECT_TRUE(holds_text(solve_frames({"--depth", "1100"}).err, "need a length of 2,200 mm"));
    EXPECT_EQ(solve_frames({"--turn", "flip"}).status, 2);
    EXPECT_EQ(solve_frames({"--max-angle", "90"}).status, 2);
}

TEST(SolveMitres, PlansTheExampleWindowShop) {
    const Finished finished = run_cutplan({"solve", CUTPLAN_SOURCE_DIR "/examples/window-shop/house.json"});
    EXPECT_EQ(finished.status, 0);
    EXPECT_EQ(finished.err, "");
    EXPECT_TRUE(holds_text(finished.out, "pieces are rolled"));
}

}  // namespace cutplan::test
