#include <gtest/gtest.h>

#include "tests/unit/schedule/books.hpp"

namespace cutplan::test {
namespace {

/// Tries every way to put a few pieces on stock, and the stock pieces on machines in every order.
class EverySchedule {
public:
    explicit EverySchedule(const Book& book) : book_{book} {
        for (std::size_t order = 0; order < book.orders.size(); ++order) {
            for (const OrderLine& line : book.orders[order].order->lines) {
                pieces_.insert(pieces_.end(), line.quantity, {order, &line});
            }
        }
    }

    Cost least_cost() {
        extend((1U << pieces_.size()) - 1, {.ready = std::vector<Timestamp>(book_.orders.size(), book_.now)});
        return best_.value();
    }

private:
    struct Piece {
        std::size_t order = 0;
        const OrderLine* line = nullptr;
    };
    struct Standing {
        std::size_t machine = 0;
        Duration clock{};
        std::string material{};
        PatternKey pattern{};
        Cost cost{};
        std::vector<Timestamp> ready{};
    };

    void extend(unsigned left, const Standing& standing) {
        Cost cost = standing.cost;
        for (std::size_t order = 0; order < book_.orders.size(); ++order) {
            const Order& own = *book_.orders[order].order;
            cost += book_.late_cost(own) * late_hours(*own.due_at, standing.ready[order]);
        }
        if (best_ && cost >= *best_) {
            return;
        }
        best_ = left == 0 ? cost : best_;
        for (unsigned taken = left; taken != 0; taken = (taken - 1) & left) {
            const std::string& material = pieces_[std::countr_zero(taken)].line->material;
            for (const Stock& stock : book_.stock.at(material)) {
                cut(left, taken, material, stock, standing);
            }
        }
        if (left != 0 && standing.machine + 1 < book_.machines.size()) {
            extend(left, {.machine = standing.machine + 1, .cost = standing.cost, .ready = standing.ready});
        }
    }

    void cut(unsigned left, unsigned taken, const std::string& material, const Stock& stock, const Standing& before) {
        const BookMachine& machine = book_.machines[before.machine];
        PatternKey pattern{stock.id};
        Length total;
        for (unsigned bits = taken; bits != 0; bits &= bits - 1) {
            const OrderLine& line = *pieces_[std::countr_zero(bits)].line;
            total += line.material == material ? line.length : stock.length * 2;
            ++pattern.pieces[line.length];
        }
        if (!machine.limits.fits(stock.length, total, std::popcount(taken))) {
            return;
        }
        Standing after = before;
        if (before.material != material || before.pattern != pattern) {
            after.clock += machine.times.changeover + machine.times.to_change_material(before.material, material);
            after.cost += machine.limits.setup_cost;
        }
        after.clock += machine.times.for_stock_piece(std::popcount(taken));
        after.cost += stock.cost;
        after.material = material;
        after.pattern = pattern;
        for (unsigned bits = taken; bits != 0; bits &= bits - 1) {
            Timestamp& ready = after.ready[pieces_[std::countr_zero(bits)].order];
            ready = std::max(ready, book_.now + after.clock);
        }
        extend(left & ~taken, after);
    }

    const Book& book_;
    std::vector<Piece> pieces_;
    std::optional<Cost> best_;
};

TEST(ScheduleAgainstBruteForce, SmallBooksGetTheLeastCost) {
    for (unsigned seed = 0; seed < 150; ++seed) {
        Dice dice{seed};
        Book book = shop_with(static_cast<int>(dice.between(1, 2)));
        const Cost setup_cost = Cost::whole(dice.one_in(2) ? dice.between(100, 4000) : 0);
        for (BookMachine& machine : book.machines) {
            machine.limits = {.kerf = mm(dice.between(0, 50)), .setup_cost = setup_cost};
            machine.times = {1min * dice.between(1, 30), 1min * dice.between(0, 20), 1min * dice.between(0, 30),
                             1min * dice.between(0, 60)};
        }
        if (dice.one_in(2)) {
            book.stock["steel"].push_back(bar(4000, {}, "short"));
        }
        for (Count pieces = 6; pieces > 0;) {
            const Count quantity = std::min(pieces, dice.between(1, 3));
            Order order = order_of("o" + std::to_string(pieces), dice.one_in(3) ? "alu" : "steel",
                                   {{100 * dice.between(8, 38), quantity}}, 1min * dice.between(10, 200));
            order.late_cost = Cost::whole(dice.between(500, 12'000));
            add(book, order);
            pieces -= quantity;
        }
        const Schedule schedule = scheduled(book, 1, {.tight_bound = true});
        EXPECT_EQ(cost_of(book, schedule).approximate(), EverySchedule{book}.least_cost().approximate())
            << "seed " << seed;
    }
}

}  // namespace
}  // namespace cutplan::test
