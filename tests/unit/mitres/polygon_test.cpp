#include <gtest/gtest.h>

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <numbers>
#include <random>

#include "core/model/check_pattern.hpp"
#include "tests/unit/mitres/slants.hpp"

// Holds the fit rule against pieces drawn as polygons, in millimetres, and slid together.
namespace cutplan::test {
namespace {

using Corner = boost::geometry::model::d2::point_xy<double>;
using Figure = boost::geometry::model::ring<Corner>;

double in_mm(Length length) {
    return static_cast<double>(length.nm()) / 1e6;
}

Figure figure_of(const Cut& cut, double left) {
    const double depth = in_mm(cut.depth);
    const auto lean = [&](Angle angle) { return depth * std::tan(angle.millionths() * 1e-6 * std::numbers::pi / 180); };
    const double start = lean(cut.ends.start);
    const double end = lean(cut.ends.end);
    const double right = left + in_mm(cut.length);
    const Corner first{left + std::max(0.0, -start), 0};
    return {first,
            {left + std::max(0.0, start), depth},
            {right - std::max(0.0, end), depth},
            {right - std::max(0.0, -end), 0},
            first};
}

/// Pushes each piece towards the one before until they are a kerf apart, and gives the last tip.
double packed_length(const std::vector<Cut>& cuts, double kerf) {
    constexpr int halvings = 24;
    std::optional<Figure> before;
    double tip = 0;
    for (const Cut& cut : cuts) {
        for (Count piece = 0; piece < cut.count; ++piece) {
            double too_near = tip - 700;
            double clear = before ? tip + 20 : 0;
            for (int step = 0; before && step < halvings; ++step) {
                const double left = (too_near + clear) / 2;
                (boost::geometry::distance(*before, figure_of(cut, left)) > kerf ? clear : too_near) = left;
            }
            before = figure_of(cut, clear);
            tip = clear + in_mm(cut.length);
        }
    }
    return tip;
}

struct RandomRows {
    std::mt19937 random{13};

    Count pick(Count least, Count most) { return std::uniform_int_distribution<Count>{least, most}(random); }

    Angle any_angle() {
        return Angle::from_millionths(
            static_cast<std::int32_t>(pick(0, 1) == 0 ? pick(-4, 4) * 15'000'000 : pick(-800, 800) * 100'000));
    }

    std::vector<Cut> row() {
        const Length depth = mm(pick(20, 120));
        std::vector<Cut> cuts(static_cast<std::size_t>(pick(1, 4)));
        for (Cut& cut : cuts) {
            cut = {mm(pick(1500, 2500)), pick(1, 2), {}, {any_angle(), any_angle()}, depth};
        }
        return cuts;
    }
};

/// The shortest stock that the checker lets the row be cut from, to a micrometre.
Length least_stock(const std::vector<Cut>& cuts, const Machine& machine) {
    std::int64_t too_short = 1'000;
    std::int64_t enough = 30'000'000;
    while (enough - too_short > 1) {
        const std::int64_t middle = (too_short + enough) / 2;
        (pattern_flaw({"", micrometres(middle), 1, {}, cuts}, machine) == "does not fit its stock" ? too_short
                                                                                                   : enough) = middle;
    }
    return micrometres(enough);
}

constexpr double rounding_mm = 0.02;

}  // namespace

TEST(Polygons, WithNoKerfTheRuleGivesJustTheLengthAtWhichThePiecesTouch) {
    RandomRows rows;
    for (int trial = 0; trial < 150; ++trial) {
        const std::vector<Cut> cuts = rows.row();
        ASSERT_NEAR(in_mm(least_stock(cuts, {})), packed_length(cuts, 1e-6), rounding_mm) << trial;
    }
}

TEST(Polygons, TheRuleAlwaysLeavesAKerfBetweenThePieces) {
    RandomRows rows;
    for (int trial = 0; trial < 150; ++trial) {
        const std::vector<Cut> cuts = rows.row();
        ASSERT_GE(in_mm(least_stock(cuts, {.kerf = mm(3)})), packed_length(cuts, 3) - 0.001) << trial;
    }
}

TEST(Polygons, EndsThatShareASawCutAreJustAKerfApart) {
    RandomRows rows;
    for (int trial = 0; trial < 50; ++trial) {
        const Angle angle = rows.any_angle();
        const std::vector<Cut> cuts{{mm(2000), 3, {}, {angle, -angle}, mm(80)}};
        ASSERT_NEAR(in_mm(least_stock(cuts, {.kerf = mm(3)})), packed_length(cuts, 3), rounding_mm) << trial;
    }
}

TEST(Polygons, TheMeanLengthIsTheAreaOverTheDepth) {
    RandomRows rows;
    for (int trial = 0; trial < 50; ++trial) {
        const Cut cut = rows.row().front();
        ASSERT_NEAR(in_mm(mean_length({cut.length, cut.ends}, cut.depth)),
                    boost::geometry::area(figure_of(cut, 0)) / in_mm(cut.depth), 0.002);
    }
}

TEST(Polygons, ThePlannersRuleAndTheCheckersAgreeToTheMicrometre) {
    RandomRows rows;
    for (int trial = 0; trial < 1'000; ++trial) {
        std::vector<Cut> cuts = rows.row();
        if (trial % 4 == 0) {
            cuts.front().ends.end_tilt = rows.any_angle();
            cuts.front().depth = {};
        }
        const Machine machine{.kerf = micrometres(rows.pick(0, 5'000)), .trim_start = mm(10)};
        const Length least = least_stock(cuts, machine);
        const Length roomy = least + mm(100);
        ASSERT_TRUE(rest_after(cuts, least, machine)) << trial;
        ASSERT_FALSE(rest_after(cuts, least - micrometres(1), machine)) << trial;
        ASSERT_EQ(pattern_flaw({"", roomy, 1, rest_after(cuts, roomy, machine).value(), cuts}, machine), std::nullopt);
    }
}

}  // namespace cutplan::test
