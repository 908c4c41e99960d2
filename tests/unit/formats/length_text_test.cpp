#include <random>

#include "core/model/limits.hpp"
#include "core/model/time.hpp"
#include "tests/unit/formats/helpers.hpp"

namespace cutplan {
namespace {

TEST(LengthText, EveryWayToWriteALengthGivesTheSameNanometres) {
    for (const char* text :
         {"47 3/8", "47-3/8", "47.375", "47⅜", "47 ⅜ in", "47 3/8\"", "3' 11-3/8\"", "3'-11 3/8\"", "3 ft 11.375 in",
          "3′ 11⅜″", "3' 11 3/8", "1203.325mm", "1.203325 M", " +4.7375e1 inches "}) {
        EXPECT_EQ(parse_length(text, Unit::in).nm(), 1'203'325'000) << text;
    }
}

TEST(LengthText, ThreeTenthsOfAMetreFillPointThree) {
    EXPECT_EQ(parse_length("0.1", Unit::m) * 3, parse_length("0.3", Unit::m));
}

TEST(LengthText, FloatNoiseFromAnExporterRoundsAway) {
    EXPECT_EQ(decimal_text(parse_length("830.4999999999999", Unit::mm), Unit::mm), "830.5");
    EXPECT_EQ(decimal_text(parse_length("0.30000000000000004", Unit::m), Unit::m), "0.3");
}

TEST(LengthText, WhatIsNoLengthIsRefused) {
    for (const char* text : {"", ".", "abc", "-5", "1,250", "1 250", "1.2.3", "12 yd", "1/0", "113/8", "10-20", "NaN",
                             "0x10", "1e999999999999", "100001 m", "1 m 20", "3' 2'", "5 mm mm", "1e"}) {
        EXPECT_THROW(parse_length(text, Unit::mm), InputError) << text;
    }
}

TEST(LengthText, WrittenLengthsReadBackExactlyInEveryUnit) {
    std::mt19937_64 random{1};
    for (int round = 0; round < 2000; ++round) {
        const auto unit = static_cast<Unit>(round % 5);
        const std::int64_t step = round % 2 == 0 ? 1 : 396'875;
        const Length length =
            Length::from_nm(static_cast<std::int64_t>(random() % (limits::max_length.nm() / step)) * step);
        ASSERT_EQ(parse_length(decimal_text(length, unit), unit).nm(), length.nm());
        ASSERT_EQ(parse_length(bare_text(length, unit), unit).nm(), length.nm());
    }
}

TEST(LengthText, PeopleSeeReducedFractionsAndThousands) {
    EXPECT_EQ(readable_text(parse_length("47.375", Unit::in), Unit::in), "47 3/8 in");
    EXPECT_EQ(readable_text(parse_length("8/64", Unit::in), Unit::in), "1/8 in");
    EXPECT_EQ(readable_text(parse_length("47.375", Unit::in), Unit::ft), "3' 11 3/8\"");
    EXPECT_EQ(readable_text(parse_length("47.3", Unit::in), Unit::in), "47.3 in");
    EXPECT_EQ(readable_text(Length::from_mm(2400), Unit::mm), "2,400 mm");
    EXPECT_EQ(decimal_text(Length::from_mm(100), Unit::in), "3.937007874");
}

TEST(LengthText, AWholeNumberMayHaveZeroDecimalsButNoOthers) {
    EXPECT_EQ(parse_whole("12.0", 1, 100), 12);
    EXPECT_EQ(parse_whole("1e2", 1, 100), 100);
    EXPECT_EQ(parse_whole("-3", -5, 5), -3);
    for (const char* text : {"12.5", "0", "101", "1e400", "1e-400", "twelve"}) {
        EXPECT_THROW(parse_whole(text, 1, 100), InputError) << text;
    }
}

TEST(LengthText, SurplusIsNoneAnyOrAPercentage) {
    for (const char* text : {"none", "any", "2.5%"}) {
        EXPECT_EQ(surplus_text(parse_surplus(text)), text);
    }
    EXPECT_EQ(parse_surplus("5 %").most_for(59), 61);
    EXPECT_THROW(parse_surplus("5"), InputError);
    EXPECT_THROW(parse_surplus("-5%"), InputError);
}

TEST(TimeText, DatesAndZonesBecomeUtc) {
    EXPECT_EQ(time_text(parse_time("2027-01-15")), "2027-01-15T00:00:00.000Z");
    EXPECT_EQ(time_text(parse_time("2027-01-15 08:30")), "2027-01-15T08:30:00.000Z");
    EXPECT_EQ(time_text(parse_time("2027-01-01T00:30:05.1239+01:00")), "2026-12-31T23:30:05.123Z");
    EXPECT_EQ(date_text(parse_time("2028-02-29T23:59:59Z")), "2028-02-29");
}

TEST(TimeText, ImpossibleAndAmbiguousDatesAreRefused) {
    for (const char* text : {"2027-02-29", "2027-13-01", "2027-04-31", "2027-01-15T24:00", "01/02/2027", "2027-1-5",
                             "2027-01-15T08:30+25:00", "2027-01-15x", "0000-00-00", ""}) {
        EXPECT_THROW(parse_time(text), InputError) << text;
    }
}

TEST(UserText, ControlCharactersAndBrokenBytesAreSpeltOut) {
    EXPECT_EQ(printable("a\x1b[2J\r\xc2\x9b\xff\u2028ä"), "a\\x1b[2J\\x0d\\x9b\\xff\\u2028ä");
    EXPECT_LT(in_quotes(std::string(10'000, 'x')).size(), 70U);
}

}  // namespace
}  // namespace cutplan
