#include <gtest/gtest.h>

#include "tests/unit/shop/auditor.hpp"
#include "tests/unit/shop/histories_dice.hpp"

namespace cutplan::test {
namespace {

using Drafter = DraftResult (*)(const DraftTask&);

struct Happenings {
    Count plans = 0;
    Count continued_runs = 0;
    Count recalls = 0;
    Count corrections = 0;
    Count skips = 0;
};

/// A random shop and a random run of messages, with repeats, delays, failed commits, restarts and slow drafting.
class History : Dice {
public:
    History(unsigned seed, Drafter drafter) : Dice{seed}, drafter_{drafter} {
        settings_.stock = {{"steel", mm(6000)}};
        for (Count machine = between(1, 3); machine > 0; --machine) {
            settings_.machines.push_back(random_machine("m" + std::to_string(machine)));
        }
        all_machines_ = settings_.machines;
        start();
    }

    void play() {
        for (int step = 0; step < 70; ++step) {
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

    /// Adds what has happened here.
    void count_into(Happenings& all) const {
        all.recalls += recalls_;
        for (const auto& [id, plan] : auditor_.plans()) {
            ++all.plans;
            all.corrections += plan.corrections;
            all.continued_runs += plan.continues() ? 1 : 0;
            all.skips += std::count_if(plan.progress.begin(), plan.progress.end(),
                                       [](const auto& each) { return each.skipped; });
        }
    }

private:
    void take_step() {
        const Count kind = between(1, 46);
        if (kind <= 21) {
            const Message message = random_message(all_machines_, auditor_.plans(), now_);
            if (one_in(4)) {
                delayed_.push_back(message);
            }
            if (!one_in(8)) {
                deliver(message);
            }
        } else if (kind <= 26) {
            answer_job(any_place(all_machines_)->id);
        } else if (kind <= 29 && !delayed_.empty()) {
            deliver(take_any(delayed_));
        } else if (kind == 30) {
            ask_for_quote();
        } else if (kind < 46) {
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
    Result send(const StockAdjust& request) { return shop_->adjust_stock(request, now_).result; }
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

    /// As a controller does: one more stock piece, or the end of a recall.
    void answer_job(const std::string& machine) {
        const Job job = shop_->job(machine);
        if (job.state == JobState::recall) {
            ++recalls_;
            deliver(random_stop(auditor_.plans().at(job.plan_id)));
        } else if (job.state == JobState::cut) {
            deliver(Progress{machine, job.plan_id, job.seq, job.done + 1, {}, any_heat(), job.corrections});
        }
    }

    void ask_for_quote() {
        const Quote quote{request_id(), random_order(now_)};
        const Receipt receipt =
            make_quote(shop_->quote_task(quote, now_), quote, {.plan = {.effort = 0}}, real_scheduler);
        require(receipt.ready_at >= now_ || !receipt.warnings.empty(), "a quote has a time to come, or says why not");
    }

    void draft_a_little() {
        if (const std::optional<Timestamp> tick = shop_->next_tick(); tick && *tick <= now_) {
            with_retry([&] { return shop_->tick(now_), true; });
            auditor_.check_step(*shop_, settings_);
        }
        if (std::optional<DraftTask> task = with_retry([&] { return shop_->next_draft_task(now_); })) {
            const std::string& trouble = results_.emplace_back(drafter_(*task)).trouble;
            require(trouble.empty() || trouble.find("stopped several times") != std::string::npos, trouble.c_str());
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
        auditor_.check_restart(*shop_, settings_);
    }

    void change_machines() {
        settings_.machines = all_machines_;
        if (one_in(2)) {
            take_any(settings_.machines);
        }
        start();
    }

    void work_off() {
        for (int round = 0; round < 2000; ++round) {
            draft_a_little();
            bool busy = shop_->wants_drafting() || !results_.empty();
            auditor_.check_step(*shop_, settings_);
            for (const MachineSettings& machine : all_machines_) {
                const Job job = shop_->job(machine.id);
                if (job.state == JobState::recall) {
                    answer_job(machine.id);
                } else if (job.state != JobState::idle) {
                    const std::string id = request_id();
                    deliver(job.state == JobState::held ? Command{machine.id, id, Action::resume}
                                                        : Command{machine.id, id, Action::complete, job.plan_id});
                }
                auditor_.check_step(*shop_, settings_);
                busy = busy || job.state != JobState::idle;
            }
            // The clock may still bring work: to a listener with a release_ahead, or past a not_before.
            const std::optional<Timestamp> tick = shop_->next_tick();
            if (!busy && !tick) {
                return;
            }
            now_ = busy ? now_ : std::max(now_, *tick);
        }
        require(false, "the work comes to an end");
    }

    Drafter drafter_;
    ShopSettings settings_;
    std::vector<MachineSettings> all_machines_;
    Timestamp now_ = parse_time("2027-01-11T08:00:00Z");
    WatchedStore store_;
    Auditor auditor_{store_};
    std::unique_ptr<Shop> shop_;
    std::vector<Message> delayed_;
    std::vector<DraftResult> results_;
    Count recalls_ = 0;
};

/// The environment's CUTPLAN_HISTORIES multiplies the count, for a longer run.
void play_histories(unsigned first_seed, unsigned count, Drafter drafter) {
    const char* factor = std::getenv("CUTPLAN_HISTORIES");
    count *= factor == nullptr ? 1 : static_cast<unsigned>(std::stoul(factor));
    Happenings all;
    for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
        History history{seed, drafter};
        ASSERT_NO_THROW(history.play()) << "seed " << seed;
        history.count_into(all);
    }
    EXPECT_GT(all.plans, 2 * count);
    EXPECT_GT(std::min(all.corrections, all.skips), count / 10);
    EXPECT_GT(std::min(all.recalls, all.continued_runs), count / 40);
}

}  // namespace

/// In four parts, which can run side by side.
class RandomHistories : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Seeded, RandomHistories, testing::Range(0U, 4U));

TEST_P(RandomHistories, KeepEveryRuleWithPlainDrafts) {
    play_histories(GetParam() * 1'000'000, 60, draft_plainly);
}

TEST_P(RandomHistories, KeepEveryRuleWithTheSearch) {
    play_histories((GetParam() + 4) * 1'000'000, 40, draft_with_search);
}

}  // namespace cutplan::test
