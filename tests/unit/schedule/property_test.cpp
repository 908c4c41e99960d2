// make_schedule throws unless its result passes check_schedule, so each call here also tests every limit.
#include <gtest/gtest.h>

#include "adapters/zones/zones.hpp"
#include "core/model/check_schedule.hpp"
#include "tests/unit/schedule/books.hpp"

namespace cutplan::test {
namespace {

const std::vector<std::string> material_names{"steel", "alu", "oak"};

BookMachine random_machine(Dice& dice, std::size_t number, bool strict) {
    static const std::vector<Calendar> calendars{
        Calendar{
            {parse_shift("Mon-Fri 07:00-07:40"), parse_shift("Tue 22:00-02:00")}, find_time_zone("Europe/Berlin"), {}},
        Calendar{{}, {}, {parse_closed_day("2027-01-04")}}};
    BookMachine machine{.id = "m" + std::to_string(number)};
    machine.limits = {.kerf = mm(dice.between(0, 5)),
                      .trim_start = mm(dice.between(0, 20)),
                      .max_pieces = dice.maybe(4, dice.between(2, 6)),
                      .max_distinct = dice.maybe(4, dice.between(1, 3)),
                      .max_open_stacks = dice.maybe(4, dice.between(1, 4)),
                      .min_remnant = dice.maybe(3, mm(800)),
                      .setup_cost = Cost::whole(dice.one_in(3) ? 500 : 0),
                      .remnant_value = {dice.one_in(3) ? 800'000 : 0}};
    if (strict) {
        machine.limits.max_waste = dice.maybe(3, mm(dice.between(100, 1500)));
        machine.limits.min_repeat = dice.one_in(3) ? dice.between(2, 4) : 1;
        machine.materials = dice.one_in(4) ? std::vector<std::string>{"s*", "oak"} : machine.materials;
        machine.held = dice.one_in(8);
    }
    machine.times = {1s * dice.between(0, 60), 250ms * dice.between(0, 80), 1s * dice.between(0, 200),
                     1s * dice.between(0, 300)};
    machine.times.material_changes[{"oak", "alu"}] = 1s * dice.between(0, 2000);
    machine.calendar = dice.one_in(4) ? calendars[dice.between(0, 1)] : Calendar{};
    machine.free_at = dice.maybe(3, monday_at_six + 1min * dice.between(-10, 60));
    machine.loaded.material = dice.one_in(2) ? material_names[dice.between(0, 2)] : "";
    machine.waiting = dice.one_in(3);
    return machine;
}

Order random_order(Dice& dice, const Book& book, std::size_t number, bool strict) {
    Order order{.id = "o" + std::to_string(number)};
    order.due_at = dice.one_in(4) ? std::nullopt : std::optional{monday_at_six + 1min * dice.between(-30, 400)};
    order.priority = dice.one_in(4) ? dice.between(-1, 2) : 0;
    order.not_before = dice.maybe(6, monday_at_six + 1min * dice.between(1, 200));
    order.late_cost = dice.maybe(3, Cost::whole(dice.between(0, 20'000)));
    order.machine =
        dice.one_in(8) ? "m" + std::to_string(dice.between(0, std::ssize(book.machines) - (strict ? 0 : 1))) : "";
    order.surplus = dice.maybe(5, Surplus{.any = dice.one_in(2), .millionths = 200'000});
    order.shortfall_millionths = dice.one_in(5) ? 250'000 : 0;
    for (Count line = dice.between(1, 4); line > 0; --line) {
        const Count length = dice.one_in(2) ? 400 * dice.between(1, 8) : dice.between(150, strict ? 6400 : 4000);
        order.lines.push_back(
            {std::to_string(line), material_names[dice.between(0, 2)], mm(length), dice.between(1, 25)});
    }
    return order;
}

/// Only a strict book can have pieces that cannot be cut.
Book random_book(Dice& dice, bool strict) {
    Book book{.now = monday_at_six};
    for (Count machine = dice.between(1, 3); machine > 0; --machine) {
        book.machines.push_back(random_machine(dice, book.machines.size(), strict));
    }
    for (const std::string& material : material_names) {
        std::vector<Stock>& stock = book.stock[material];
        stock.push_back(bar(6000, strict ? dice.maybe(3, dice.between(0, 20)) : std::nullopt));
        for (Count more = dice.between(0, 2); more > 0; --more) {
            stock.push_back(bar(dice.between(900, 7000), dice.between(1, 5), "r" + std::to_string(more)));
        }
    }
    for (Count order = dice.between(1, 8); order > 0; --order) {
        add(book, random_order(dice, book, book.orders.size(), strict));
    }
    return book;
}

/// A book whose pieces have slanted ends, and some of whose machines cannot cut all of them.
Book slanted_book(Dice& dice) {
    static const std::vector<Angle> angles{
        {}, Angle::from_degrees(45), Angle::from_degrees(-45), Angle::from_degrees(30)};
    Book book = random_book(dice, true);
    for (BookMachine& machine : book.machines) {
        machine.limits.max_angle = Angle::from_degrees(dice.one_in(2) ? 45 : dice.one_in(2) ? 30 : 0);
        machine.limits.max_cuts = dice.maybe(3, dice.between(2, 8));
    }
    for (BookOrder& entry : book.orders) {
        Order order = *entry.order;
        for (OrderLine& line : order.lines) {
            line.ends = {angles[dice.between(0, 3)], angles[dice.between(0, 3)], dice.one_in(12) ? angles[3] : Angle{}};
            line.profile = {mm(dice.one_in(6) ? 0 : 60), static_cast<Turn>(dice.between(0, 4))};
        }
        entry.order = std::make_shared<const Order>(std::move(order));
    }
    return book;
}

/// Takes the first stock pieces of each machine as released, and lets the shop change a little.
void move_on(Dice& dice, Book& book, Schedule& schedule) {
    for (std::size_t number = 0; number < book.machines.size(); ++number) {
        std::vector<ScheduledRun>& runs = schedule.machines[number].runs;
        BookMachine& machine = book.machines[number];
        machine.held = dice.one_in(8);
        if (runs.empty() || dice.one_in(3)) {
            continue;
        }
        Pattern& pattern = runs.front().pattern;
        const Count taken = dice.between(1, pattern.repeat);
        machine.loaded = {runs.front().material, key_of(pattern), taken, {pattern.cuts.front().length}};
        for (Stock& stock : book.stock[runs.front().material]) {
            stock.quantity = stock.quantity && stock.id == pattern.stock ? *stock.quantity - taken : stock.quantity;
        }
        for (Cut& cut : pattern.cuts) {
            Count pieces = cut.count * taken;
            for (Share& share : cut.lines) {
                const Count gone = std::min(pieces, share.quantity);
                BookOrder& order = book.orders[std::stoul(share.order.substr(1))];
                OpenPieces& open = order.open[order.open.size() - std::stoul(share.line)];
                open = {std::max<Count>(0, open.quantity - gone), std::max<Count>(0, open.least - gone),
                        open.most - gone};
                pieces -= gone;
                share.quantity -= gone;
            }
            std::erase_if(cut.lines, [](const Share& share) { return share.quantity == 0; });
        }
        if ((pattern.repeat -= taken) == 0) {
            runs.erase(runs.begin());
        }
    }
    if (dice.one_in(2)) {
        BookOrder& cancelled = book.orders[dice.between(0, std::ssize(book.orders) - 1)];
        cancelled.open.assign(cancelled.open.size(), {});
    }
    add(book, random_order(dice, book, book.orders.size(), true));
}

TEST(ScheduleProperties, EveryPieceIsScheduledWhereNothingForbidsIt) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice{seed};
        const Book book = random_book(dice, false);
        const Schedule schedule = scheduled(book, 0.02, {.plain = seed % 5 == 0, .tight_bound = true});
        std::map<std::pair<std::string, std::string>, Count> cut;
        for (const MachineSchedule& machine : schedule.machines) {
            for (const ScheduledRun& run : machine.runs) {
                for (const Cut& each : run.pattern.cuts) {
                    for (const Share& share : each.lines) {
                        cut[{share.order, share.line}] += share.quantity - share.surplus;
                    }
                }
            }
        }
        for (const BookOrder& entry : book.orders) {
            for (const OrderLine& line : entry.order->lines) {
                ASSERT_EQ((cut[{entry.order->id, line.id}]), line.quantity) << entry.order->id << " " << line.id;
            }
        }
    }
}

TEST(ScheduleProperties, EveryLimitHoldsWhileTheShopMovesOn) {
    for (unsigned seed = 0; seed < 250; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice{seed};
        Book book = seed % 3 == 0 ? slanted_book(dice) : random_book(dice, true);
        Schedule schedule;
        for (int step = 0; step < 4; ++step) {
            SCOPED_TRACE(step);
            const ScheduleOptions options{.search = {.method = seed % 7 == 0 ? Method::prpgd : Method::search},
                                          .start = step == 0 ? nullptr : &schedule,
                                          .plain = dice.one_in(6),
                                          .keep_margin = dice.one_in(2)};
            ASSERT_NO_THROW(schedule = scheduled(book, dice.one_in(3) ? 0 : 0.015, options));
            ASSERT_EQ(check_schedule(book, schedule), std::nullopt);
            move_on(dice, book, schedule);
        }
    }
}

TEST(ScheduleProperties, TheSameSeedAndEffortGiveTheSameScheduleOnAnyThreads) {
    for (unsigned seed = 0; seed < 15; ++seed) {
        Dice dice{seed};
        const Book book = random_book(dice, true);
        EXPECT_EQ(scheduled(book, 0.05), scheduled(book, 0.05, {.search = {.threads = 3}})) << seed;
    }
}

TEST(ScheduleProperties, AStartIsNeverMadeWorseAndWithNoEffortChangesOnlyForAGain) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice{seed};
        Book book = shop_with(2);
        for (int order = 0; order < 10; ++order) {
            add(book, order_of("o" + std::to_string(order), material_names[dice.between(0, 1)],
                               {{dice.between(300, 3500), dice.between(1, 20)},
                                {dice.between(300, 3500), dice.between(1, 20)}},
                               1min * dice.between(30, 200)));
        }
        const Schedule first = scheduled(book, 0.2);
        const Schedule improved = scheduled(book, 0.02, {.search = {.seed = 2}, .start = &first});
        EXPECT_LE(cost_of(book, improved), cost_of(book, first));
        const Schedule again = scheduled(book, 0, {.start = &first});
        const bool gains =
            std::pair{cost_of(book, again), again.summary.end} < std::pair{cost_of(book, first), first.summary.end};
        EXPECT_TRUE(gains || again.machines == first.machines);
    }
}

TEST(ScheduleProperties, NoMachineCutsALowerPriorityFirst) {
    for (unsigned seed = 0; seed < 100; ++seed) {
        SCOPED_TRACE(seed);
        Dice dice{seed};
        Book book = shop_with(static_cast<int>(dice.between(1, 3)));
        book.stock["alu"] = {bar(6000, dice.between(5, 60))};
        std::map<std::string, std::int64_t> priorities;
        for (int number = 0; number < 6; ++number) {
            Order order = order_of("o" + std::to_string(number), material_names[dice.between(0, 1)],
                                   {{500 * dice.between(1, 7), dice.between(1, 30)}}, 1min * dice.between(10, 100));
            priorities[order.id] = order.priority = dice.between(0, 2);
            add(book, order);
        }
        for (const MachineSchedule& machine : scheduled(book, 0.1).machines) {
            std::vector<std::int64_t> of_each_bar;
            for (const ScheduledRun& run : machine.runs) {
                const std::size_t first = of_each_bar.size();
                of_each_bar.resize(first + run.pattern.repeat);
                for (const Cut& cut : run.pattern.cuts) {
                    Count piece = 0;
                    for (const Share& share : cut.lines) {
                        for (const Count end = piece + share.quantity; piece < end; ++piece) {
                            std::int64_t& top = of_each_bar[first + piece / cut.count];
                            top = std::max(top, priorities[share.order]);
                        }
                    }
                }
            }
            EXPECT_TRUE(std::is_sorted(of_each_bar.rbegin(), of_each_bar.rend()))
                << testing::PrintToString(of_each_bar);
        }
    }
}

}  // namespace
}  // namespace cutplan::test
