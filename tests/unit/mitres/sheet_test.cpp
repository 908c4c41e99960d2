#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <regex>

#include "adapters/json/plan_writer.hpp"
#include "adapters/json/problem_reader.hpp"
#include "adapters/messages/publications.hpp"
#include "adapters/report/cut_sheet.hpp"
#include "core/model/limits.hpp"
#include "tests/unit/mitres/slants.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;

ListPlan sheet_of(Pattern pattern) {
    return {{"", {.machine = {.kerf = mm(3)}, .patterns = {std::move(pattern)}}}};
}

}  // namespace

TEST(SlantedSheet, TextDrawsTheSlantsAndSaysWhatIsRolled) {
    const std::string text = plan_text(sheet_of(three_nested()));
    EXPECT_THAT(text, testing::ContainsRegex(R"(/=+2020=+\\=+2020=+/=+2020=+\\)"));
    EXPECT_THAT(text, testing::ContainsRegex("-45° +-45° +10 +a +Head +rolled"));
    EXPECT_THAT(text, HasSubstr("10 pieces are rolled: top and bottom change places."));
}

TEST(SlantedSheet, NestedEndsAreDrawnParallelAndClose) {
    const std::string html = plan_html(sheet_of(three_nested()));
    const std::regex polygon{R"(points="([0-9.]+),0 ([0-9.]+),0 ([0-9.]+),46 ([0-9.]+),46")"};
    const std::vector<std::smatch> pieces{std::sregex_iterator{html.begin(), html.end(), polygon}, {}};
    ASSERT_EQ(pieces.size(), 3U);
    const auto corner = [&](std::size_t piece, std::size_t place) { return std::stod(pieces[piece][place]); };
    EXPECT_GT(corner(0, 1), corner(0, 4) + 10);
    EXPECT_LT(corner(1, 1), corner(1, 4) - 10);
    for (const std::size_t piece : {0U, 1U}) {
        EXPECT_NEAR(corner(piece + 1, 1) - corner(piece, 2), 0.7, 0.05);
        EXPECT_NEAR(corner(piece + 1, 4) - corner(piece, 3), 0.7, 0.05);
    }
    EXPECT_THAT(html, HasSubstr(">rolled: Head<"));
}

TEST(SlantedSheet, APieceSlantedInTwoPlanesKeepsAllItsAnglesInEveryForm) {
    Ends ends = ends_at(30, 0);
    ends.end_tilt = Angle::from_degrees(-10);
    const ListPlan sheet = sheet_of({"bar", mm(6000), 1, {}, {{mm(900), 1, {{"a", "", "", 1}}, ends}}});
    EXPECT_THAT(plan_text(sheet), HasSubstr("0° tilt -10°"));
    EXPECT_THAT(plan_html(sheet), HasSubstr("0° tilt -10°"));
    EXPECT_THAT(plan_csv(sheet), HasSubstr(",1,30,0,0,-10,\n"));
    EXPECT_THAT(plan_json(sheet), HasSubstr(R"("start_angle": 30, "end_angle": 0, "start_tilt": 0, "end_tilt": -10)"));
}

TEST(SlantedSheet, OnlyASlantedPatternHasAnglesAndThenOnEveryCut) {
    Pattern pattern{"bar", mm(6000), 1, {}, {{mm(900), 1, {{"a", "", "", 1}}}}};
    for (const std::string& form :
         {plan_json(sheet_of(pattern)), plan_csv(sheet_of(pattern)), plan_text(sheet_of(pattern))}) {
        EXPECT_THAT(form, testing::Not(HasSubstr("ngle")));
    }
    pattern.cuts.push_back(three_nested().cuts[1]);
    EXPECT_THAT(plan_json(sheet_of(pattern)),
                HasSubstr(R"("length": 900, "count": 1, "start_angle": 0, "end_angle": 0)"));
    EXPECT_THAT(plan_json(sheet_of(pattern)), HasSubstr(R"("turned": "roll")"));
}

TEST(SlantedInput, AnAngleUnderAnotherKeyIsRefusedButKeysThatOnlyLookAlikeAreNot) {
    for (const std::string key : {"angle", "start_angel", "endAngle"}) {
        EXPECT_THROW(read_problem(R"({"lines": [{"length": 9, "quantity": 1, ")" + key + R"(": 45}]})"), InputError)
            << key;
    }
    EXPECT_EQ(
        read_problem(R"({"dept": "A", "lines": [{"length": 9, "quantity": 1, "start_time": 4}]})").warnings.size(), 2U);
}

TEST(SlantedJob, TheLargestFitsAndComesBackWhole) {
    const Length longest = limits::max_length - Length::from_nm(7);
    const std::string id(limits::max_id_bytes, '"');
    const Count most = limits::max_quantity;
    const Angle fine = Angle::from_millionths(-79'999'999);
    for (const auto& [ends, bytes] :
         {std::pair{ends_at(-45, -45), 3U}, {{fine, fine}, 10U}, {{fine, fine, fine, fine}, 10U}}) {
        const auto cuts = static_cast<std::size_t>(max_job_cuts(bytes, ends.tilted()));
        for (const Unit unit : {Unit::mm, Unit::in, Unit::ft}) {
            const Job job{JobState::cut,
                          0,
                          max_plan_id,
                          most,
                          most,
                          id,
                          id,
                          longest,
                          most,
                          most,
                          unit,
                          std::vector(cuts, longest),
                          std::vector(cuts, most),
                          most,
                          "R2147483647-1000000000-1000000000",
                          std::vector(cuts, ends)};
            EXPECT_LE(encode_job(job).size(), max_job_bytes);
            EXPECT_EQ(decode_job(encode_job(job)), job);
        }
    }
    EXPECT_EQ(max_job_cuts(3, false), max_job_lengths);
}

}  // namespace cutplan::test
