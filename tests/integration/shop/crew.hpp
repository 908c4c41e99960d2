#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {

/// A site whose saws are played bar by bar on a clock of their own, so that a shift takes seconds and no result depends
/// on how busy the computer is. The saws take a machine's default times, and cut `steel` and `alu` of 6,000 mm.
class Crew : public Site {
public:
    static constexpr double load_time = 30;
    static constexpr double cut_time = 15;
    static constexpr double changeover_time = 90;

    /// `more` holds further keys for each saw.
    explicit Crew(int saws, const std::string& more = "");

    /// From now on, what is in hand is the whole rest of a pattern, with one report for it.
    void cut_in_bundles() { in_bundles_ = true; }
    /// Returns once the order is in the schedule.
    void submit(const Json& order);
    /// Gives each free saw its next bar, or stops it if it is recalled. False if all orders are finished.
    bool load();
    /// Finishes the bar in hand that is ready first.
    void finish_bar();
    /// At most until all orders are finished.
    void work(const std::function<bool()>& until = {});
    void await_recall();

    [[nodiscard]] int bars() const { return bars_; }
    [[nodiscard]] double seconds() const { return now_; }
    /// What was cut, by length.
    [[nodiscard]] const std::map<int, int>& pieces() const { return pieces_; }

private:
    struct Saw {
        Json job = Json::object();
        Json pattern{};
        /// The job of the bar in hand.
        std::optional<Json> in_hand{};
        double ready_at = 0;
        /// By plan, for each pattern.
        std::map<int, std::vector<int>> counts{};
    };

    void listen_until(const std::function<bool()>& condition);
    void obey_job(const std::string& id, Saw& saw);
    [[nodiscard]] int bars_at_once(const Json& job) const;
    void take_bar(Saw& saw) const;
    [[nodiscard]] bool all_orders(const std::function<bool(const Json&)>& condition) const;

    Peer listener_;
    std::map<std::string, Saw> saws_;
    std::map<std::string, Json> statuses_;
    std::map<int, int> pieces_;
    bool in_bundles_ = false;
    int bars_ = 0;
    double now_ = 0;
};

}  // namespace cutplan::test
