#pragma once

#include <vector>

#include "core/schedule/base/instance.hpp"

namespace cutplan::schedule {

/// A smooth stand-in for the steps by which lateness is paid. Its argument is the hours after the due date, negative
/// before it, and its value is in late hours.
struct LateCurve {
    /// What a whole late hour counts for.
    double weight = 1;
    /// The part of each hour over which half of its price is reached: large for a straight line, near 0 for a step.
    double ramp = 1;
    /// The curve begins this many hours before the due date, and reaches that slope at it. Without this, work that
    /// gains nothing by being early would use up all the slack that better patterns need.
    double margin = 0;
    double margin_slope = 0;

    /// `whole` is the hours of `late` that are over.
    [[nodiscard]] double when_late(double late, double whole) const {
        const double part = late - whole;
        return margin_slope * margin / 2 + weight * (whole + part * (1 + ramp) / (part + ramp));
    }
    [[nodiscard]] double within_margin(double late) const {
        return margin_slope * (late + margin) * (late + margin) / (2 * margin);
    }
    /// Over more than a moment, so that it never jumps with the steps.
    [[nodiscard]] double slope(double late) const {
        return late > 0 ? weight : late > -margin ? margin_slope * (late + margin) / margin : 0;
    }

    friend bool operator==(const LateCurve&, const LateCurve&) = default;
};

/// What an hour of one machine costs at each time, by the orders that it would delay.
class TimePrices {
public:
    void clear() { steps_.clear(); }
    /// Time before `until` costs that much more.
    void add(Time until, Price price) { steps_.emplace_back(until, price); }
    /// Once all are added, and before any is asked for.
    void sum_up();

    [[nodiscard]] Price at(Time time) const;

private:
    std::vector<std::pair<Time, Price>> steps_;
};

}  // namespace cutplan::schedule
