#include "adapters/users/guess_brake.hpp"

#include <algorithm>
#include <array>

namespace cutplan::users {
namespace {

using std::chrono::seconds;

struct Allowance {
    std::pair<std::string, std::string> key;
    int free_failures;
    seconds longest_wait;
};

/// A client alone or a name alone is slowed less, as a guesser must not be able to lock others out for long.
std::array<Allowance, 3> allowances(const GuessBrake::Attempt& attempt) {
    return {{{{attempt.client, attempt.name}, 5, seconds{60}},
             {{attempt.client, ""}, 30, seconds{4}},
             {{"", attempt.name}, 30, seconds{4}}}};
}

}  // namespace

seconds GuessBrake::wait(const Attempt& attempt, Clock::time_point now) const {
    seconds longest{0};
    for (const Allowance& allowance : allowances(attempt)) {
        const auto found = failures_.find(allowance.key);
        if (found != failures_.end() && found->second.count >= allowance.free_failures) {
            const int doublings = std::min(found->second.count - allowance.free_failures, 16);
            const seconds pause = std::min(seconds{1L << doublings}, allowance.longest_wait);
            longest = std::max(longest, std::chrono::ceil<seconds>(found->second.last + pause - now));
        }
    }
    return longest;
}

void GuessBrake::failed(const Attempt& attempt, Clock::time_point now) {
    // Each failure costs a password hash, so this also bounds the table.
    constexpr std::chrono::minutes memory{15};
    std::erase_if(failures_, [&](const auto& entry) { return now - entry.second.last > memory; });
    for (const Allowance& allowance : allowances(attempt)) {
        Failures& failures = failures_[allowance.key];
        failures = {failures.count + 1, now};
    }
}

void GuessBrake::succeeded(const Attempt& attempt) {
    failures_.erase({attempt.client, attempt.name});
}

}  // namespace cutplan::users
