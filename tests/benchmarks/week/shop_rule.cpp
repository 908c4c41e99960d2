#include <stdexcept>

#include "adapters/lp/lp_solve.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/shop/shop.hpp"
#include "tests/benchmarks/week/rule.hpp"

namespace cutplan::week {
namespace {

constexpr Duration time_to_fetch = std::chrono::minutes{10};

/// The first material in a machine's queue, by the time at which it was shown, since the release of that plan.
struct Shown {
    PlanId plan = 0;
    std::map<Timestamp, std::string> materials{};
};

class ShopRule final : public Rule {
public:
    ShopRule(const ShopSettings& settings, double effort)
        : settings_{settings}, options_{.plan = {.effort = effort}}, in_hand_(settings.machines.size()) {}

    void submit(const std::vector<Order>& orders, Timestamp now) override {
        for (const Order& order : orders) {
            shop_.submit(order, now);
        }
        catch_up(now);
    }

    std::optional<Work> begin(std::size_t saw, Timestamp now) override {
        const std::string& id = settings_.machines[saw].id;
        if (const Job job = shop_.job(id); job.state == JobState::recall) {
            shop_.command({id, std::to_string(job.plan_id), Action::stopped, job.plan_id}, now);
            catch_up(now);
        }
        const Job& job = in_hand_[saw] = shop_.job(id);
        if (job.state != JobState::cut) {
            return std::nullopt;
        }
        return Work{job.material, shop_.latest_plan(id)->plan->patterns.at(static_cast<std::size_t>(job.seq - 1))};
    }

    void finish(std::size_t saw, Timestamp now) override {
        const Job& job = in_hand_[saw];
        shop_.report({settings_.machines[saw].id, job.plan_id, job.seq, job.done + 1}, now);
        catch_up(now);
    }

    [[nodiscard]] std::optional<Timestamp> ready_at(const std::string& order_id) const override {
        return shop_.order_status(order_id).value().ready_at;
    }

    [[nodiscard]] Timestamp completed_at(const std::string& order_id) const override {
        return store_->find_order(order_id).value().completed_at.value();
    }

    [[nodiscard]] Length remnants_left() const override {
        Length length;
        for (const auto& [key, remnant] : store_->load().stock) {
            length += remnant.length * remnant.quantity;
        }
        return length;
    }

    [[nodiscard]] Announcements announcements() const override { return announcements_; }

private:
    /// Holds each new plan against the queue of `time_to_fetch` before, or of the start of the plan before it.
    void watch_queues(const Updates& updates, Timestamp now) {
        for (const std::string& id : updates.queues) {
            Shown& shown = shown_[id];
            if (const auto plan = shop_.latest_plan(id); plan && std::exchange(shown.plan, plan->id) != plan->id) {
                auto then = shown.materials.upper_bound(now - time_to_fetch);
                then = then == shown.materials.begin() ? then : std::prev(then);
                if (then != shown.materials.end() && !then->second.empty()) {
                    ++announcements_.made;
                    announcements_.kept += then->second == plan->material ? 1 : 0;
                }
                shown.materials.clear();
            }
            const Queue queue = shop_.queue(id);
            shown.materials[now] = queue.drafts.empty() ? "" : queue.drafts.front().material;
        }
    }

    void catch_up(Timestamp now) {
        for (;;) {
            if (const std::optional<Timestamp> tick = shop_.next_tick(); tick && *tick <= now) {
                shop_.tick(now);
            } else if (const std::optional<DraftTask> task = shop_.next_draft_task(now)) {
                const DraftResult result =
                    make_drafts(*task, options_, [](const Book& book, const ScheduleOptions& options) {
                        return make_schedule(book, options, make_lp_solve);
                    });
                if (!result.trouble.empty()) {
                    throw std::runtime_error{result.trouble};
                }
                shop_.take_drafts(result, now);
            } else {
                watch_queues(shop_.take_updates(), now);
                return;
            }
        }
    }

    ShopSettings settings_;
    DraftOptions options_;
    std::unique_ptr<SqliteStore> store_ = std::make_unique<SqliteStore>(":memory:");
    Shop shop_{settings_, *store_, {}};
    std::vector<Job> in_hand_;
    std::map<std::string, Shown> shown_;
    Announcements announcements_;
};

}  // namespace

std::unique_ptr<Rule> shop_rule(const ShopSettings& settings, double effort) {
    return std::make_unique<ShopRule>(settings, effort);
}

}  // namespace cutplan::week
