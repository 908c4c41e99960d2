#pragma once

#include <chrono>
#include <map>
#include <string>
#include <utility>

namespace cutplan::users {

/// Makes whoever keeps getting a password wrong wait ever longer between tries. For one thread at a time.
class GuessBrake {
public:
    using Clock = std::chrono::steady_clock;

    struct Attempt {
        std::string client;
        std::string name;
    };

    /// Zero if the attempt may be made now.
    [[nodiscard]] std::chrono::seconds wait(const Attempt& attempt, Clock::time_point now) const;
    void failed(const Attempt& attempt, Clock::time_point now);
    void succeeded(const Attempt& attempt);

private:
    struct Failures {
        int count = 0;
        Clock::time_point last{};
    };

    /// By client and name; an empty one stands for all.
    std::map<std::pair<std::string, std::string>, Failures> failures_;
};

}  // namespace cutplan::users
