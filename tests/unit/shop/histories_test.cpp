#include <gtest/gtest.h>

#include <random>
#include <variant>

#include "core/shop/first_fit.hpp"
#include "tests/unit/shop/auditor.hpp"

namespace cutplan::test {
namespace {

using Message = std::variant<Order, Cancel, StockSet, Progress, Command>;

/// A random shop and a random run of messages, with repeats, delays, failed commits, restarts and slow drafting.
class History {
public:
    History(unsigned seed, Planner planner) : random_{seed}, planner_{std::move(planner)} {
        settings_.stock = {{"steel", mm(6000)}};
        settings_.draft_lines = one_in(2) ? between(1, 5) : 50;
        for (Count machine = between(1, 3); machine > 0; --machine) {
            settings_.machines.push_back(random_machine("m" + std::to_string(machine)));
        }
        all_machines_ = settings_.machines;
        start();
    }

    void play() {
        for (int step = 0; step < 40; ++step) {
            now_ += std::chrono::minutes{between(-20, 90)};
            take_step();
            auditor_.check_step(*shop_, settings_);
        }
        while (!delayed_.empty()) {
            deliver(take_any(delayed_));
            auditor_.check_step(*shop_, settings_);
        }
        work_off();
        auditor_.check_end(*shop_, settings_);
        auditor_.check_store();
        restart();
    }

    [[nodiscard]] std::size_t plans() const { return auditor_.plans().size(); }

private:
    Count between(Count least, Count most) {
        return least + static_cast<Count>(random_() % static_cast<std::uint64_t>(most - least + 1));
    }
    bool one_in(Count chances) { return between(1, chances) == 1; }

    template <typename Items>
    auto any_place(Items& items) {
        return std::next(items.begin(), between(0, std::ssize(items) - 1));
    }

    template <typename Item>
    Item take_any(std::vector<Item>& items) {
        const auto place = any_place(items);
        Item item = std::move(*place);
        items.erase(place);
        return item;
    }

    std::string any_material() { return one_in(2) ? "steel" : "oak"; }
    std::string any_order_id() { return "O" + std::to_string(between(1, 7)); }

    MachineSettings random_machine(std::string id) {
        MachineSettings machine{std::move(id), {one_in(3) ? any_material() : "*"}, {}, !one_in(6)};
        if (one_in(2)) {
            machine.limits = {.kerf = mm(between(0, 1) * 4), .trim_start = mm(between(0, 1) * 30)};
            machine.limits.max_distinct = one_in(4) ? std::optional<Count>{2} : std::nullopt;
            machine.limits.max_waste = one_in(3) ? std::optional{mm(900)} : std::nullopt;
            machine.limits.min_repeat = one_in(3) ? 2 : 1;
            machine.limits.min_remnant = one_in(3) ? std::nullopt : std::optional{mm(800)};
        }
        return machine;
    }

    Order random_order() {
        static constexpr std::array<Count, 7> lengths{700, 1200, 1200, 2000, 2900, 3990, 6500};
        Order order{.id = any_order_id(), .revision = one_in(5) ? 1 : ++revisions_, .priority = between(0, 2)};
        order.machine = one_in(6) ? "m" + std::to_string(between(1, 3)) : "";
        order.surplus = one_in(5) ? std::optional{Surplus{one_in(2), 0}} : std::nullopt;
        const std::string prefix = one_in(4) ? "x" : "l";
        for (Count line = between(1, 3); line > 0; --line) {
            order.lines.push_back(
                {prefix + std::to_string(line), any_material(), mm(*any_place(lengths)), between(1, 7)});
        }
        return order;
    }

    StockSet random_stock() {
        const StockEntry entry{one_in(2) ? "a" : "b", mm(one_in(4) ? 7000 : 4000), between(0, 6)};
        return {std::to_string(++requests_), one_in(5) ? "steel" : "oak", {entry}};
    }

    /// Mostly the newest.
    const ReleasedPlan& any_plan() {
        return one_in(2) ? any_place(auditor_.plans())->second : auditor_.plans().rbegin()->second;
    }

    Progress random_progress() {
        const ReleasedPlan& plan = any_plan();
        const auto pattern = any_place(plan.plan->patterns);
        Progress progress{one_in(20) ? "m1" : plan.machine, plan.id, pattern - plan.plan->patterns.begin() + 1,
                          one_in(2) ? pattern->repeat : between(0, pattern->repeat + 1)};
        if (one_in(3)) {
            progress.scrap.push_back({any_place(pattern->cuts)->length, between(0, 3)});
        }
        return progress;
    }

    Command random_command() {
        if (plans() == 0 || one_in(2)) {
            return {any_place(all_machines_)->id, std::to_string(++requests_),
                    one_in(4) ? Action::hold : Action::resume};
        }
        const ReleasedPlan& plan = any_plan();
        return {plan.machine, std::to_string(++requests_), one_in(2) ? Action::abort : Action::complete, plan.id};
    }

    Message random_message() {
        const Count kind = between(1, 20);
        if (kind <= 6) {
            return random_order();
        }
        if (kind == 7) {
            return Cancel{any_order_id()};
        }
        if (kind <= 10) {
            return random_stock();
        }
        return kind <= 16 && plans() > 0 ? Message{random_progress()} : Message{random_command()};
    }

    void take_step() {
        const Count kind = between(1, 40);
        if (kind <= 22) {
            const Message message = random_message();
            if (one_in(4)) {
                delayed_.push_back(message);
            }
            if (!one_in(8)) {
                deliver(message);
            }
        } else if (kind <= 26 && !delayed_.empty()) {
            deliver(take_any(delayed_));
        } else if (kind < 40) {
            draft_a_little();
        } else {
            restart();
            change_machines();
        }
    }

    /// Now and then the disk is full at the first try.
    template <typename Call>
    auto with_retry(const Call& call) {
        store_.is_full = one_in(10);
        try {
            auto result = call();
            store_.is_full = false;
            return result;
        } catch (const StoreError& error) {
            require(std::exchange(store_.is_full, false), error.what());
        }
        auditor_.check_step(*shop_, settings_);
        auditor_.check_topics(*shop_, settings_);
        return call();
    }

    Result send(const Order& order) { return shop_->submit(order, now_).result; }
    Result send(const Cancel& cancel) { return shop_->cancel(cancel, now_).result; }
    Result send(const StockSet& request) { return shop_->set_stock(request, now_).result; }
    Result send(const Progress& progress) { return shop_->report(progress, now_).value_or(Receipt{}).result; }
    Result send(const Command& command) { return shop_->command(command, now_).result; }

    void deliver(const Message& message) {
        std::visit(
            [&](const auto& request) {
                if (with_retry([&] { return send(request); }) == Result::accepted) {
                    auditor_.accept(request);
                }
            },
            message);
    }

    void draft_a_little() {
        if (std::optional<DraftTask> task = with_retry([&] { return shop_->next_draft_task(); })) {
            results_.push_back(make_drafts(*task, {.plan = {.effort = 0.002}}, planner_));
            require(task->first_fit_only || results_.back().trouble.empty(), results_.back().trouble.c_str());
        }
        if (!results_.empty() && !one_in(3)) {
            const DraftResult result = take_any(results_);
            with_retry([&] { return shop_->take_drafts(result, now_), true; });
        }
    }

    void start() {
        results_.clear();
        shop_ = std::make_unique<Shop>(settings_, store_, now_);
        auditor_.republish(*shop_);
    }

    void restart() {
        auditor_.check_topics(*shop_, settings_);
        results_.clear();
        shop_ = std::make_unique<Shop>(settings_, store_, now_);
        auditor_.check_topics(*shop_, settings_);
    }

    void change_machines() {
        settings_.machines = all_machines_;
        if (one_in(2)) {
            take_any(settings_.machines);
        }
        start();
    }

    void work_off() {
        for (int round = 0; round < 500; ++round) {
            bool busy = shop_->wants_drafting() || !results_.empty();
            draft_a_little();
            auditor_.check_step(*shop_, settings_);
            for (const MachineSettings& machine : all_machines_) {
                const Job job = shop_->job(machine.id);
                if (job.state != JobState::idle) {
                    const std::string id = std::to_string(++requests_);
                    deliver(job.state == JobState::held ? Command{machine.id, id, Action::resume}
                                                        : Command{machine.id, id, Action::complete, job.plan_id});
                    auditor_.check_step(*shop_, settings_);
                    busy = true;
                }
            }
            if (!busy) {
                return;
            }
        }
        require(false, "the work comes to an end");
    }

    std::mt19937_64 random_;
    Planner planner_;
    ShopSettings settings_;
    std::vector<MachineSettings> all_machines_;
    Timestamp now_ = parse_time("2027-01-11T08:00:00Z");
    WatchedStore store_;
    Auditor auditor_{store_};
    std::unique_ptr<Shop> shop_;
    std::vector<Message> delayed_;
    std::vector<DraftResult> results_;
    std::int64_t revisions_ = 0;
    int requests_ = 0;
};

/// The environment's CUTPLAN_HISTORIES multiplies the count, for a longer run.
void play_histories(unsigned first_seed, unsigned count, const Planner& planner) {
    const char* factor = std::getenv("CUTPLAN_HISTORIES");
    count *= factor == nullptr ? 1 : static_cast<unsigned>(std::stoul(factor));
    std::size_t plans = 0;
    for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
        History history{seed, planner};
        ASSERT_NO_THROW(history.play()) << "seed " << seed;
        plans += history.plans();
    }
    EXPECT_GT(plans, std::size_t{2} * count);
}

}  // namespace

/// In four parts, which can run side by side.
class RandomHistories : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Seeded, RandomHistories, testing::Range(0U, 4U));

TEST_P(RandomHistories, KeepEveryRuleWithFirstFit) {
    play_histories(GetParam() * 1'000'000, 500,
                   [](const Problem& problem, const PlanOptions&) { return plan_first_fit(problem); });
}

TEST_P(RandomHistories, KeepEveryRuleWithThePlanner) {
    play_histories((GetParam() + 4) * 1'000'000, 25, real_planner);
}

}  // namespace cutplan::test
