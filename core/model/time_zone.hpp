#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

namespace cutplan {

using Duration = std::chrono::milliseconds;
using Timestamp = std::chrono::sys_time<Duration>;
/// What a clock on the wall shows.
using WallTime = std::chrono::local_time<Duration>;

/// A place's offsets from UTC through the years. Cheap to copy. The default is UTC.
class TimeZone {
public:
    struct Period {
        Timestamp from{};
        std::chrono::seconds offset{};
    };

    TimeZone() = default;
    /// By rising `from`. The first period also holds before its start.
    TimeZone(std::string name, std::vector<Period> periods);

    [[nodiscard]] std::string name() const { return rules_ ? rules_->name : "UTC"; }
    [[nodiscard]] WallTime wall(Timestamp time) const;
    /// A time that the clocks show twice is the first of the two; one that they skip is the moment of the change.
    [[nodiscard]] Timestamp moment(WallTime wall) const;
    /// From then on the offset stays the same.
    [[nodiscard]] Timestamp last_change() const { return rules_ ? rules_->periods.back().from : Timestamp{}; }

    friend bool operator==(const TimeZone& a, const TimeZone& b) { return a.name() == b.name(); }

private:
    struct Rules {
        std::string name;
        std::vector<Period> periods;
    };

    [[nodiscard]] std::size_t period_at(Timestamp time) const;

    std::shared_ptr<const Rules> rules_;
};

}  // namespace cutplan
