#include <gtest/gtest.h>

#include "adapters/zones/zones.hpp"
#include "core/model/input_error.hpp"
#include "tests/unit/schedule/books.hpp"

namespace cutplan::test {
namespace {

TEST(TimeZones, TimesWithNoOffsetAreOnTheWall) {
    const TimeZone berlin = find_time_zone("Europe/Berlin");
    EXPECT_EQ(time_text(parse_time("2027-01-15 08:30", berlin)), "2027-01-15T07:30:00.000Z");
    EXPECT_EQ(time_text(parse_time("2027-07-15T08:30", berlin)), "2027-07-15T06:30:00.000Z");
    EXPECT_EQ(time_text(parse_time("2027-07-15T08:30Z", berlin)), "2027-07-15T08:30:00.000Z");
    EXPECT_EQ(wall_time_text(parse_time("2027-07-15T23:30Z"), berlin), "2027-07-16 01:30");
    EXPECT_EQ(time_text(end_of_day(parse_time("2027-03-28", berlin), berlin)), "2027-03-28T21:59:59.999Z");
    EXPECT_THROW(find_time_zone("Europe/Atlantis"), InputError);
    EXPECT_THROW(find_time_zone("../../etc/hostname"), InputError);
}

TEST(TimeZones, ASkippedTimeIsTheChangeAndADoubleOneTheFirst) {
    const TimeZone berlin = find_time_zone("Europe/Berlin");
    EXPECT_EQ(time_text(parse_time("2027-03-28 02:30", berlin)), "2027-03-28T01:00:00.000Z");
    EXPECT_EQ(time_text(parse_time("2027-10-31 02:30", berlin)), "2027-10-31T00:30:00.000Z");
}

TEST(Shifts, AreReadInTheirUsualSpellings) {
    EXPECT_EQ(parse_shift("Mon-Fri 06:00-14:00"), (Shift{0b0011111, 6h, 14h}));
    EXPECT_EQ(parse_shift("saturday, Sun 6:30 - 24:00"), (Shift{0b1100000, 390min, 24h}));
    EXPECT_EQ(parse_shift("Fri-Mon 22:00-06:00"), (Shift{0b1110001, 22h, 6h}));
    EXPECT_EQ(parse_shift("06:00-14:00").days.count(), 7U);
    for (const char* bad :
         {"", "Mon-Fri", "Mo 06:00-14:00", "Mon 6-14", "Mon 06:60-14:00", "Mon 24:00-25:00", "Mon, 06:00-07:00"}) {
        EXPECT_THROW(parse_shift(bad), InputError) << bad;
    }
}

TEST(Calendars, WorkPausesOverNightsWeekendsAndClosedDays) {
    const Calendar calendar{{parse_shift("Mon-Fri 06:00-14:00")}, {}, {parse_closed_day("2027-01-11")}};
    EXPECT_EQ(calendar.after_work(monday_at_six, 8h), monday_at_six + 8h);
    EXPECT_EQ(calendar.after_work(monday_at_six, 8h + 1ms), monday_at_six + 24h + 1ms);
    EXPECT_EQ(calendar.next_open(monday_at_six + 8h), monday_at_six + 24h);
    EXPECT_EQ(calendar.after_work(monday_at_six, 41h), monday_at_six + 8 * 24h + 1h);
    EXPECT_EQ(calendar.work_between(monday_at_six - 3h, monday_at_six + 14 * 24h), 72h);
}

TEST(Calendars, ANightShiftIsAnHourShorterOrLongerWhenTheClocksChange) {
    const TimeZone berlin = find_time_zone("Europe/Berlin");
    const Calendar nights{{parse_shift("Sat 22:00-06:00")}, berlin, {}};
    const auto weekend = [&](const char* saturday) {
        return nights.work_between(parse_time(saturday, berlin), parse_time(saturday, berlin) + 48h);
    };
    EXPECT_EQ(weekend("2027-03-20"), 8h);
    EXPECT_EQ(weekend("2027-03-27"), 7h);
    EXPECT_EQ(weekend("2027-10-30"), 9h);
}

TEST(Calendars, AgreeWithAWalkThroughTheWeeksInAnyYear) {
    const TimeZone zone = find_time_zone("America/New_York");
    const Calendar calendar{{parse_shift("Mon-Wed 05:30-13:00"), parse_shift("Wed,Sun 12:00-03:00")}, zone, {}};
    const auto is_open = [&](Timestamp time) {
        const auto day = std::chrono::floor<std::chrono::days>(zone.wall(time));
        const Duration at = zone.wall(time) - day;
        const unsigned weekday = std::chrono::weekday{day}.iso_encoding();
        return (weekday <= 3 && at >= 330min && at < 13h) || ((weekday == 3 || weekday == 7) && at >= 12h) ||
               ((weekday == 4 || weekday == 1) && at < 3h);
    };
    for (const char* day : {"2005-01-02", "2027-03-08", "2027-11-01", "2037-10-28", "2300-06-01"}) {
        const Timestamp from = parse_time(day);
        Duration work{};
        for (Timestamp time = from; time < from + 21 * 24h; time += 30min) {
            ASSERT_EQ(calendar.work_between(from, time), work) << time_text(time);
            ASSERT_EQ(calendar.next_open(time) == time, is_open(time)) << time_text(time);
            if (is_open(time)) {
                ASSERT_EQ(calendar.after_work(from, work += 30min), time + 30min) << time_text(time);
            }
        }
    }
}

}  // namespace
}  // namespace cutplan::test
