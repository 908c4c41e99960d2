#include "daemon/drop/drop_folders.hpp"

#include <condition_variable>
#include <future>
#include <mutex>
#include <utility>

#include "adapters/config/list_tables.hpp"
#include "daemon/drop/list_receipt.hpp"

namespace cutplan {
namespace drop {
namespace {

constexpr std::chrono::milliseconds look_every{200};
constexpr std::chrono::milliseconds retry_after{2000};

/// Orders are known by their ids, so one that is sent again is a duplicate. That is what makes each step repeatable.
class FolderWorker {
public:
    FolderWorker(const DropSettings& settings, RequestOptions options, DropLinks links, std::stop_token stop)
        : settings_{settings},
          options_{std::move(options)},
          links_{std::move(links)},
          stop_{std::move(stop)},
          arrivals_{settings, links_.log_warning} {}

    void run() {
        std::string problem;
        while (!stop_.stop_requested()) {
            try {
                take_all();
                problem.clear();
                pause(look_every);
            } catch (const std::exception& error) {
                if (std::exchange(problem, error.what()) != error.what()) {
                    links_.log_warning("drop folder " + settings_.folder.string() + " is held up: " + problem);
                }
                pause(retry_after);
            }
        }
    }

private:
    void take_all() {
        make_folder(settings_.folder);
        for (const Claim& claim : Claim::unfinished(settings_.folder)) {
            see_through(claim);
        }
        while (const std::optional<Arrival> arrival = stop_.stop_requested() ? std::nullopt : arrivals_.next()) {
            see_through(Claim::take(settings_.folder, *arrival));
        }
    }

    void see_through(const Claim& claim) {
        const JsonValue read = read_once(claim, options_, settings_.stamp_ids);
        std::vector<Receipt> receipts;
        for (const JsonValue& order : read.find("orders")->children) {
            const std::optional<Receipt> receipt = submit(order.text);
            if (!receipt) {
                return;
            }
            receipts.push_back(*receipt);
        }
        const Result result = result_of(read, receipts);
        const bool rejected = result == Result::rejected;
        const Path place = claim.finish(rejected ? "rejected" : "done", list_receipt(claim.name(), read, receipts));
        (rejected ? links_.log_warning
                  : links_.log_info)("list_" + std::string{result_name(result)} + ": " + place.string());
    }

    /// Nothing if we are to stop.
    std::optional<Receipt> submit(const std::string& order) {
        if (stop_.stop_requested()) {
            return std::nullopt;
        }
        auto promise = std::make_shared<std::promise<Receipt>>();
        std::future<Receipt> receipt = promise->get_future();
        links_.submit(order, [promise = std::move(promise)](const Receipt& answer) { promise->set_value(answer); });
        while (receipt.wait_for(std::chrono::milliseconds{20}) != std::future_status::ready) {
            if (stop_.stop_requested()) {
                return std::nullopt;
            }
        }
        return receipt.get();
    }

    void pause(std::chrono::milliseconds time) {
        std::mutex mutex;
        std::unique_lock lock{mutex};
        std::condition_variable_any{}.wait_for(lock, stop_, time, [] { return false; });
    }

    DropSettings settings_;
    RequestOptions options_;
    DropLinks links_;
    std::stop_token stop_;
    Arrivals arrivals_;
};

}  // namespace
}  // namespace drop

DropFolders::DropFolders(const Config& config, const DropLinks& links) {
    for (const DropSettings& settings : config.lists.drops) {
        threads_.emplace_back(
            [settings, options = request_options(config, settings.reading), links](const std::stop_token& stop) {
                drop::FolderWorker{settings, options, links, stop}.run();
            });
    }
}

}  // namespace cutplan
