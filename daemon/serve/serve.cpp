#include "daemon/serve/serve.hpp"

#include <malloc.h>

#include <csignal>
#include <cstdlib>
#include <thread>

#include "adapters/http/live_page.hpp"
#include "adapters/messages/publications.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/serve/config_review.hpp"
#include "daemon/serve/drafter.hpp"
#include "daemon/serve/health.hpp"
#include "daemon/serve/intake.hpp"
#include "daemon/serve/log.hpp"
#include "daemon/serve/service_manager.hpp"
#include "daemon/serve/status_retention.hpp"

namespace cutplan {
namespace {

void log_event(const Event& event) {
    std::string line = event.kind;
    line += event.order_id.empty() ? "" : " order=" + event.order_id;
    line += event.plan_id == 0 ? "" : " plan=" + std::to_string(event.plan_id);
    line += event.machine.empty() ? "" : " machine=" + event.machine;
    line += event.detail.empty() ? "" : ": " + event.detail;
    const bool needs_a_person = event.kind == "restored" || event.kind == "plan_withheld" || event.kind == "rejected" ||
                                event.kind == "order_blocked" || event.kind == "machine_silent";
    (needs_a_person ? log_warning : log_info)(line);
}

/// A message may be waiting for its commit, and any orderly end of the MQTT client would acknowledge it. All that was
/// committed is on disk, and the broker publishes the will.
[[noreturn]] void exit_without_acknowledging(ExitStatus status) {
    std::_Exit(static_cast<int>(status));
}

/// The parts that need an open shop.
class RunningShop {
public:
    RunningShop(const Wiring& wiring, Health& health)
        : wiring_{wiring},
          health_{health},
          intake_{wiring, [this](const Receipt& receipt) { publisher_.publish_receipt(receipt); }},
          drafter_{wiring},
          client_{wiring.config.broker, session()},
          publisher_{wiring, client_},
          retention_{wiring, publisher_} {
        // For the live page, which shows the machines while the broker is away too.
        wiring_.steps.run([this] { publisher_.publish(wiring_.shop.all_topics()); });
    }

    void follow_changes() {
        Updates updates = wiring_.shop.take_updates();
        const std::vector<Event> events = std::move(updates.events);
        publisher_.publish(std::move(updates));
        std::for_each(events.begin(), events.end(), log_event);
        // Not before the broker's retained jobs have shown whether the database is an old copy.
        if (has_connected_) {
            drafter_.plan_if_wanted();
        }
    }

    void submit(const Submission& submission, const OnReceipt& on_receipt) { intake_.submit(submission, on_receipt); }

    /// The loop must go on meanwhile, as messages arrive until the client has disconnected.
    void stop() {
        drafter_.stop([this] {
            publisher_.disconnected();
            stopper_ = std::jthread{[this] {
                client_.stop();
                wiring_.loop.stop();
            }};
        });
    }

private:
    /// Each machine by name too, as RabbitMQ gives retained messages only to filters without wildcards.
    [[nodiscard]] std::vector<std::string> job_filters() const {
        std::vector<std::string> filters{wiring_.topics.of_every_machine("job")};
        for (const MachineSettings& machine : wiring_.config.shop.machines) {
            filters.push_back(wiring_.topics.job(machine.id));
        }
        return filters;
    }

    MqttSession session() {
        const auto on_connected = [this] {
            has_connected_ = true;
            health_.broker_connected();
            publisher_.connected();
        };
        const auto on_disconnected = [this](const std::string& cause) {
            publisher_.disconnected();
            health_.broker_away(cause);
        };
        return {.client_id = wiring_.config.client_id,
                .filters = intake_.filters(),
                .retained_filters = job_filters(),
                .will = MqttMessage{wiring_.topics.status(), encode_daemon_status(false, CUTPLAN_VERSION), true},
                .on_message = [this](const MqttMessage& message) { intake_.receive(message); },
                .on_connected = [this, on_connected] { wiring_.loop.post(on_connected); },
                .on_disconnected =
                    [this, on_disconnected](const std::string& cause) {
                        wiring_.loop.post([on_disconnected, cause] { on_disconnected(cause); });
                    }};
    }

    Wiring wiring_;
    Health& health_;
    bool has_connected_ = false;
    Intake intake_;
    Drafter drafter_;
    MqttClient client_;
    Publisher publisher_;
    StatusRetention retention_;
    std::jthread stopper_;
};

class Daemon {
public:
    explicit Daemon(const Config& config) : config_{config} {}

    void run() {
        loop_.on_stop_signal([this] { stop(); });
        notify_starting();
        // As a step, so that a daemon started on a full disk waits for space.
        loop_.post([this] { steps_.run([this] { open(); }); });
        try {
            loop_.run();
        } catch (const std::exception& error) {
            if (!running_) {
                throw;
            }
            log_error(error.what());
            exit_without_acknowledging(ExitStatus::failed);
        }
    }

private:
    void open() {
        if (!store_) {
            open_store();
        }
        shop_.emplace(config_.shop, *store_, wall_clock());
        log_info("cutplan " CUTPLAN_VERSION " serves " + config_.prefix + " from " + config_.database.string());
        for (const std::string& warning : config_warnings(config_)) {
            log_warning(warning);
        }
        open_page();
        running_.emplace(Wiring{config_, topics_, loop_, steps_, *shop_, live_}, health_);
        notify_ready();
    }

    void open_store() {
        try {
            store_.emplace(config_.database);
        } catch (const StoreError& error) {
            if (error.retryable()) {
                throw;
            }
            // Waiting mends no wrong path, and no second daemon.
            throw std::runtime_error{error.what()};
        }
    }

    void open_page() {
        if (!config_.http || page_) {
            return;
        }
        const auto send = [this](std::string topic, std::string payload, std::string user, OnReceipt answer) {
            loop_.post([this, submission = Submission{std::move(topic), std::move(payload), std::move(user)},
                        answer = std::move(answer)] {
                // An answer that is dropped tells the page that the shop is not open.
                if (running_) {
                    running_->submit(submission, answer);
                }
            });
        };
        page_.emplace(PageSettings{*config_.http, config_.database, config_.shop}, live_, send);
        log_info("live page at " + page_->url());
    }

    void on_storage_problem(const std::string& problem) {
        health_.storage_problem(problem);
        if (stopping_ && !problem.empty()) {
            exit_without_acknowledging(ExitStatus::done);
        }
        if (!running_) {
            // Nobody must wait for a start that may take days, and /healthz must say why.
            open_page();
            notify_ready();
        }
    }

    void stop() {
        constexpr std::chrono::seconds longest_stop{10};
        log_info("stopping");
        notify_stopping();
        stopping_ = true;
        if (!running_) {
            loop_.stop();
            return;
        }
        running_->stop();
        loop_.after(longest_stop, [] { exit_without_acknowledging(ExitStatus::done); });
    }

    const Config& config_;
    const Topics topics_{config_.prefix};
    EventLoop loop_;
    LiveState live_;
    Health health_{loop_, live_, config_.broker.url};
    StepQueue steps_{loop_,
                     {.after_step = [this] { running_->follow_changes(); },
                      .on_problem = [this](const std::string& problem) { on_storage_problem(problem); }}};
    bool stopping_ = false;
    std::optional<SqliteStore> store_;
    std::optional<Shop> shop_;
    std::optional<LivePage> page_;
    std::optional<RunningShop> running_;
};

}  // namespace

void serve(const Config& config) {
    // A file size limit then fails the write, like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    // The heaps of further arenas grow by a system call for each page, and each keeps its own peak.
    mallopt(M_ARENA_MAX, 1);
    Daemon{config}.run();
    log_info("stopped");
}

}  // namespace cutplan
