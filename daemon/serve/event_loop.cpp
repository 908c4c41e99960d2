#include "daemon/serve/event_loop.hpp"

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>

namespace cutplan {

struct EventLoop::Parts {
    boost::asio::io_context context;
    boost::asio::signal_set stop_signals{context, SIGTERM, SIGINT};
    boost::asio::signal_set reload_signal{context, SIGHUP};
};

EventLoop::EventLoop() : parts_{std::make_unique<Parts>()} {}

EventLoop::~EventLoop() = default;

void EventLoop::post(Task task) {
    boost::asio::post(parts_->context, std::move(task));
}

void EventLoop::after(std::chrono::steady_clock::duration delay, Task task) {
    const auto timer = std::make_shared<boost::asio::steady_timer>(parts_->context, delay);
    timer->async_wait([timer, task = std::move(task)](const boost::system::error_code&) { task(); });
}

void EventLoop::on_stop_signal(Task task) {
    parts_->stop_signals.async_wait([task = std::move(task)](const boost::system::error_code&, int) { task(); });
}

void EventLoop::on_reload_signal(Task task) {
    parts_->reload_signal.async_wait([this, task = std::move(task)](const boost::system::error_code&, int) {
        on_reload_signal(task);
        task();
    });
}

void EventLoop::run() {
    const auto keeps_running = boost::asio::make_work_guard(parts_->context);
    parts_->context.run();
}

void EventLoop::stop() {
    parts_->context.stop();
}

}  // namespace cutplan
