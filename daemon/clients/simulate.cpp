#include "daemon/clients/simulate.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <iostream>
#include <utility>

#include "adapters/messages/publications.hpp"
#include "adapters/messages/requests.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/clients/journal.hpp"

namespace cutplan {
namespace {

/// A signal handler cannot wake the loop, so it looks this often.
constexpr std::chrono::milliseconds stop_check_interval{200};
std::atomic<bool> simulation_stopped = false;

Link::Clock::time_point seconds_from_now(double seconds) {
    return Link::Clock::now() +
           std::chrono::duration_cast<Link::Clock::duration>(std::chrono::duration<double>{seconds});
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

class Simulation {
public:
    Simulation(const SimulateFlags& flags, const Config& config)
        : flags_{flags},
          machine_{flags.machine},
          topics_{config.prefix},
          saw_{flags.saw},
          journal_{flags.state_file.empty() ? default_state_file(config, machine_).string() : flags.state_file} {
        journal_.replay(controller_, [this](std::string_view message) { queue_plan(message); });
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
            const auto wake = std::min(cut_at_.value_or(next_report_), Link::Clock::now() + stop_check_interval);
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
            } else if (message.payload.find("/progress\"") != std::string::npos) {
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
        if (receipt.machine == machine_ && !receipt.errors.empty()) {
            tell_once("progress was rejected: " + receipt.errors.front().message);
        }
    }

    void take(const Job& job) {
        const bool first = !job_;
        const std::optional<Progress> last_cut = controller_.last_cut();
        const bool was_open = last_cut && !controller_.is_over(last_cut->plan_id);
        learn_from(job);
        if (job.state == JobState::cut && controller_.is_over(job.plan_id)) {
            tell_once("not cutting plan " + std::to_string(job.plan_id) + ", as it is over or a later one was seen. " +
                      "If the daemon has a new database, delete " + journal_.path().string());
        }
        if (first || job_->plan_id != job.plan_id || job_->seq != job.seq) {
            cut_at_.reset();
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

    void learn_from(const Job& job) {
        if (const std::optional<Fact> fact = controller_.news_in(job)) {
            journal_.add(fact_line(*fact, job));
            journal_.sync();
            controller_.remember(*fact);
        }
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

    /// A stock piece takes its time, and is cut at the end of it, unless its job has gone by then.
    void work() {
        const Job* job = job_to_cut();
        if (job != nullptr && cut_at_ && Link::Clock::now() >= *cut_at_) {
            cut(*job);
            cut_at_.reset();
            job = job_to_cut();
        }
        cut_at_ =
            job == nullptr ? std::nullopt : std::optional{cut_at_.value_or(seconds_from_now(flags_.saw.cut_time))};
    }

    void cut(const Job& job) {
        const Count number = controller_.done(job.seq) + 1;
        const std::vector<Count> spoilt = saw_.spoil(job, number);
        const Fact fact = controller_.cut(job, spoilt);
        const std::string line = fact_line(fact, job);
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
    std::optional<Link::Clock::time_point> cut_at_;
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
