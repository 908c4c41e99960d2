#include "daemon/serve/health.hpp"

#include <algorithm>

#include "daemon/serve/log.hpp"
#include "daemon/serve/service_manager.hpp"

namespace cutplan {

bool Health::Trouble::is_news(const std::string& now_text) {
    const auto now = std::chrono::steady_clock::now();
    if (now_text == text && now - logged_at < std::chrono::minutes{1}) {
        return false;
    }
    text = now_text;
    logged_at = now;
    return true;
}

Health::Health(EventLoop& loop, LiveState& live, std::string broker_urls)
    : loop_{loop}, live_{live}, broker_urls_{std::move(broker_urls)} {
    loop_.post([this] { beat(); });
}

void Health::broker_connected(const std::string& url) {
    connected_url_ = url;
    broker_ = {};
    ++live_.counters.broker_connects;
    live_.set_broker_connected(true);
    log_info("connected to the broker at " + url);
    show_status();
}

void Health::broker_away(const std::string& cause) {
    live_.set_broker_connected(false);
    if (broker_.is_news(cause)) {
        log_warning("no connection to " + broker_urls_ + ": " + cause + "; trying again");
        show_status();
    }
}

void Health::broker_problem(const std::string& problem) {
    broker_problem_ = problem;
    live_.set_broker_problem(problem.empty() ? "" : "The broker is connected, but " + problem + ".");
    if (problem.empty()) {
        log_info("the broker passes the daemon's messages on again");
    } else {
        log_error(problem);
    }
    show_status();
}

void Health::storage_problem(const std::string& problem) {
    live_.set_storage_problem(problem);
    live_.counters.storage_failures += problem.empty() ? 0 : 1;
    if (!storage_.is_news(problem)) {
        return;
    }
    if (problem.empty()) {
        log_info("the database takes writes again");
    } else {
        log_error("cannot write to the database, so messages wait at the broker; trying again: " + problem);
    }
    show_status();
}

void Health::beat() {
    constexpr std::chrono::microseconds longest_pause = std::chrono::seconds{5};
    notify_alive();
    live_.beat();
    const auto timeout = watchdog_timeout();
    loop_.after(timeout ? std::min(longest_pause, *timeout / 3) : longest_pause, [this] { beat(); });
}

void Health::show_status() const {
    if (!storage_.text.empty()) {
        notify_status("Cannot write to the database: " + storage_.text);
    } else if (!broker_.text.empty()) {
        notify_status("No connection to " + broker_urls_ + ": " + broker_.text);
    } else {
        notify_status("Connected to " + connected_url_ + (broker_problem_.empty() ? "" : ", but " + broker_problem_));
    }
}

}  // namespace cutplan
