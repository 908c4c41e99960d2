#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/model/limits.hpp"
#include "tests/unit/shop/outcomes.hpp"

namespace cutplan::test {

TEST(Delivery, IsAddedOnceWhileTheSawIsCutting) {
    Floor floor;
    floor.set_stock("oak", "board", 4000, 5);
    floor.submit(order_of("A", "oak", {{4000, 8}}));
    const StockAdjust delivery{"note-7", "oak", {{"board", 20}}};
    floor.report(1, 1, 1);
    EXPECT_EQ(outcome(floor.drafted(floor.shop->adjust_stock(delivery, floor.now))), "accepted");
    floor.report(1, 1, 2);
    floor.restart();
    EXPECT_EQ(outcome(floor.shop->adjust_stock(delivery, floor.now)), "duplicate");
    EXPECT_EQ(level_of(floor.stock("oak", "board")), "23 x 4000, 3 reserved");
    EXPECT_EQ(floor.state("A"), "in_progress");
}

TEST(Delivery, KeepsAnIdToOneLengthAndOneHeat) {
    Floor floor;
    EXPECT_EQ(outcome(adjust(floor, {"B1", 5})), "missing");
    adjust(floor, {.id = "B1", .change = 5, .length = mm(4000), .heat = "H1", .location = "yard"});
    EXPECT_EQ(outcome(adjust(floor, {"B1", 5, mm(5000)})), "conflict");
    EXPECT_EQ(outcome(adjust(floor, {.id = "B1", .change = 5, .heat = "H2"})), "conflict");
    EXPECT_EQ(outcome(adjust(floor, {"B1", limits::max_quantity})), "out_of_range");
    EXPECT_EQ(outcome(floor.shop->adjust_stock({"r", "steel", {{"standard-6000", 1}}}, floor.now)), "standard_stock");
    EXPECT_EQ(warnings_of(adjust(floor, {.id = "B1", .location = "rack 3"})), "");
    EXPECT_EQ(warnings_of(adjust(floor, {"B1", 1})), "assumed_heat");
    EXPECT_EQ(level_of(floor.stock("oak", "B1")), "6 x 4000, heat H1, at rack 3");
}

TEST(Delivery, IsRejectedWhole) {
    Floor floor;
    EXPECT_EQ(outcome(floor.shop->adjust_stock({"r", "oak", {{"a", 1, mm(4000)}, {"b", 1}}}, floor.now)), "missing");
    EXPECT_TRUE(floor.shop->stock_of("oak").stock.empty());
}

TEST(WriteOff, StopsAtZeroAndNamesThePlansThatItLeavesShort) {
    Floor floor;
    floor.set_stock("oak", "board", 4000, 5);
    floor.submit(order_of("A", "oak", {{4000, 2}}));
    EXPECT_EQ(warnings_of(adjust(floor, {"board", -3})), "");
    EXPECT_EQ(warnings_of(adjust(floor, {"board", -3})), "below_zero reserved");
    EXPECT_EQ(level_of(floor.stock("oak", "board")), "0 x 4000, 2 reserved");
}

TEST(Heat, OutlivesACountThatNamesNoneButNotANewLength) {
    Floor floor;
    adjust(floor, {.id = "B1", .change = 5, .length = mm(4000), .heat = "H1", .location = "yard"});
    floor.set_stock("oak", "B1", 4000, 4);
    EXPECT_EQ(level_of(floor.stock("oak", "B1")), "4 x 4000, heat H1, at yard");
    floor.set_stock("oak", "B1", 3000, 4);
    EXPECT_EQ(level_of(floor.stock("oak", "B1")), "4 x 3000, at yard");
}

TEST(Heat, OfReservedStockCannotChange) {
    Floor floor;
    adjust(floor, {.id = "B1", .change = 5, .length = mm(4000), .heat = "H1"});
    floor.submit(order_of("A", "oak", {{4000, 2}}));
    EXPECT_EQ(outcome(floor.shop->set_stock({"r", "oak", {{"B1", mm(4000), 5, {}, "H2"}}}, floor.now)), "reserved");
}

TEST(Heat, GivesItsRestsAnIdOfTheirOwnWhichTheJobAnnounces) {
    Floor floor{settings_with_rack()};
    floor.submit(order_of("A", "steel", {{4000, 6}}));
    const auto cut = [&](Count done, std::string heat) {
        return warnings_of(send(floor, Progress{.plan_id = 1, .seq = 1, .done = done, .heat = std::move(heat)}));
    };
    EXPECT_EQ(floor.job().remnant, "R1-1");
    EXPECT_EQ(cut(2, "H1"), "");
    EXPECT_EQ(remnant_id(*floor.shop->latest_plan("saw"), 0, "H2"), "R1-1-2");
    EXPECT_EQ(cut(3, "H2"), "remnant_id");
    floor.restart();
    EXPECT_EQ(floor.job().remnant, "R1-1-2");
    EXPECT_EQ(cut(3, "H3"), "");
    EXPECT_EQ(cut(4, "H1"), "remnant_id");
    EXPECT_EQ(level_of(floor.stock("steel", "R1-1")), "3 x 2000, remnant of standard-6000, heat H1");
    EXPECT_EQ(level_of(floor.stock("steel", "R1-1-2")), "1 x 2000, remnant of standard-6000, heat H2");
    correct(floor, 1, 2);
    EXPECT_EQ(floor.shop->stock_of("steel").stock.size(), 1U);
}

TEST(NearMaterial, IsNamedOnlyWhereTheOrdersOwnHasNoStock) {
    ShopSettings settings = plain_settings();
    settings.stock.push_back({"S235-40x40x2.5", mm(6000)});
    Floor floor{settings};
    floor.set_stock("walnut", "board", 4000, 0);
    const std::map<std::string, std::string> near{
        {"Steel", "steel"},    {"stel", "steel"},      {"brsas", "brass"},
        {"WALNUT", "walnut"},  {"steel", ""},          {"teak", ""},
        {"S235-40x40x25", ""}, {"S235-40x40x3.5", ""}, {"s235 40×40×2,5", "S235-40x40x2.5"}};
    for (const auto& [written, meant] : near) {
        const Receipt receipt = floor.shop->submit(order_of(written, written, {{1000, 1}}), floor.now);
        ASSERT_EQ(warnings_of(receipt), meant.empty() ? "" : "near_material") << written;
        if (!meant.empty()) {
            EXPECT_THAT(receipt.warnings[0].message, testing::HasSubstr('"' + meant + '"'));
        }
    }
    EXPECT_EQ(warnings_of(floor.set_stock("Walnut", "board", 4000, 1)), "near_material");
}

}  // namespace cutplan::test
