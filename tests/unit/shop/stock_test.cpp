#include <gtest/gtest.h>

#include "tests/unit/shop/outcomes.hpp"

namespace cutplan::test {

TEST(Stock, IsReservedAtReleaseAndConsumedByProgress) {
    Floor floor;
    floor.set_stock("oak", "board", 4000, 5);
    floor.submit(order_of("A", "oak", {{2000, 6}}));
    EXPECT_EQ(level_of(floor.stock("oak", "board")), "5 x 4000, 3 reserved");
    floor.report(1, 1, 2);
    EXPECT_EQ(level_of(floor.stock("oak", "board")), "3 x 4000, 1 reserved");
}

TEST(Stock, ARepeatedRequestDoesNotBringCutStockBack) {
    Floor floor;
    const StockSet delivery{"delivery", "oak", {{"board", mm(4000), 5}}};
    floor.shop->set_stock(delivery, floor.now);
    floor.submit(order_of("A", "oak", {{2000, 6}}));
    floor.finish();
    EXPECT_EQ(outcome(floor.shop->set_stock(delivery, floor.now)), "duplicate");
    EXPECT_EQ(floor.stock("oak", "board").quantity, 2);
}

TEST(Stock, ChangingAReservedLengthIsRejectedWithTheWholeRequest) {
    Floor floor;
    floor.set_stock("oak", "board", 4000, 5);
    floor.submit(order_of("A", "oak", {{2000, 6}}));
    const StockSet both{"both", "oak", {{"plank", mm(3000), 1}, {"board", mm(4100), 5}}};
    EXPECT_EQ(floor.shop->set_stock(both, floor.now).errors.at(0).path, "stock[1].length");
    EXPECT_EQ(floor.stock("oak", "plank").quantity, 0);
    EXPECT_EQ(floor.set_stock("oak", "board", 4000, 1).warnings.at(0).code, "reserved");
    EXPECT_EQ(outcome(floor.set_stock("steel", "standard-6000", 6000, 1)), "standard_stock");
}

TEST(Stock, ARemnantAppearsWhenItIsCutAndIsUsedFirst) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits = {.kerf = mm(5), .min_remnant = mm(1000)};
    Floor floor{settings};
    floor.submit(order_of("A", "steel", {{3500, 2}}));
    EXPECT_TRUE(floor.store->load().stock.empty());
    floor.report(1, 1, 1);
    EXPECT_EQ(level_of(floor.stock("steel", "R1-1")), "1 x 2495, remnant of standard-6000");
    floor.report(1, 1, 2);
    floor.submit(order_of("B", "steel", {{2000, 2}}));
    EXPECT_EQ(floor.job().stock, "R1-1");
    floor.finish();
    EXPECT_TRUE(floor.store->load().stock.empty());
}

TEST(Stock, ARemnantNeverTakesOverAnIdThatSomeoneElseSet) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.min_remnant = mm(1000);
    Floor floor{settings};
    floor.set_stock("steel", "R1-1", 100, 7);
    floor.submit(order_of("A", "steel", {{3500, 1}}));
    floor.finish();
    EXPECT_EQ(floor.stock("steel", "R1-1").quantity, 7);
    EXPECT_EQ(floor.stock("steel", "R1-1-2").length, mm(2500));
}

TEST(Stock, AShortOrderIsPartlyPlannedAndClearsWhenStockArrives) {
    Floor floor;
    floor.submit(order_of("A", "oak", {{2000, 6}}));
    EXPECT_EQ(floor.reason("A"), "out_of_stock");
    floor.set_stock("oak", "board", 4000, 2);
    EXPECT_EQ(floor.line("A").released, 4);
    EXPECT_EQ(floor.line("A").block,
              (Block{Reason::out_of_stock, "oak: too little free stock for 2,000 mm; add stock of at least 2,000 mm"}));
    EXPECT_EQ(floor.shop->latest_plan("saw")->plan->unplanned.at(0).quantity, 2);
    floor.set_stock("oak", "board", 4000, 3);
    EXPECT_EQ(floor.state("A"), "released");
}

TEST(Stock, ShortStockGoesToTheMostUrgentThoughAnotherOrderWouldWasteLess) {
    Floor floor;
    floor.submit(order_of("snug", "oak", {{2000, 4}}));
    floor.submit(order_of("urgent", "oak", {{2100, 2}}, 5));
    floor.submit(order_of("filler", "oak", {{1900, 1}}, -1));
    floor.set_stock("oak", "board", 4000, 2);
    EXPECT_EQ(floor.line("urgent").released, 2);
    EXPECT_EQ(floor.reason("snug"), "out_of_stock");
    EXPECT_EQ(floor.line("filler").released, 1);
}

TEST(Stock, ShortStockWaitsForAnUrgentOrderWhoseMachineIsBusy) {
    ShopSettings settings = plain_settings();
    settings.machines.push_back({"other"});
    Floor floor{settings};
    floor.submit(order_of("first", "steel", {{2000, 3}}));
    Order urgent = order_of("urgent", "oak", {{3000, 1}}, 5);
    urgent.machine = "saw";
    floor.submit(urgent);
    floor.submit(order_of("calm", "oak", {{4000, 1}}));
    floor.set_stock("oak", "board", 4000, 1);
    EXPECT_EQ(floor.state("urgent"), "planned");
    EXPECT_EQ(floor.reason("calm"), "out_of_stock");
}

TEST(Stock, AllButTheMostUrgentOrdersAreBlockedOnceTheStockIsUsedUp) {
    Floor floor;
    floor.command(Action::hold);
    for (int order = 0; order < 10; ++order) {
        floor.submit(order_of(std::to_string(order), "oak", {{3000, 1}}, order));
    }
    floor.set_stock("oak", "board", 4000, 2);
    EXPECT_EQ(floor.reason("9") + floor.reason("8"), "");
    EXPECT_EQ(floor.shop->overview().blocked_orders, 8U);
}

TEST(Stock, OneImpossibleLineHoldsUpNoOther) {
    Floor floor;
    floor.submit(order_of("A", "steel", {{7000, 1}, {2000, 3}}));
    floor.finish();
    EXPECT_EQ(floor.status("A").block,
              (Block{Reason::too_long, "line 1: steel: 7,000 mm is longer than the longest stock, 6,000 mm"}));
    EXPECT_EQ(floor.line("A", 1).cut, 3);
    floor.set_stock("steel", "long", 8000, 1);
    floor.finish();
    EXPECT_EQ(floor.state("A"), "completed");
}

TEST(Stock, ALineThatBreaksAMachineLimitAloneClearsWhenAPartnerArrives) {
    ShopSettings settings = plain_settings();
    settings.machines[0].limits.max_waste = mm(100);
    Floor floor{settings};
    floor.submit(order_of("A", "steel", {{4000, 2}}));
    EXPECT_EQ(floor.reason("A"), "machine_limits");
    floor.submit(order_of("B", "steel", {{1950, 2}}));
    EXPECT_EQ(floor.state("A"), "released");
}

}  // namespace cutplan::test
