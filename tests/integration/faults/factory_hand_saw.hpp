#pragma once

#include <map>
#include <random>
#include <set>

#include "tests/support/requests.hpp"

namespace cutplan::test {

/// A person at a saw with no controller. Now and then they type a count that is too high and correct it, or skip a
/// pattern. They obey a recall, repeat what is not answered, and never forget what they have really cut.
class HandSaw {
public:
    static constexpr const char* id = "hand-saw";

    HandSaw(Peer& peer, unsigned seed) : peer_{peer}, random_{seed} {}

    void show(const Json& job) { job_ = job; }
    void take_receipt(const std::string& request_id);
    void work();

    [[nodiscard]] bool awaits_receipt() const { return !command_.is_null(); }
    /// One for each stock piece, in the form of the simulator's.
    [[nodiscard]] const std::vector<Json>& cuts() const { return cuts_; }
    [[nodiscard]] int sent(const std::string& command) const { return sent_.contains(command) ? sent_.at(command) : 0; }

private:
    struct Plan {
        std::vector<int> counts{};
        std::set<int> skipped{};
        int corrections = 0;
        bool stopped = false;
    };

    void work_on(Plan& plan, bool may_repeat);
    void report(int done);
    void send(const std::string& command, Json keys);

    Peer& peer_;
    std::mt19937 random_;
    Json job_ = Json::object();
    std::map<int, Plan> plans_;
    Json command_;
    std::chrono::steady_clock::time_point repeat_at_;
    std::vector<Json> cuts_;
    std::map<std::string, int> sent_;
};

}  // namespace cutplan::test
