#include "adapters/messages/requests.hpp"

#include <gtest/gtest.h>

#include "core/model/limits.hpp"

namespace cutplan {
namespace {

DecodedRequest decode(const std::string& request, std::string_view payload, Unit unit = Unit::mm) {
    return decode_request(Topics{"p"}.route("p/" + request).value(), payload, unit);
}

DecodedRequest submit(std::string_view payload) {
    return decode("orders/submit", payload);
}

std::string order_with(const std::string& keys, const std::string& lines = R"({"length":100,"quantity":1})") {
    return R"({"order_id":"A","material":"M",)" + keys + R"("lines":[)" + lines + "]}";
}

/// Each fault as `code path`, so that one comparison shows them all.
std::string places(const std::vector<Fault>& faults) {
    std::string text;
    for (const Fault& fault : faults) {
        text += (text.empty() ? "" : ", ") + fault.code + " " + fault.path;
    }
    return text;
}

TEST(OrderMessage, DefaultsAreFilledIn) {
    const std::string payload =
        order_with("", R"({"length":100,"quantity":1},{"length":"2.4 m","quantity":2,"material":"N"})");
    const auto order = std::get<Order>(submit(payload).request);
    EXPECT_EQ(order.revision, 1);
    EXPECT_EQ(order.document, payload);
    EXPECT_EQ(order.lines,
              (std::vector<OrderLine>{{"1", "M", Length::from_mm(100), 1}, {"2", "N", Length::from_mm(2400), 2}}));
}

TEST(OrderMessage, IsInMillimetresWhateverTheShopsUnitButThenWarns) {
    const DecodedRequest bare = decode("orders/submit", order_with(""), Unit::in);
    EXPECT_EQ(std::get<Order>(bare.request).lines.at(0).length, Length::from_mm(100));
    EXPECT_EQ(places(bare.receipt.warnings), "assumed_unit unit");
    for (const std::string& clear :
         {order_with(R"("unit":"mm",)"), order_with("", R"({"length":"8 ft","quantity":1})")}) {
        EXPECT_EQ(places(decode("orders/submit", clear, Unit::in).receipt.warnings), "");
    }
}

TEST(OrderMessage, AnErpsHabitsGiveTheSameOrder) {
    const DecodedRequest decoded = submit(
        "\xEF\xBB\xBF"
        R"({"order_id":1001,"revision":"2","material":4711,"due":null,"priority":null,"customer":null,"machine":"",
            "unit":"MM","surplus":null,"lines":[{"id":10,"length":"1250.0","quantity":40.0,"label":null}]})");
    const auto order = std::get<Order>(decoded.request);
    EXPECT_EQ(order.id, "1001");
    EXPECT_EQ(order.revision, 2);
    EXPECT_EQ(order.lines, (std::vector<OrderLine>{{"10", "4711", Length::from_mm(1250), 40}}));
    EXPECT_TRUE(order.document.starts_with('{'));
    EXPECT_EQ(places(decoded.receipt.warnings), "");
}

TEST(OrderMessage, Utf16IsStoredAsUtf8) {
    std::string wide = "\xFF\xFE";
    for (const char letter : order_with("")) {
        wide += {letter, '\0'};
    }
    EXPECT_EQ(std::get<Order>(submit(wide).request).document, order_with(""));
}

TEST(OrderMessage, ADayIsDueAfterEveryHourOfThatDay) {
    const auto day = std::get<Order>(submit(order_with(R"("due":"2027-01-15",)")).request);
    const auto hour = std::get<Order>(submit(order_with(R"("due":"2027-01-15T23:00:00+01:00",)")).request);
    EXPECT_EQ(day.due, "2027-01-15");
    EXPECT_EQ(hour.due, "2027-01-15T22:00:00.000Z");
    EXPECT_LT(hour.due_at, day.due_at);
}

TEST(OrderMessage, UnknownKeysAreKeptAndReachTheShopsReceipt) {
    const DecodedRequest decoded = submit(order_with(R"("plant":7,)", R"({"length":1,"quantity":1,"colour":"red"})"));
    EXPECT_NE(std::get<Order>(decoded.request).document.find("colour"), std::string::npos);
    const Receipt receipt = decoded.answer({.result = Result::duplicate, .warnings = {{"late", "due", "x"}}});
    EXPECT_EQ(places(receipt.warnings), "late due, unknown_key plant, unknown_key lines[0].colour");
    EXPECT_EQ(receipt.request, "orders/submit");
    EXPECT_EQ(receipt.order_id, "A");
    EXPECT_EQ(receipt.result, Result::duplicate);
}

TEST(OrderMessage, EachFaultIsNamedByCodeAndPath) {
    const auto line = [](const std::string& keys) { return order_with("", "{" + keys + "}"); };
    const std::vector<std::pair<std::string, std::string>> cases{
        {line(R"("length":1,"quantity":0)"), "out_of_range lines[0].quantity"},
        {line(R"("length":1,"quantity":-3)"), "out_of_range lines[0].quantity"},
        {line(R"("length":1,"quantity":1.5)"), "invalid lines[0].quantity"},
        {line(R"("length":1,"quantity":1e12)"), "out_of_range lines[0].quantity"},
        {line(R"("length":1,"quantity":5,"max_quantity":4)"), "out_of_range lines[0].max_quantity"},
        {line(""), "missing lines[0].length, missing lines[0].quantity"},
        {order_with(R"("due":"2027-02-30",)"), "invalid due"},
        {order_with(R"("unit":"yard",)"), "invalid unit"},
        {order_with("", ""), "invalid lines"},
        {order_with("", "null"), "invalid lines[0]"},
        {order_with("", R"({"id":2,"length":1,"quantity":1},{"length":1,"quantity":1})"), "duplicate_id lines[1].id"},
        {R"({"order_id":"A","lines":[{"length":1,"quantity":1}]})", "missing material"},
        {R"({"order_id":"A","lines":[{"length":1,"quantity":1,"material":"M"},{"length":1,"quantity":1}]})",
         "missing lines[1].material"}};
    for (const auto& [payload, expected] : cases) {
        const DecodedRequest decoded = submit(payload);
        EXPECT_TRUE(decoded.rejected() && decoded.request.index() == 0) << payload;
        EXPECT_EQ(places(decoded.receipt.errors), expected) << payload;
        EXPECT_EQ(decoded.receipt.order_id, "A") << payload;
    }
}

TEST(OrderMessage, WhatIsNoObjectIsRejected) {
    for (const char* payload : {"", "null", "[]", "7", R"("A")", R"([{"order_id":"A"}])"}) {
        EXPECT_TRUE(submit(payload).rejected()) << payload;
        EXPECT_FALSE(submit(payload).receipt.order_id) << payload;
    }
}

TEST(OrderMessage, ABrokenMessageStillEchoesItsIds) {
    const std::string padding(limits::max_message_bytes, ' ');
    for (const std::string& payload :
         {std::string{R"({"order_id":"A","revision":3,"lines":[{)"},
          std::string{"{\"customer\":\"M\xFCller\",\"x\":{\"order_id\":\"B\"},\"order_id\" : \"A\",\"revision\":3}"},
          std::string{R"({"note":"order_id","order_id":"\u0041","revision":3,"revision":3})"},
          "{" + padding + R"("order_id":"A","revision":"3"})"}) {
        const Receipt receipt = submit(payload).receipt;
        EXPECT_EQ(receipt.result, Result::rejected);
        EXPECT_EQ(receipt.order_id, "A");
        EXPECT_EQ(receipt.revision, 3);
    }
}

TEST(OrderMessage, AnIdThatIsCutShortIsNotEchoedAsAnother) {
    EXPECT_FALSE(submit(R"({"order_id":100)").receipt.order_id);
    EXPECT_FALSE(submit(R"({"order_id":"PO-1)").receipt.order_id);
}

TEST(OrderMessage, AnIdThatIsNotAllowedIsEchoedSoThatItsSenderStops) {
    const std::string id(limits::max_id_bytes + 1, 'x');
    const Receipt receipt = submit(R"({"revision":0,"order_id":")" + id + R"("})").receipt;
    EXPECT_EQ(receipt.order_id, id);
    EXPECT_EQ(receipt.revision, 0);
}

TEST(OrderMessage, TooManyLinesAreOneFault) {
    std::string lines = "{}";
    for (std::size_t line = 0; line < limits::max_lines; ++line) {
        lines += ",{}";
    }
    EXPECT_EQ(places(submit(order_with("", lines)).receipt.errors), "too_large lines");
}

TEST(OrderMessage, ComesBackExactlyInEveryUnit) {
    const Order order{
        .id = "A \"1\"",
        .revision = 4,
        .priority = -2,
        .customer = "Müller",
        .machine = "saw",
        .surplus = Surplus{.millionths = 25'000},
        .lines = {{"a", "M", Length::from_nm(1'203'325'001), 3, 5, "x\ny", 2}, {"b", "N", Length::from_nm(1), 1}},
        .late_cost = Cost::whole(70),
        .not_before = parse_time("2027-01-04T06:00:00Z"),
        .shortfall_millionths = 25'000};
    for (const Unit unit : {Unit::mm, Unit::cm, Unit::m, Unit::in, Unit::ft}) {
        const auto read = std::get<Order>(submit(encode_order(order, unit)).request);
        EXPECT_EQ(read.lines, order.lines);
        EXPECT_EQ(std::tie(read.late_cost, read.not_before, read.shortfall_millionths),
                  std::tie(order.late_cost, order.not_before, order.shortfall_millionths));
        EXPECT_EQ(encode_order(read, unit), encode_order(order, unit));
    }
}

TEST(OrderMessage, DaysAndTimesWithNoOffsetAreInTheShopsZone) {
    const auto read = [](const std::string& keys) {
        const TimeZone zone{"east", {{{}, std::chrono::hours{10}}}};
        return std::get<Order>(decode_request({RequestKind::order}, order_with(keys), Unit::mm, zone).request);
    };
    const Order by_day = read(R"("due":"2027-01-15","not_before":"2027-01-14",)");
    EXPECT_EQ(by_day.due, "2027-01-15");
    EXPECT_EQ(by_day.due_at, parse_time("2027-01-15T13:59:59.999Z"));
    EXPECT_EQ(by_day.not_before, parse_time("2027-01-13T14:00:00Z"));
    EXPECT_EQ(read(R"("due":"2027-01-15 12:00",)").due, "2027-01-15T02:00:00.000Z");
    EXPECT_EQ(read(R"("due":"2027-01-15T12:00:00Z",)").due, "2027-01-15T12:00:00.000Z");
}

TEST(OrderMessage, AToleranceMustBePossible) {
    const std::string line = R"({"length":1,"quantity":5,"min_quantity":6})";
    EXPECT_EQ(places(submit(order_with(R"("shortfall":5,)", line)).receipt.errors),
              "invalid shortfall, out_of_range lines[0].min_quantity");
}

TEST(QuoteMessage, NeedsARequestIdButNoOrderId) {
    const DecodedRequest refused = decode("orders/quote", order_with(""));
    EXPECT_EQ(places(refused.receipt.errors), "missing request_id");
    EXPECT_EQ(refused.receipt.order_id, "A");
    const Quote quote{"r", {.lines = {{"1", "M", Length::from_mm(100), 1}}}};
    const DecodedRequest decoded = decode("orders/quote", encode_quote(quote, Unit::in));
    EXPECT_EQ(std::get<Quote>(decoded.request).order.lines, quote.order.lines);
    EXPECT_FALSE(decoded.receipt.order_id);
}

TEST(AdjustMessage, ComesBackAndNeedsOnlyAnIdAndAChange) {
    const std::string payload = R"({"request_id":"r","material":"M","unit":"m","stock":[{"id":"a","change":-2},)"
                                R"({"id":"b","change":20,"length":6,"cost":9.5,"heat":"H1","location":"rack 3"}]})";
    EXPECT_EQ(encode_adjust(std::get<StockAdjust>(decode("stock/adjust", payload).request), Unit::m), payload);
    const std::string head = R"({"request_id":"r","material":"M","stock":[{"id":"a",)";
    EXPECT_EQ(places(decode("stock/adjust", head + R"("quantity":2}]})").receipt.errors), "missing stock[0].change");
    EXPECT_EQ(places(decode("stock/adjust", head + R"("change":"+2"}]})", Unit::in).receipt.warnings), "");
}

TEST(StockMessage, TakesZeroButNoIdTwice) {
    const std::string head =
        R"({"request_id":"r","material":"M","unit":"m","stock":[{"id":"a","length":6,"quantity":0})";
    const auto request = std::get<StockSet>(decode("stock/set", head + "]}").request);
    EXPECT_EQ(request.stock.at(0).length, Length::from_mm(6000));
    EXPECT_FALSE(request.stock.at(0).cost);

    const Receipt receipt = decode("stock/set", head + R"(,{"id":"a","length":6}]})").receipt;
    EXPECT_EQ(places(receipt.errors), "missing stock[1].quantity, duplicate_id stock[1].id");
    EXPECT_EQ(receipt.request_id, "r");
}

TEST(ProgressMessage, ScrapIsInTheJobsUnitAndUnusedEntriesArePassedOver) {
    const auto progress = std::get<Progress>(
        decode("machines/s%201/progress",
               R"({"plan_id":7,"seq":2,"done":0,"scrap":[{"length":0,"count":0},{"length":10,"count":2}]})", Unit::in)
            .request);
    EXPECT_EQ(progress.machine, "s 1");
    EXPECT_EQ(encode_progress(progress, Unit::mm),
              R"({"plan_id":7,"seq":2,"done":0,"scrap":[{"length":254,"count":2}]})");
}

TEST(ProgressMessage, TakesAHeatAsAScannerOrAPlcWritesIt) {
    const auto heat_of = [](const std::string& value) {
        const std::string payload = R"({"plan_id":7,"seq":2,"done":1,"heat":)" + value + "}";
        return std::get<Progress>(decode("machines/s/progress", payload).request).heat;
    };
    EXPECT_EQ(heat_of(R"(" 10H7\u001d21\r\n")"), "10H7\03521");
    EXPECT_EQ(heat_of("40213"), "40213");
    EXPECT_EQ(heat_of("null"), "");
}

TEST(ProgressMessage, ARejectionNamesMachineAndPlan) {
    const Receipt receipt = decode("machines/s/progress", R"({"plan_id":7,"seq":0,"done":-1})").receipt;
    EXPECT_EQ(places(receipt.errors), "out_of_range seq, out_of_range done");
    EXPECT_EQ(receipt.machine, "s");
    EXPECT_EQ(receipt.plan_id, 7);
}

TEST(CommandMessage, EachNeedsItsOwnKeys) {
    const auto errors = [](const std::string& keys) {
        return places(decode("machines/s/command", R"({"request_id":"r",)" + keys + "}").receipt.errors);
    };
    EXPECT_EQ(errors(R"("command":"HOLD","plan_id":0)"), "");
    EXPECT_EQ(errors(R"("command":"abort")"), "missing plan_id");
    EXPECT_EQ(errors(R"("command":"complete","plan_id":2147483648)"), "out_of_range plan_id");
    EXPECT_EQ(errors(R"("command":"stop")"), "invalid command");
    EXPECT_EQ(errors(R"("command":"correct")"), "missing plan_id, missing seq, missing done");
    EXPECT_EQ(errors(R"("command":"skip","plan_id":1,"seq":1,"done":0)"), "missing reason");
    EXPECT_EQ(errors(R"("command":"stopped","plan_id":1,"done":3)"), "invalid done");
    EXPECT_EQ(errors(R"("command":"stopped","plan_id":1,"done":[1,null,-1])"), "invalid done[1], out_of_range done[2]");
}

TEST(CommandMessage, ThoseWithCountsComeBack) {
    for (const std::string keys : {R"("stopped","plan_id":7,"done":[3,0],"heat":"H1","corrections":2)",
                                   R"("correct","plan_id":7,"seq":2,"done":1,"scrap":[{"length":10,"count":2}])",
                                   R"("correct","plan_id":7,"seq":2,"done":0,"scrap":[])",
                                   R"("skip","plan_id":7,"seq":2,"done":1,"reason":"stock_missing")"}) {
        const std::string payload = R"({"request_id":"r","command":)" + keys + "}";
        const DecodedRequest decoded = decode("machines/s/command", payload, Unit::in);
        EXPECT_EQ(encode_command(std::get<Command>(decoded.request), Unit::in), payload);
        EXPECT_EQ(places(decoded.receipt.warnings), "");
    }
}

TEST(CommandMessage, AnEmptyMachineLevelIsRejectedWithTheRequestsId) {
    const Receipt receipt = decode("machines//command", R"({"request_id":"r","command":"hold"})").receipt;
    EXPECT_EQ(receipt.result, Result::rejected);
    EXPECT_EQ(receipt.request_id, "r");
}

}  // namespace
}  // namespace cutplan
