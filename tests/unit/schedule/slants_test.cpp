#include <gtest/gtest.h>

#include "tests/unit/schedule/books.hpp"

namespace cutplan::test {
namespace {

constexpr Angle mitre = Angle::from_degrees(45);

/// Six of them fit a bar only if they nest.
Order frames(const std::string& id, Count quantity, Turn turn, std::optional<Duration> due_in = {}) {
    Order order = order_of(id, "alu", {{1050, quantity}}, due_in);
    order.lines[0].ends = {mitre, mitre};
    order.lines[0].profile = {mm(70), turn};
    return order;
}

TEST(ScheduledSlants, PiecesThatMayRollNestAndOthersDoNot) {
    for (const auto& [turn, bars] : {std::pair{Turn::roll, 5}, {Turn::none, 6}}) {
        Book book = shop_with(1);
        add(book, frames("window", 30, turn));
        const Schedule schedule = scheduled(book, 0.1, {.tight_bound = true});
        EXPECT_EQ(schedule.summary.stock_used, bars);
        EXPECT_EQ(schedule.summary.changeovers, 1);
    }
}

TEST(ScheduledSlants, TheEarlierOrderGetsTheFirstBarsOfEveryCut) {
    Book book = shop_with(1);
    add(book, frames("later", 21, Turn::roll, 9h));
    add(book, frames("sooner", 9, Turn::roll, 1h));
    const Schedule schedule = scheduled(book);
    ASSERT_EQ(schedule.machines[0].runs.size(), 1U);
    EXPECT_EQ(schedule.orders[1].ready_at, monday_at_six + 90s + 2 * (30s + 6 * 15s));
    EXPECT_EQ(scheduled(book, 0, {.start = &schedule}).machines, schedule.machines);
}

TEST(ScheduledSlants, OnlyAMachineThatCanSlantGetsThem) {
    Book book = shop_with(2);
    book.machines[0].limits.max_angle = Angle{};
    add(book, frames("window", 120, Turn::roll));
    const Schedule schedule = scheduled(book);
    EXPECT_TRUE(schedule.machines[0].runs.empty());
    EXPECT_TRUE(schedule.unplanned.empty());

    book.machines[1].limits.max_angle = Angle::from_degrees(30);
    const std::vector<Unplanned> unplanned = scheduled(book).unplanned;
    ASSERT_EQ(unplanned.size(), 1U);
    EXPECT_EQ(unplanned[0].reason, Reason::machine_limits);
    EXPECT_TRUE(unplanned[0].message.ends_with("a max_angle of 45")) << unplanned[0].message;
}

TEST(ScheduledSlants, TheLoadedRowGoesOnWithoutAChangeover) {
    Book book = shop_with(1);
    add(book, frames("window", 30, Turn::roll));
    const Schedule first = scheduled(book);
    book.machines[0].loaded = {"alu", key_of(first.machines[0].runs[0].pattern), 1};
    EXPECT_EQ(scheduled(book, 0.1, {.start = &first}).summary.changeovers, 0);
}

}  // namespace
}  // namespace cutplan::test
