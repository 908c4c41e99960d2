#include "daemon/clients/simulate.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <iostream>
#include <utility>

#include "adapters/messages/publications.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/text.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/clients/journal.hpp"

namespace cutplan {
namespace {

/// A signal handler cannot wake the loop, so it looks this often.
constexpr std::chrono::milliseconds stop_check_interval{200};
std::atomic<bool> simulation_stopped = false;

Link::Clock::time_point seconds_from_now(double seconds) {
    const std::chrono::duration<double> for_ever = std::chrono::years{100};
    return Link::Clock::now() + std::chrono::duration_cast<Link::Clock::duration>(
                                    std::min(std::chrono::duration<double>{seconds}, for_ever));
}

/// Plan ids mean something only to one daemon, so each broker and prefix has its own memory.
std::filesystem::path default_state_file(const Config& config, const std::string& machine) {
    const auto folder = [](const char* variable) {
        const char* value = std::getenv(variable);
        return std::filesystem::path{value == nullptr ? "" : value};
    };
    const std::filesystem::path home = folder("XDG_STATE_HOME");
    return (home.empty() ? folder("HOME") / ".local/state" : home) / "cutplan" /
           parse_broker_url(config.broker.url).host_and_port() / encode_topic_level(config.prefix) /
           (encode_topic_level(machine).substr(0, 240) + ".jsonl");
}

MachineTimes times_of(const SimulateFlags& flags, const Config& config) {
    const MachineSettings* machine = config.shop.machine(flags.machine);
    if (machine == nullptr && flags.saw.speed > 0) {
        throw InputError{"invalid", "--speed",
                         "needs the machine's times, and the configuration has no machine " + in_quotes(flags.machine)};
    }
    return machine == nullptr ? MachineTimes{} : machine->times;
}

/// A stock piece that is cut once its time is up, unless its job has gone by then.
struct StockInHand {
    Job job{};
    /// The end of the changeover before it.
    Link::Clock::time_point begun_at{};
    Link::Clock::time_point cut_at{};

    /// A recall lets the machine finish it.
    [[nodiscard]] bool outlasts(const Job& next) const {
        return next.plan_id == job.plan_id &&
               (next.state == JobState::recall ? Link::Clock::now() >= begun_at : next.seq == job.seq);
    }
};

class Simulation {
public:
    Simulation(const SimulateFlags& flags, const Config& config)
        : flags_{flags},
          machine_{flags.machine},
          topics_{config.prefix},
          saw_{flags.saw, times_of(flags, config)},
          journal_{flags.state_file.empty() ? default_state_file(config, machine_).string() : flags.state_file,
                   static_cast<std::uintmax_t>(flags.state_limit)} {
        const Memory memory = journal_.replay();
        controller_ = memory.controller;
        for (const auto& plan : memory.plans) {
            queue_plan(plan.second);
        }
        if (flags.listen_only) {
            link_.emplace(config.broker, std::vector{topics_.plan(machine_)},
                          "cutplan-simulate:" + config.prefix + ":" + machine_,
                          [this](const MqttMessage& message) { keep_plan(message.payload); });
        } else {
            link_.emplace(config.broker, std::vector{topics_.job(machine_), topics_.receipts()});
        }
    }

    void run() {
        while (!simulation_stopped) {
            const auto wake =
                std::min(in_hand_ ? in_hand_->cut_at : next_report_, Link::Clock::now() + stop_check_interval);
            for (const LinkEvent& event : link_->events(wake)) {
                take(event);
            }
            work();
            if (Link::Clock::now() >= next_report_) {
                repeat_reports();
            }
        }
    }

private:
    void take(const LinkEvent& event) {
        if (event.kind == LinkEvent::Kind::message) {
            take(event.message);
        } else if (event.kind == LinkEvent::Kind::connected) {
            tell_once(machine_ + " is connected; its state is in " + journal_.path().string());
        } else if (event.kind == LinkEvent::Kind::refused) {
            tell_once(event.cause);
        } else {
            tell_once("no connection to the broker: " + event.cause);
            // Without a connection, a hold would go unheard.
            job_.reset();
        }
    }

    void take(const MqttMessage& message) {
        try {
            if (message.payload.empty()) {
                job_.reset();
            } else if (flags_.listen_only) {
                queue_plan(message.payload);
            } else if (message.topic == topics_.job(machine_)) {
                take(decode_job(message.payload));
            } else if (message.payload.find("\"machine\"") != std::string::npos) {
                take(decode_receipt(message.payload));
            }
        } catch (const InputError& error) {
            tell_once("ignoring a message on " + message.topic + ": " + error.what());
            if (message.topic != topics_.receipts()) {
                job_.reset();
            }
        }
    }

    void take(const Receipt& receipt) {
        const bool is_ours =
            receipt.request.ends_with("/progress") || receipt.request_id.value_or("").starts_with("stopped-");
        if (receipt.machine == machine_ && is_ours && !receipt.errors.empty()) {
            tell_once("a report was rejected: " + receipt.errors.front().message);
        }
    }

    void take(const Job& job) {
        const bool first = !job_;
        const std::optional<Progress> last_cut = controller_.last_cut();
        const bool was_open = last_cut && !controller_.is_over(last_cut->plan_id);
        if (in_hand_ && (first || !in_hand_->outlasts(job))) {
            in_hand_.reset();
        }
        if (job.state != JobState::recall) {
            learn_from(job);
        }
        if (job.state == JobState::cut && controller_.is_over(job.plan_id)) {
            tell_once("not cutting plan " + std::to_string(job.plan_id) + ", as it is over or a later one was seen. " +
                      "If the daemon has a new database, delete " + journal_.path().string());
        }
        job_ = job;
        if (last_cut && (first || was_open) && controller_.is_over(last_cut->plan_id)) {
            report(*last_cut);
        }
        if (first) {
            repeat_reports();
        }
    }

    /// Runs before the broker forgets the plan. If it cannot be stored, the only way not to acknowledge it is to end.
    void keep_plan(const std::string& message) {
        try {
            journal_.add(plan_line(decode_released_plan(message).plan_id, message));
            journal_.sync();
        } catch (const InputError&) {
            // No plan, so nothing to lose. The loop tells the user.
        } catch (const std::exception& error) {
            tell_user(error.what());
            std::_Exit(static_cast<int>(ExitStatus::failed));
        }
    }

    void queue_plan(std::string_view message) {
        const PlanAsJobs plan = decode_released_plan(message);
        if (plan.state != PlanState::aborted) {
            queue_.insert(queue_.end(), plan.jobs.begin(), plan.jobs.end());
        }
    }

    /// False if it has no news.
    bool learn_from(const Job& job) {
        const std::optional<Fact> fact = controller_.news_in(job);
        if (fact) {
            journal_.add(fact_line(*fact));
            journal_.sync();
            controller_.remember(*fact);
        }
        return fact.has_value();
    }

    /// Null if there is nothing to cut now.
    const Job* job_to_cut() {
        for (; !queue_.empty(); queue_.pop_front()) {
            learn_from(queue_.front());
            if (controller_.may_cut(queue_.front())) {
                return &queue_.front();
            }
        }
        return job_ && controller_.may_cut(*job_) ? &*job_ : nullptr;
    }

    void work() {
        const bool recalled = job_ && job_->state == JobState::recall;
        const Job* job = recalled && in_hand_ ? &in_hand_->job : job_to_cut();
        if (job != nullptr && in_hand_ && Link::Clock::now() >= in_hand_->cut_at) {
            cut(*job);
            in_hand_.reset();
            job = job_to_cut();
        }
        if (job == nullptr) {
            in_hand_.reset();
        } else if (!in_hand_) {
            const double changeover = saw_.change_over(*job);
            in_hand_ = {*job, seconds_from_now(changeover),
                        seconds_from_now(changeover + saw_.seconds_for_stock_piece(*job))};
        }
        if (recalled && !in_hand_ && learn_from(*job_)) {
            tell_once(machine_ + " has stopped, as plan " + std::to_string(job_->plan_id) + " is recalled");
            repeat_reports();
        }
    }

    void cut(const Job& job) {
        const Count number = controller_.done(job.seq) + 1;
        const std::vector<Count> spoilt = saw_.spoil(job, number);
        const Fact fact = controller_.cut(job, spoilt);
        const std::string line = cut_line(fact, job);
        const std::string shown = (flags_.format == "json" ? line : cut_text(job, number, spoilt)) + "\n";
        journal_.add(line);
        std::cout << shown << std::flush;
        journal_.sync();
        controller_.remember(fact);
        if (!flags_.listen_only) {
            report(fact.progress);
        }
    }

    void repeat_reports() {
        for (const Progress& progress : job_ ? controller_.unconfirmed(*job_) : std::vector<Progress>{}) {
            report(progress);
        }
        if (const std::optional<Command> stop = job_ ? controller_.unconfirmed_stop() : std::nullopt) {
            link_->publish(topics_.command(machine_), encode_command(*stop));
        }
        next_report_ = seconds_from_now(flags_.report_interval);
    }

    void report(const Progress& progress) {
        const Unit unit = job_ && job_->state == JobState::cut ? job_->unit : controller_.unit();
        link_->publish(topics_.progress(machine_), encode_progress(progress, unit));
    }

    void tell_once(const std::string& text) {
        if (std::exchange(last_told_, text) != text) {
            tell_user(text);
        }
    }

    const SimulateFlags& flags_;
    std::string machine_;
    Topics topics_;
    Saw saw_;
    Journal journal_;
    Controller controller_;
    /// The latest on this connection.
    std::optional<Job> job_;
    /// The patterns of the plans that a listener has yet to cut.
    std::deque<Job> queue_;
    std::optional<StockInHand> in_hand_;
    Link::Clock::time_point next_report_;
    std::string last_told_;
    std::optional<Link> link_;
};

}  // namespace

void simulate(const SimulateFlags& flags) {
    for (const int number : {SIGINT, SIGTERM}) {
        std::signal(number, [](int) { simulation_stopped = true; });
    }
    Simulation{flags, load_client_config(flags.link)}.run();
}

}  // namespace cutplan
