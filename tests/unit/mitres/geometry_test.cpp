#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "core/model/check_pattern.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/input_error.hpp"
#include "tests/unit/mitres/slants.hpp"

namespace cutplan::test {

TEST(Geometry, RoundsReachesDownAndBladesUpButKeepsExactFiguresExact) {
    const Length sixty_fourth = Length::from_nm(396'875);
    EXPECT_EQ(reach(sixty_fourth, Angle::from_degrees(-45)), sixty_fourth);
    EXPECT_EQ(blade(sixty_fourth, Angle{}), sixty_fourth);
    EXPECT_EQ(blade(mm(3), Angle::from_degrees(60)), mm(6));
    EXPECT_EQ(blade(mm(3), Angle::from_degrees(45)), micrometres(4'243));
    EXPECT_EQ(blade(mm(3), Angle::from_degrees(45), Angle::from_degrees(45)), micrometres(5'197));
    EXPECT_EQ(reach(mm(100), Angle::from_degrees(30)), micrometres(57'735));
}

TEST(Geometry, AgreesWithTheMathsLibraryAtEveryHundredthOfADegree) {
    for (std::int32_t hundredths = 1; hundredths <= 8'000; ++hundredths) {
        const Angle angle = Angle::from_millionths(hundredths * 10'000);
        const long double radians = hundredths * std::numbers::pi_v<long double> / 18'000;
        ASSERT_EQ(reach(mm(997), angle), micrometres(std::llround(std::floor(997'000 * std::tan(radians) + 1e-9L))))
            << hundredths;
        ASSERT_EQ(blade(mm(7), angle), micrometres(std::llround(std::ceil(7'000 / std::cos(radians) - 1e-9L))))
            << hundredths;
    }
}

TEST(Shapes, APieceLiesInItsOwnWayFirstAndInEachOtherOnce) {
    using testing::ElementsAre;
    EXPECT_THAT(ways_to_lie({ends_at(45, 30), {}, Turn::any}),
                ElementsAre(ends_at(45, 30), ends_at(-45, -30), ends_at(30, 45), ends_at(-30, -45)));
    EXPECT_THAT(ways_to_lie({ends_at(45, 45), {}, Turn::any}), ElementsAre(ends_at(45, 45), ends_at(-45, -45)));
    EXPECT_THAT(ways_to_lie({ends_at(45, -45), {}, Turn::spin}), ElementsAre(ends_at(45, -45)));
    EXPECT_EQ(turn_to_lie({ends_at(45, 0), {}, Turn::roll}, ends_at(0, 45)), std::nullopt);
}

TEST(Shapes, AreOfOneKindJustWhereTheyLieInTheSameWays) {
    std::vector<Shape> shapes;
    for (const int start : {-45, 0, 30, 45}) {
        for (const int end : {-45, -30, 0, 45}) {
            for (const Turn turn : {Turn::none, Turn::roll, Turn::swap, Turn::spin, Turn::any}) {
                shapes.push_back({ends_at(start, end), mm(60), turn});
            }
        }
    }
    for (const Shape& a : shapes) {
        for (const Shape& b : shapes) {
            ASSERT_EQ(kind_of(a) == kind_of(b), std::ranges::is_permutation(ways_to_lie(a), ways_to_lie(b)));
        }
    }
}

TEST(Shapes, ALineGoesBeforeItsProblemAndThatBeforeTheStock) {
    Problem problem{.stock = {{.profile = {mm(50), Turn::any}}, {.profile = {mm(40), Turn::spin}}, {}}};
    Ends two_planes = ends_at(45, 0);
    two_planes.end_tilt = Angle::from_degrees(10);
    problem.lines = {{.length = mm(900), .ends = ends_at(45, 0)},
                     {.length = mm(900), .ends = ends_at(45, 0), .profile = {mm(70), Turn::none}},
                     {.length = mm(900)},
                     {.length = mm(900), .ends = two_planes}};
    EXPECT_THAT(shapes_of(problem), testing::ElementsAre(Shape{ends_at(45, 0), mm(40), Turn::spin},
                                                         Shape{ends_at(45, 0), mm(70)}, Shape{}, Shape{two_planes}));
    problem.profile.depth = mm(60);
    EXPECT_EQ(shapes_of(problem).front(), (Shape{ends_at(45, 0), mm(60), Turn::spin}));
}

TEST(Angles, AreReadAndWrittenExactly) {
    for (const char* text : {"0", "45", "-22.5", "33.690068", "-80"}) {
        EXPECT_EQ(decimal_text(parse_angle(text)), text);
    }
    EXPECT_EQ(parse_angle(" +30° "), Angle::from_degrees(30));
    for (const char* text : {"", "90", "-80.01", "--5", "steep", "45/45"}) {
        EXPECT_THROW(parse_angle(text), InputError) << text;
    }
}

TEST(PatternIdentity, TheOrderOfCutsCountsOnlyWhereOneIsSlanted) {
    Pattern other = three_nested();
    std::swap(other.cuts[0], other.cuts[1]);
    EXPECT_NE(key_of(other), key_of(three_nested()));
    EXPECT_EQ(key_of({"bar", {}, 1, {}, {{mm(1), 1}, {mm(2), 1}}}),
              key_of({"bar", {}, 1, {}, {{mm(2), 1}, {mm(1), 1}}}));
}

TEST(PatternCheck, FindsEachFaultOfASlantedPattern) {
    const Machine saw{.kerf = mm(3)};
    EXPECT_EQ(pattern_flaw(three_nested(), saw), std::nullopt);
    EXPECT_EQ(pattern_flaw(three_nested(), {.kerf = mm(3), .max_angle = Angle::from_degrees(44)}),
              "an end is steeper than max_angle");
    EXPECT_EQ(pattern_flaw(three_nested(), {.kerf = mm(3), .max_cuts = 2}), "more cuts than a job holds");
    Pattern pattern = three_nested();
    pattern.rest += micrometres(1);
    EXPECT_EQ(pattern_flaw(pattern, saw), "wrong rest");
    std::swap(pattern.cuts[0], pattern.cuts[1]);
    EXPECT_EQ(pattern_flaw(pattern, saw), "does not fit its stock");

    const Cut rolled = three_nested().cuts[1];
    const auto flaw_for = [&](const Shape& shape) { return share_flaw(rolled, rolled.lines[0], mm(2020), shape); };
    EXPECT_EQ(flaw_for({ends_at(45, 45), mm(60), Turn::roll}), std::nullopt);
    EXPECT_EQ(flaw_for({ends_at(45, 45), mm(60), Turn::swap}),
              "a piece is turned in a way that its line does not allow");
    EXPECT_EQ(flaw_for({ends_at(45, 30), mm(60), Turn::any}), "a line gets pieces with other ends");
    EXPECT_EQ(flaw_for({ends_at(45, 45), mm(50), Turn::any}), "a line gets pieces of another depth");
}

TEST(Waste, CountsTheWedgesAndNotTheOverlaps) {
    EXPECT_EQ(waste_percent({three_nested()}, {.kerf = mm(3)}), 2.0);
}

}  // namespace cutplan::test
