#pragma once

#include <bitset>
#include <memory>
#include <string_view>
#include <vector>

#include "core/model/time.hpp"

namespace cutplan {

/// Working hours on some days of the week. One that ends at or before its start runs into the next day.
struct Shift {
    /// Monday is bit 0.
    std::bitset<7> days{};
    std::chrono::minutes from{};
    std::chrono::minutes to{};

    friend bool operator==(const Shift&, const Shift&) = default;
};

/// Reads `Mon-Fri 06:00-14:00`, `Sat,Sun 22:00-06:00`, or hours alone for every day.
/// Throws InputError with an empty path.
Shift parse_shift(std::string_view text);

/// Reads `2027-12-25`, in the years 2020 to 2199. Throws InputError with an empty path.
std::chrono::local_days parse_closed_day(std::string_view text);

/// No time is later: work that would go on beyond it is said to end then.
inline constexpr Timestamp end_of_time = std::chrono::sys_days{std::chrono::year{9999} / 12 / 1};

/// When a machine works. Cheap to copy; building one takes about a millisecond. The default never pauses.
class Calendar {
public:
    Calendar() = default;
    /// With no shifts it works around the clock. A closed day has no work from midnight to midnight.
    Calendar(const std::vector<Shift>& shifts, const TimeZone& zone, std::vector<std::chrono::local_days> closed_days);

    [[nodiscard]] bool ever_pauses() const { return spells_ != nullptr; }
    [[nodiscard]] std::vector<Shift> shifts() const { return spells_ ? spells_->shifts : std::vector<Shift>{}; }
    /// The working time from one moment to another.
    [[nodiscard]] Duration work_between(Timestamp from, Timestamp to) const;
    /// When `work` that starts at `from` is done.
    [[nodiscard]] Timestamp after_work(Timestamp from, Duration work) const;
    /// `time` itself in working hours, else the start of the next ones.
    [[nodiscard]] Timestamp next_open(Timestamp time) const;

private:
    /// Unbroken working hours.
    struct Spell {
        Timestamp from{};
        Timestamp to{};
        Duration work_before{};
    };
    /// Spells from a first week to a last one, which both repeat for ever.
    struct Spells {
        std::vector<Shift> shifts{};
        std::vector<Spell> list{};
        Timestamp from{};
        Timestamp to{};
        Duration weekly_work{};
        Duration all_work{};
    };

    [[nodiscard]] Duration work_until(Timestamp time) const;
    /// The earliest moment by which that much work is done.
    [[nodiscard]] Timestamp moment_of(Duration work) const;

    std::shared_ptr<const Spells> spells_;
};

}  // namespace cutplan
