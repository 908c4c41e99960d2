#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "core/model/machine_times.hpp"
#include "core/model/problem.hpp"
#include "core/shop/states.hpp"

namespace cutplan {

struct SawFlags {
    /// For each stock piece, in seconds.
    double cut_time = 0;
    /// If not 0, the machine's own times count in place of that, so many times faster.
    double speed = 0;
    /// The chance that a piece is spoilt.
    double scrap_percent = 0;
    Count scrap_limit = unlimited;
    std::uint64_t seed = 1;
};

/// The part of the simulator that stands for the machine itself.
class Saw {
public:
    Saw(const SawFlags& flags, MachineTimes times) : flags_{flags}, times_{std::move(times)} {}

    /// Sets the machine up for the job's pattern, and gives the seconds that this takes: none if it is set up for it.
    double change_over(const Job& job);
    [[nodiscard]] double seconds_for_stock_piece(const Job& job) const;

    /// How many pieces of each of the job's lengths are spoilt when its stock piece `number` is cut.
    std::vector<Count> spoil(const Job& job, Count number);

private:
    [[nodiscard]] double seconds(Duration time) const;

    SawFlags flags_;
    MachineTimes times_;
    /// A job of the pattern that it is set up for.
    Job set_up_{};
    Count spoilt_ = 0;
};

/// One line for people about a stock piece that was cut.
std::string cut_text(const Job& job, Count number, const std::vector<Count>& spoilt);

}  // namespace cutplan
