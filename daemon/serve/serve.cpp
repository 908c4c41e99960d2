#include "daemon/serve/serve.hpp"

#include <malloc.h>

#include <csignal>
#include <cstdlib>
#include <utility>

#include "adapters/http/live_page.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/drop/drop_folders.hpp"
#include "daemon/serve/config_review.hpp"
#include "daemon/serve/log.hpp"
#include "daemon/serve/running_shop.hpp"
#include "daemon/serve/service_manager.hpp"

namespace cutplan {
namespace {

/// A message may be waiting for its commit, and any orderly end of the MQTT client would acknowledge it. All that was
/// committed is on disk, and the broker publishes the will.
[[noreturn]] void exit_without_acknowledging(ExitStatus status) {
    std::_Exit(static_cast<int>(status));
}

class Daemon {
public:
    explicit Daemon(const ConfigFlags& flags) : flags_{flags}, config_{load_daemon_config(flags)} {}

    void run() {
        loop_.on_stop_signal([this] { stop(); });
        loop_.on_reload_signal([this] { reload(); });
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
        log_config_warnings();
        open_page();
        running_.emplace(Wiring{config_, topics_, loop_, steps_, *shop_, live_}, health_);
        open_drop_folders(config_);
        notify_ready();
    }

    void open_drop_folders(const Config& config) {
        const auto submit = [this](std::string order, OnReceipt answer) {
            running_->intake().submit({"orders/submit", std::move(order), "drop folder"}, std::move(answer));
        };
        if (!stopping_) {
            drops_.emplace(config, DropLinks{submit, log_info, log_warning});
        }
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
                    running_->intake().submit(submission, answer);
                }
            });
        };
        page_.emplace(PageSettings{*config_.http, config_.database, config_.shop, config_.lists}, live_, send);
        log_info("live page at " + page_->url());
    }

    void log_config_warnings() const {
        for (const std::string& warning : config_warnings(config_)) {
            log_warning(warning);
        }
    }

    void reload() {
        try {
            const Config read = load_daemon_config(flags_);
            if (read.shop.unit != config_.shop.unit) {
                throw InputError{"bad_value", "unit", "changes only with a restart"};
            }
            if (page_ && read.http) {
                page_->reload({*read.http, config_.database, read.shop, read.lists});
            }
            steps_.run([this, read] { adopt(read); });
        } catch (const InputError& error) {
            for (const Fault& fault : error.faults()) {
                log_error((fault.path.empty() ? "" : fault.path + ": ") + fault.message);
            }
            log_error("the configuration is not reloaded, and the old one stays");
        }
    }

    void adopt(const Config& read) {
        shop_->reconfigure(read.shop, wall_clock());
        running_->reconfigured(std::exchange(config_.shop, read.shop));
        config_.planning = read.planning;
        open_drop_folders(read);
        for (const std::string& key : keys_needing_restart(config_, read)) {
            log_warning(key + " has changed, which takes effect only after a restart");
        }
        log_config_warnings();
        log_info("reloaded the configuration");
    }

    void on_storage_problem(const std::string& problem) {
        health_.storage_problem(problem);
        if (stopping_ && !problem.empty()) {
            exit_without_acknowledging(ExitStatus::done);
        }
        if (!running_ && !std::exchange(start_is_stalled_, true)) {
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
        drops_.reset();
        if (!running_) {
            loop_.stop();
            return;
        }
        running_->stop();
        loop_.after(longest_stop, [] { exit_without_acknowledging(ExitStatus::done); });
    }

    const ConfigFlags& flags_;
    /// A reload changes only what the event loop alone reads.
    Config config_;
    const Topics topics_{config_.prefix};
    EventLoop loop_;
    LiveState live_;
    Health health_{loop_, live_, config_.broker.urls_text()};
    StepQueue steps_{loop_,
                     {.after_step = [this] { running_->follow_changes(); },
                      .on_problem = [this](const std::string& problem) { on_storage_problem(problem); }}};
    bool start_is_stalled_ = false;
    bool stopping_ = false;
    std::optional<SqliteStore> store_;
    std::optional<Shop> shop_;
    std::optional<LivePage> page_;
    std::optional<RunningShop> running_;
    std::optional<DropFolders> drops_;
};

}  // namespace

void serve(const ConfigFlags& flags) {
    // A file size limit then fails the write, like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    // The heaps of further arenas grow by a system call for each page, and each keeps its own peak.
    mallopt(M_ARENA_MAX, 1);
    Daemon{flags}.run();
    log_info("stopped");
}

}  // namespace cutplan
