#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/model/problem.hpp"
#include "core/shop/states.hpp"

namespace cutplan {

struct SawFlags {
    /// For each stock piece, in seconds.
    double cut_time = 0;
    /// The chance that a piece is spoilt.
    double scrap_percent = 0;
    Count scrap_limit = unlimited;
    std::uint64_t seed = 1;
};

/// The part of the simulator that stands for the machine itself.
class Saw {
public:
    explicit Saw(const SawFlags& flags) : flags_{flags} {}

    /// How many pieces of each of the job's lengths are spoilt when its stock piece `number` is cut.
    std::vector<Count> spoil(const Job& job, Count number);

private:
    SawFlags flags_;
    Count spoilt_ = 0;
};

/// One line for people about a stock piece that was cut.
std::string cut_text(const Job& job, Count number, const std::vector<Count>& spoilt);

}  // namespace cutplan
