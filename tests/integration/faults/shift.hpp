#pragma once

#include <map>
#include <set>
#include <string>

#include "tests/support/daemon.hpp"

namespace cutplan::test {

/// An ERP system that repeats each order until its receipt and never after, and `saw-1`, which cuts every job that is
/// new to it. Every order has a length of its own, so the pieces can be counted without the daemon's help.
class Shift {
public:
    /// By the length in millimetres.
    using Pieces = std::map<int, int>;

    void order(int count);
    /// Takes what the peer has heard, and sends what is due.
    void work(Peer& peer);

    [[nodiscard]] std::size_t receipts() const { return ordered_.size() - unanswered_.size(); }
    [[nodiscard]] bool has_cut_all() const { return unanswered_.empty() && cut_.size() >= ordered_.size() && is_idle_; }
    [[nodiscard]] const Pieces& ordered() const { return ordered_; }
    [[nodiscard]] const Pieces& cut() const { return cut_; }

private:
    struct Unanswered {
        std::string message{};
        std::chrono::steady_clock::time_point repeat_at{};
    };

    void take_job(const nlohmann::json& job);

    Pieces ordered_;
    Pieces cut_;
    std::map<std::string, Unanswered> unanswered_;
    /// By plan and pattern.
    std::map<std::pair<std::int64_t, int>, std::string> reports_;
    std::chrono::steady_clock::time_point repeat_report_at_{};
    bool is_idle_ = true;
};

/// For the daemon's environment.
inline std::vector<std::string> preloading(const std::string& library, std::vector<std::string> settings) {
    settings.insert(settings.end(), {"LD_PRELOAD=" + library, "ASAN_OPTIONS=verify_asan_link_order=0"});
    return settings;
}

}  // namespace cutplan::test
