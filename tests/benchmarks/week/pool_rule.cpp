#include <algorithm>
#include <deque>

#include "adapters/lp/lp_solve.hpp"
#include "core/solver/planner.hpp"
#include "tests/benchmarks/week/rule.hpp"

namespace cutplan::week {
namespace {

/// A plan takes no further order once it has this many lines.
constexpr std::size_t pool_lines = 250;

class PoolRule final : public Rule {
public:
    PoolRule(ShopSettings settings, double effort)
        : settings_{std::move(settings)}, effort_{effort}, saws_(settings_.machines.size()) {}

    void submit(const std::vector<Order>& orders, Timestamp /*now*/) override {
        waiting_.insert(waiting_.end(), orders.begin(), orders.end());
        std::stable_sort(waiting_.begin(), waiting_.end(), [](const Order& a, const Order& b) {
            return std::pair{-a.priority, a.due_at} < std::pair{-b.priority, b.due_at};
        });
    }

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

private:
    void release(std::size_t saw) {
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

    ShopSettings settings_;
    double effort_;
    /// Most urgent first.
    std::vector<Order> waiting_;
    std::vector<std::deque<Work>> saws_;
    std::map<std::string, Timestamp> last_piece_;
};

}  // namespace

std::unique_ptr<Rule> pool_rule(const ShopSettings& settings, double effort) {
    return std::make_unique<PoolRule>(settings, effort);
}

}  // namespace cutplan::week
