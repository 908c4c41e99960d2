#include "core/model/time.hpp"

#include <optional>

#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

std::string zero_padded(std::int64_t number, std::size_t width) {
    const std::string digits = std::to_string(number);
    return std::string(width - std::min(width, digits.size()), '0') + digits;
}

class TimeReader {
public:
    explicit TimeReader(std::string_view text) : text_{text}, rest_{trimmed(text)} {}

    Timestamp read(const TimeZone& zone) {
        using namespace std::chrono;
        WallTime wall{date().time_since_epoch()};
        std::optional<minutes> stated_offset;
        if (skip("Tt ")) {
            wall += time_of_day();
            stated_offset = offset();
        }
        const Timestamp time = stated_offset ? Timestamp{wall.time_since_epoch() - *stated_offset} : zone.moment(wall);
        if (!rest_.empty()) {
            refuse_form();
        }
        require_possible(time >= sys_days{year{1} / 1 / 1} && time < sys_days{year{10'000} / 1 / 1});
        return time;
    }

private:
    std::chrono::sys_days date() {
        const std::chrono::year year{digits(4)};
        const std::chrono::month month{static_cast<unsigned>(digits_after("-"))};
        const std::chrono::year_month_day day{year, month, std::chrono::day{static_cast<unsigned>(digits_after("-"))}};
        require_possible(day.ok());
        return day;
    }

    std::chrono::milliseconds time_of_day() {
        const int hour = digits(2);
        const int minute = digits_after(":");
        const int second = skip(":") ? digits(2) : 0;
        require_possible(hour < 24 && minute < 60 && second <= 60);
        int thousandths = 0;
        if (skip(".,")) {
            thousandths = digits(1) * 100;
            for (int weight = 10; at_digit(); weight /= 10) {
                thousandths += digits(1) * weight;
            }
        }
        return std::chrono::milliseconds{((hour * 60 + minute) * 60 + second) * 1000 + thousandths};
    }

    std::optional<std::chrono::minutes> offset() {
        skip(" ");
        const bool behind = rest_.starts_with('-');
        if (skip("Zz")) {
            return std::chrono::minutes{0};
        }
        if (!skip("+-")) {
            return std::nullopt;
        }
        const int hours = digits(2);
        const int minutes = skip(":") || at_digit() ? digits(2) : 0;
        require_possible(hours < 24 && minutes < 60);
        return std::chrono::minutes{(behind ? -1 : 1) * (hours * 60 + minutes)};
    }

    [[nodiscard]] bool at_digit() const { return !rest_.empty() && rest_.front() >= '0' && rest_.front() <= '9'; }

    bool skip(std::string_view any_of) {
        const bool found = !rest_.empty() && any_of.find(rest_.front()) != std::string_view::npos;
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    int digits(int count) {
        int value = 0;
        for (; count > 0; --count, rest_.remove_prefix(1)) {
            if (!at_digit()) {
                refuse_form();
            }
            value = value * 10 + (rest_.front() - '0');
        }
        return value;
    }

    int digits_after(std::string_view mark) {
        if (!skip(mark)) {
            refuse_form();
        }
        return digits(2);
    }

    [[noreturn]] void refuse_form() const {
        throw InputError{"invalid", "", in_quotes(text_) + " is not a date such as 2027-01-15 or 2027-01-15T08:30:00Z"};
    }

    void require_possible(bool possible) const {
        if (!possible) {
            throw InputError{"invalid", "", in_quotes(text_) + " is an impossible date or time"};
        }
    }

    std::string_view text_;
    std::string_view rest_;
};

}  // namespace

std::string date_text(Timestamp time, const TimeZone& zone) {
    const std::chrono::year_month_day date{std::chrono::floor<std::chrono::days>(zone.wall(time))};
    return zero_padded(static_cast<int>(date.year()), 4) + "-" + zero_padded(static_cast<unsigned>(date.month()), 2) +
           "-" + zero_padded(static_cast<unsigned>(date.day()), 2);
}

std::string time_text(Timestamp time) {
    const std::chrono::hh_mm_ss clock{time - std::chrono::floor<std::chrono::days>(time)};
    return date_text(time) + "T" + zero_padded(clock.hours().count(), 2) + ":" +
           zero_padded(clock.minutes().count(), 2) + ":" + zero_padded(clock.seconds().count(), 2) + "." +
           zero_padded(clock.subseconds().count(), 3) + "Z";
}

std::string wall_time_text(Timestamp time, const TimeZone& zone) {
    const std::string text = time_text(Timestamp{zone.wall(time).time_since_epoch()});
    return text.substr(0, 10) + " " + text.substr(11, 5);
}

Timestamp parse_time(std::string_view text, const TimeZone& zone) {
    return TimeReader{text}.read(zone);
}

Timestamp end_of_day(Timestamp time, const TimeZone& zone) {
    return zone.moment(std::chrono::floor<std::chrono::days>(zone.wall(time)) + std::chrono::days{1}) - Duration{1};
}

}  // namespace cutplan
