#include <algorithm>
#include <deque>

#include "adapters/lp/lp_solve.hpp"
#include "core/schedule/scheduler.hpp"
#include "tests/benchmarks/week/rule.hpp"

namespace cutplan::week {
namespace {

/// A plan takes no further order once it has this many lines.
constexpr std::size_t pool_lines = 250;

/// Gives a saw a list of runs, which it cuts to the end.
class ListRule : public Rule {
public:
    ListRule(ShopSettings settings, double effort)
        : settings_{std::move(settings)}, effort_{effort}, saws_(settings_.machines.size()) {}

    std::optional<Work> begin(std::size_t saw, Timestamp /*now*/) override {
        if (saws_[saw].empty()) {
            release(saw);
        }
        return saws_[saw].empty() ? std::nullopt : std::optional{saws_[saw].front()};
    }

    void finish(std::size_t saw, Timestamp now) override {
        Pattern& pattern = saws_[saw].front().pattern;
        for (Cut& cut : pattern.cuts) {
            Count pieces = cut.count;
            for (Share& share : cut.lines) {
                if (const Count taken = std::min(pieces, share.quantity); taken > 0) {
                    pieces -= taken;
                    share.quantity -= taken;
                    last_piece_[share.order] = now;
                }
            }
        }
        if (--pattern.repeat == 0) {
            saws_[saw].pop_front();
        }
    }

    [[nodiscard]] std::optional<Timestamp> ready_at(const std::string& /*order_id*/) const override { return {}; }
    [[nodiscard]] Timestamp completed_at(const std::string& order_id) const override {
        return last_piece_.at(order_id);
    }
    [[nodiscard]] Length remnants_left() const override { return {}; }
    [[nodiscard]] Announcements announcements() const override { return {}; }

protected:
    /// For a saw whose list is empty.
    virtual void release(std::size_t saw) = 0;

    ShopSettings settings_;
    double effort_;
    std::vector<std::deque<Work>> saws_;

private:
    std::map<std::string, Timestamp> last_piece_;
};

class PoolRule final : public ListRule {
public:
    using ListRule::ListRule;

    void submit(const std::vector<Order>& orders, Timestamp /*now*/) override {
        waiting_.insert(waiting_.end(), orders.begin(), orders.end());
        std::stable_sort(waiting_.begin(), waiting_.end(), [](const Order& a, const Order& b) {
            return std::pair{-a.priority, a.due_at} < std::pair{-b.priority, b.due_at};
        });
    }

private:
    void release(std::size_t saw) override {
        const MachineSettings& machine = settings_.machines[saw];
        const auto first = std::find_if(waiting_.begin(), waiting_.end(),
                                        [&](const Order& order) { return machine.cuts(order.lines.front().material); });
        if (first == waiting_.end()) {
            return;
        }
        const std::string material = first->lines.front().material;
        Problem problem{.stock = settings_.standard_stock(material), .machine = machine.limits};
        int urgency = 0;
        std::erase_if(waiting_, [&](const Order& order) {
            if (order.lines.front().material != material || problem.lines.size() >= pool_lines) {
                return false;
            }
            --urgency;
            for (const OrderLine& line : order.lines) {
                problem.lines.push_back({line.id, line.length, line.quantity, {}, {}, order.id, urgency});
            }
            return true;
        });
        for (const Pattern& pattern : plan_cutting(problem, {.effort = effort_}, make_lp_solve).patterns) {
            saws_[saw].push_back({material, pattern});
        }
    }

    /// Most urgent first.
    std::vector<Order> waiting_;
};

class AtOnceRule final : public ListRule {
public:
    using ListRule::ListRule;

    void submit(const std::vector<Order>& orders, Timestamp now) override {
        Book book{.now = now};
        for (const MachineSettings& machine : settings_.machines) {
            book.machines.push_back(book_machine(machine));
        }
        for (const StandardStock& stock : settings_.stock) {
            book.stock[stock.material] = settings_.standard_stock(stock.material);
        }
        for (const Order& order : orders) {
            book.orders.push_back(whole_order(std::make_shared<const Order>(order), {}));
        }
        const Schedule schedule =
            make_schedule(book, {.search = {.effort = effort_}, .keep_margin = true}, make_lp_solve);
        for (std::size_t saw = 0; saw < saws_.size(); ++saw) {
            for (const ScheduledRun& run : schedule.machines[saw].runs) {
                saws_[saw].push_back({run.material, run.pattern});
            }
        }
    }

private:
    void release(std::size_t /*saw*/) override {}
};

}  // namespace

std::unique_ptr<Rule> pool_rule(const ShopSettings& settings, double effort) {
    return std::make_unique<PoolRule>(settings, effort);
}

std::unique_ptr<Rule> at_once_rule(const ShopSettings& settings, double effort) {
    return std::make_unique<AtOnceRule>(settings, effort);
}

}  // namespace cutplan::week
