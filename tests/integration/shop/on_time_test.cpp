#include <gmock/gmock.h>

#include <array>
#include <ctime>

#include "tests/integration/shop/crew.hpp"

namespace cutplan::test {
namespace {

using PiecesCut = std::map<int, int>;

/// Four pieces fill a bar.
constexpr int long_order_length = 1400;
constexpr int rush_length = 2950;

std::string in_hours(int hours) {
    const std::time_t time = std::time(nullptr) + std::time_t{hours} * 3600;
    std::tm parts{};
    std::array<char, 32> text{};
    std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&time, &parts));
    return text.data();
}

Json order_of(const std::string& id, const std::string& material, int quantity, int length,
              const Json& more = Json::object()) {
    Json order = Json::parse(order_message(id, quantity, length, material));
    order.update(more);
    return order;
}

/// Leaves the saw with the fourth of 600 bars in hand.
void begin_long_order(Crew& crew) {
    crew.submit(order_of("long", "steel", 2400, long_order_length));
    crew.work([&] { return crew.bars() == 3; });
    crew.load();
}

/// The figure is in the report that `--gtest_output=json` writes.
void expect_at_most(const std::string& name, double figure, double most) {
    testing::Test::RecordProperty(name, std::to_string(figure));
    EXPECT_LE(figure, most) << name;
}

int bars_until_rush_is_cut(Crew& crew) {
    const int before = crew.bars();
    crew.work([&] { return crew.pieces().contains(rush_length); });
    return crew.bars() - before;
}

}  // namespace

TEST(OnTime, ThreeSawsShareOneOrderAtTheSameStock) {
    // Each bar of a perfect plan has 2,000 + 1,500 + 1,390 + 1,090 mm, or twice 2,990 mm.
    const PiecesCut ordered{{2000, 500}, {1500, 500}, {1390, 500}, {1090, 500}, {2990, 200}};
    constexpr int least_bars = 600;
    Json order{{"order_id", "large"}, {"material", "steel"}};
    for (const auto& [length, quantity] : ordered) {
        order["lines"].push_back({{"length", length}, {"quantity", quantity}});
    }
    Crew crew{3};
    crew.submit(order);
    crew.work();
    EXPECT_EQ(crew.pieces(), ordered);
    EXPECT_EQ(crew.bars(), least_bars);
    const double ideal_span = (least_bars * Crew::load_time + 2200 * Crew::cut_time) / 3;
    expect_at_most("span_over_ideal", crew.seconds() / ideal_span, 1.15);
}

TEST(OnTime, TomorrowsOrderDoesNotWaitForOneDueInMonths) {
    Crew crew{1};
    // Sent together, as an ERP system does.
    crew.peer.publish("orders/submit", order_of("today", "steel", 1, 5000, {{"due", in_hours(6)}}).dump());
    crew.peer.publish("orders/submit",
                      order_of("spring", "steel", 2400, long_order_length, {{"due", in_hours(90 * 24)}}).dump());
    crew.submit(order_of("tomorrow", "alu", 2, rush_length, {{"due", in_hours(30)}}));
    crew.work([&] { return crew.pieces().contains(rush_length) && crew.pieces().contains(5000); });
    expect_at_most("bars", crew.bars(), 50);
}

TEST(OnTime, ARushOrderWaitsForOneShortRelease) {
    Crew crew{1};
    begin_long_order(crew);
    crew.submit(order_of("rush", "alu", 2, rush_length, {{"priority", 1}}));
    expect_at_most("bars", bars_until_rush_is_cut(crew), 45);
}

TEST(OnTime, WithRecallARushOrderFollowsTheBarInHandAndTheLongOneLosesNothing) {
    Crew crew{1, "recall = true\n"};
    begin_long_order(crew);
    crew.submit(order_of("rush", "alu", 2, rush_length, {{"priority", 1}}));
    crew.await_recall();
    EXPECT_EQ(bars_until_rush_is_cut(crew), 2);
    crew.work();
    EXPECT_EQ(crew.pieces(), (PiecesCut{{long_order_length, 2400}, {rush_length, 2}}));
    EXPECT_EQ(crew.bars(), 601);
}

TEST(OnTime, WithRecallACancellationCostsOnlyTheBarInHand) {
    Crew crew{1, "recall = true\n"};
    begin_long_order(crew);
    EXPECT_EQ(crew.daemon.command({"cancel", "long"}).status, 0);
    crew.await_recall();
    crew.work();
    EXPECT_EQ(crew.bars(), 4);
    EXPECT_EQ(crew.daemon.sql("SELECT state, pieces_cut FROM order_history; SELECT state FROM plan_history; "
                              "SELECT held FROM machine_states"),
              "cancelled|16\naborted\n0");
}

TEST(OnTime, FourThousandLinesArePairedAcrossTheWholeOrder) {
    Json order{{"order_id", "many"}, {"material", "steel"}};
    PiecesCut ordered;
    for (int line = 0; line < 4000; ++line) {
        const int length = (line < 2000 ? 3450 : 2350) + line * 37 % 91;
        order["lines"].push_back({{"length", length}, {"quantity", 1}});
        ++ordered[length];
    }
    Crew crew{1};
    crew.cut_in_bundles();
    crew.submit(order);
    crew.work();
    EXPECT_EQ(crew.pieces(), ordered);
    expect_at_most("bars", crew.bars(), 2010);
}

TEST(OnTime, AQuoteNamesTheOrderThatItWouldMakeLateAndStoresNothing) {
    Crew crew{1};
    // Five hours of work, due in six.
    crew.submit(order_of("tight", "steel", 800, long_order_length, {{"due", in_hours(6)}}));
    const std::string list = crew.daemon.folder().write("rush.csv", "length,quantity\n2950,400\n");
    const Finished quote = crew.daemon.command({"quote", list, "--material", "alu", "--priority", "1"});
    ASSERT_EQ(quote.status, 0) << quote.err;
    const Json receipt = Json::parse(quote.out);
    EXPECT_EQ(receipt["result"], "quoted");
    EXPECT_EQ(receipt["stock_cost"], 200 * 6000);
    EXPECT_EQ(receipt["makes_late"], Json{"tight"});
    EXPECT_GT(receipt["ready_at"], in_hours(3));
    EXPECT_LT(receipt["ready_at"], in_hours(5));
    EXPECT_EQ(crew.daemon.sql("SELECT order_id FROM order_history"), "tight");
}

}  // namespace cutplan::test
