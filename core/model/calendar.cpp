#include "core/model/calendar.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

using std::chrono::local_days;

constexpr std::chrono::days one_day{1};
constexpr Duration one_week = std::chrono::weeks{1};
constexpr local_days first_closable_day{std::chrono::year{2020} / 1 / 1};
constexpr local_days last_closable_day{std::chrono::year{2199} / 12 / 31};
/// A Monday whose week has no closed day and, in any zone in use, no change of the clocks.
constexpr local_days first_monday{std::chrono::year{2019} / 12 / 16};

[[noreturn]] void refuse_shift(std::string_view text) {
    throw InputError{"bad_value", "", in_quotes(text) + " is not a shift such as \"Mon-Fri 06:00-14:00\""};
}

std::size_t weekday_named(std::string_view name, std::string_view shift) {
    constexpr std::array<std::string_view, 7> names{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};
    std::string lower{trimmed(name)};
    std::transform(lower.begin(), lower.end(), lower.begin(), [](unsigned char c) { return std::tolower(c); });
    for (std::size_t day = 0; day < names.size(); ++day) {
        if (lower.size() >= 3 && names[day].starts_with(lower)) {
            return day;
        }
    }
    refuse_shift(shift);
}

std::bitset<7> weekdays_named(std::string_view list, std::string_view shift) {
    std::bitset<7> days;
    for (std::size_t at = 0; at <= list.size();) {
        const std::string_view range = list.substr(at, list.find(',', at) - at);
        const std::size_t dash = range.find('-');
        const std::size_t last = weekday_named(dash == std::string_view::npos ? range : range.substr(dash + 1), shift);
        for (std::size_t day = weekday_named(range.substr(0, dash), shift); day != last; day = (day + 1) % 7) {
            days.set(day);
        }
        days.set(last);
        at += range.size() + 1;
    }
    return days;
}

std::chrono::minutes shift_time(std::string_view text, std::string_view shift) {
    std::string digits{trimmed(text)};
    digits.insert(0, digits.size() == 4 ? "0" : "");
    const auto is_digit = [](unsigned char c) { return std::isdigit(c) != 0; };
    if (digits.size() != 5 || digits[2] != ':' || std::count_if(digits.begin(), digits.end(), is_digit) != 4) {
        refuse_shift(shift);
    }
    const std::chrono::minutes minutes{std::stoi(digits.substr(3))};
    const std::chrono::minutes time = std::chrono::hours{std::stoi(digits)} + minutes;
    if (minutes >= std::chrono::hours{1} || time > one_day) {
        refuse_shift(shift);
    }
    return time;
}

using Hours = std::pair<std::chrono::minutes, std::chrono::minutes>;

/// For each day of the week, from midnight to midnight, by rising start.
std::array<std::vector<Hours>, 7> hours_by_weekday(const std::vector<Shift>& shifts) {
    std::array<std::vector<Hours>, 7> week;
    for (std::size_t day = 0; day < week.size(); ++day) {
        for (const Shift& shift : shifts) {
            const bool overnight = shift.to <= shift.from;
            if (shift.days[day]) {
                week[day].emplace_back(shift.from, overnight ? one_day : shift.to);
            }
            if (overnight && shift.days[(day + 6) % 7]) {
                week[day].emplace_back(0, shift.to);
            }
        }
        if (shifts.empty()) {
            week[day].emplace_back(0, one_day);
        }
        std::sort(week[day].begin(), week[day].end());
    }
    return week;
}

/// How many whole steps it takes to cover `distance`; 0 if that is not positive.
std::int64_t steps_over(Duration distance, Duration step) {
    return distance <= Duration{} ? 0 : (distance + step - Duration{1}) / step;
}

}  // namespace

Shift parse_shift(std::string_view text) {
    const std::size_t first_digit = std::min(text.find_first_of("0123456789"), text.size());
    const std::string_view days = trimmed(text.substr(0, first_digit));
    const std::string_view hours = text.substr(first_digit);
    const std::size_t dash = hours.find('-');
    if (dash == std::string_view::npos) {
        refuse_shift(text);
    }
    const Shift shift{.days = days.empty() ? std::bitset<7>{}.set() : weekdays_named(days, text),
                      .from = shift_time(hours.substr(0, dash), text),
                      .to = shift_time(hours.substr(dash + 1), text)};
    if (shift.from == one_day) {
        refuse_shift(text);
    }
    return shift;
}

local_days parse_closed_day(std::string_view text) {
    const local_days day{std::chrono::floor<std::chrono::days>(parse_time(text)).time_since_epoch()};
    if (text.find(':') != std::string_view::npos || day < first_closable_day || day > last_closable_day) {
        throw InputError{"bad_value", "", in_quotes(text) + " is not a day such as 2027-12-25, from 2020 to 2199"};
    }
    return day;
}

Calendar::Calendar(const std::vector<Shift>& shifts, const TimeZone& zone, std::vector<local_days> closed_days) {
    if (shifts.empty() && closed_days.empty()) {
        return;
    }
    std::sort(closed_days.begin(), closed_days.end());
    const local_days last_change = std::chrono::floor<std::chrono::days>(zone.wall(zone.last_change()));
    const local_days last_irregular =
        std::max({first_monday, last_change, closed_days.empty() ? first_monday : closed_days.back()});
    const local_days end = last_irregular + std::chrono::weeks{2};
    const std::array<std::vector<Hours>, 7> week = hours_by_weekday(shifts);

    Spells spells{.shifts = shifts, .from = zone.moment(first_monday), .to = zone.moment(end)};
    for (local_days day = first_monday; day < end; day += one_day) {
        if (std::binary_search(closed_days.begin(), closed_days.end(), day)) {
            continue;
        }
        for (const Hours& hours : week[static_cast<std::size_t>((day - first_monday).count() % 7)]) {
            const Timestamp from = zone.moment(day + hours.first);
            const Timestamp to = zone.moment(day + hours.second);
            if (!spells.list.empty() && from <= spells.list.back().to) {
                spells.list.back().to = std::max(spells.list.back().to, to);
            } else if (from < to) {
                spells.list.push_back({from, to, {}});
            }
        }
    }
    for (Spell& spell : spells.list) {
        spell.work_before = spells.all_work;
        spells.all_work += spell.to - spell.from;
        spells.weekly_work += std::max(Duration{}, std::min(spell.to, spells.from + one_week) - spell.from);
    }
    spells_ = std::make_shared<const Spells>(std::move(spells));
}

Duration Calendar::work_until(Timestamp time) const {
    const std::int64_t weeks = steps_over(time - spells_->to, one_week) - steps_over(spells_->from - time, one_week);
    time -= one_week * weeks;
    const auto spell = std::partition_point(spells_->list.begin(), spells_->list.end(),
                                            [time](const Spell& each) { return each.to < time; });
    const Duration within = spell == spells_->list.end()
                                ? spells_->all_work
                                : spell->work_before + std::max(Duration{}, time - spell->from);
    return within + spells_->weekly_work * weeks;
}

Timestamp Calendar::moment_of(Duration work) const {
    const Duration weekly = spells_->weekly_work;
    const std::int64_t weeks = steps_over(work - spells_->all_work, weekly) - steps_over(Duration{1} - work, weekly);
    if (weeks > (end_of_time - spells_->from) / one_week) {
        return end_of_time;
    }
    work -= weekly * weeks;
    const auto after = std::partition_point(spells_->list.begin(), spells_->list.end(),
                                            [work](const Spell& each) { return each.work_before < work; });
    const Spell& spell = *std::prev(after);
    return spell.from + (work - spell.work_before) + one_week * weeks;
}

Duration Calendar::work_between(Timestamp from, Timestamp to) const {
    return spells_ ? work_until(to) - work_until(from) : to - from;
}

Timestamp Calendar::after_work(Timestamp from, Duration work) const {
    const bool may_pause = spells_ && work > Duration{};
    return std::min(end_of_time, may_pause ? moment_of(work_until(from) + work) : from + work);
}

Timestamp Calendar::next_open(Timestamp time) const {
    return std::max(time, after_work(time, Duration{1}) - Duration{1});
}

}  // namespace cutplan
