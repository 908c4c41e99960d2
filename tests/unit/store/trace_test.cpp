#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/unit/shop/outcomes.hpp"
#include "tests/unit/store/stored_floor.hpp"

namespace cutplan::test {
namespace {

struct Trace : testing::Test, StoredFloor {
    Trace() : StoredFloor{settings_with_rack()} {}

    void cut(Count done, std::string heat, std::vector<Scrap> scrap = {}) {
        send(*this, Progress{.plan_id = 1, .seq = 1, .done = done, .scrap = std::move(scrap), .heat = std::move(heat)});
    }

    /// Two bars of four pieces: the first for line 1, the second for line 2.
    void release_two_lines() { submit(order_of("A", "steel", {{1500, 4}, {1500, 4}})); }
    [[nodiscard]] std::string heats() const {
        return sql("SELECT line_id, heat, pieces FROM piece_heats ORDER BY 1, 2");
    }
};

using Yields = Trace;

}  // namespace

TEST_F(Trace, FollowsAHeatThroughRemnantsOfRemnants) {
    adjust(*this, {.id = "B1", .change = 1, .length = mm(6000), .heat = "H7", .location = "yard"});
    for (const auto& [order, length] : {std::pair{"A", 2000}, {"B", 2500}, {"C", 1400}}) {
        submit(order_of(order, "oak", {{length, 1}}));
        finish();
    }
    EXPECT_EQ(sql("SELECT order_id, stock_id, origin FROM piece_heats WHERE heat = 'H7' ORDER BY 1"),
              "A|B1|\nB|R1-1|B1\nC|R2-1|R1-1");
    EXPECT_EQ(sql("SELECT heat, location, origin FROM piece_history WHERE order_id = 'C'"), "H7|yard|R1-1");
    EXPECT_EQ(sql("SELECT length_mm, heat, origin, plan_id FROM remnant_history WHERE stock_id = 'R2-1'"),
              "1500.0|H7|R1-1|2");
    EXPECT_EQ(sql("SELECT stock_id, quantity, heat, location FROM stock_levels"), "B1|0|H7|yard");
}

TEST_F(Trace, GivesEachLineTheHeatOfItsOwnBarsAndFollowsACorrection) {
    release_two_lines();
    cut(1, "H1");
    EXPECT_EQ(heats(), "1|H1|4");
    cut(2, "H2");
    EXPECT_EQ(heats(), "1|H1|4\n2|H2|4");
    command(Action::hold);
    correct(*this, 1, 1);
    send(*this, {.action = Action::correct, .plan_id = 1, .seq = 1, .done = 2, .heat = "H3"});
    EXPECT_EQ(heats(), "1|H1|4\n2|H3|4");
}

TEST_F(Trace, NamesEveryHeatThatScrapMayHaveMovedToALine) {
    release_two_lines();
    cut(1, "H1", {{mm(1500), 1}});
    cut(2, "H2");
    EXPECT_EQ(heats(), "1|H1|4\n1|H2|1\n2|H2|3");
}

TEST_F(Trace, ScansNoHistoryEitherWay) {
    for (const std::string query :
         {"piece_heats WHERE heat = 'H1'", "piece_heats WHERE order_id = 'A'", "heat_history WHERE heat = 'H1'",
          "remnant_history WHERE stock_id = 'R1-1'", "piece_history WHERE length_mm = 77"}) {
        EXPECT_THAT(sql("EXPLAIN QUERY PLAN SELECT * FROM " + query), testing::Not(testing::HasSubstr("SCAN")))
            << query;
    }
}

TEST_F(Trace, ACorrectionIsANewEventThatNamesItsUser) {
    release_two_lines();
    cut(2, "");
    const std::string before = sql("SELECT * FROM event_log ORDER BY event_number");
    shop->command({"saw", "r", Action::correct, 1, 1, 1}, now, "ana");
    EXPECT_THAT(sql("SELECT * FROM event_log ORDER BY event_number"), testing::StartsWith(before));
    EXPECT_EQ(sql("SELECT user, detail FROM event_log WHERE kind = 'corrected'"), "ana|seq 1, done 2 is now 1");
}

TEST_F(Yields, GoByTheShopsDayAndACorrectionTakesEachBarFromItsOwn) {
    settings.time_zone = TimeZone{"east", {{{}, std::chrono::hours{10}}}};
    restart();
    submit(order_of("A", "steel", {{4000, 9}}));
    cut(2, "");
    now += std::chrono::hours{7};
    cut(5, "");
    const std::string days = "SELECT day, stock_used, product_mm, remnant_mm, changeovers FROM daily_yield";
    EXPECT_EQ(sql(days), "2027-01-11|2|8000.0|4000.0|1\n2027-01-12|3|12000.0|6000.0|0");
    correct(*this, 1, 1);
    EXPECT_EQ(sql(days), "2027-01-11|1|4000.0|2000.0|1");
    correct(*this, 1, 0);
    EXPECT_EQ(sql(days), "");
}

}  // namespace cutplan::test
