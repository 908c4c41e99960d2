#include "adapters/json/plan_writer.hpp"
#include "adapters/json/problem_reader.hpp"
#include "adapters/json/reader.hpp"
#include "tests/unit/formats/helpers.hpp"

namespace cutplan {
namespace {

using std::string_literals::operator""s;

std::string json_refusal(const std::string& text) {
    return refusal_of([&] { parse_json(text); });
}

std::string problem_with(const std::string& top, const std::string& in_stock = "", const std::string& in_line = "") {
    return "{" + top + R"("stock":[{)" + in_stock + R"("length":6000}],"lines":[{)" + in_line +
           R"("length":1250,"quantity":4}]})";
}

std::string problem_refusal(const std::string& text) {
    return refusal_of([&] { read_problem(text); });
}

TEST(JsonParser, NumbersKeepEveryDigit) {
    const std::string text = R"({"a":[0.1,12345678901234567890123,1E+2,-7],"b":null,"c":"ü\"\n","d":true})";
    EXPECT_EQ(JsonWriter{}.value(parse_json(text)).take(), text);
}

TEST(JsonParser, TakesAByteOrderMarkUtf16AndAPaddedBuffer) {
    for (const std::string& text : {"\xEF\xBB\xBF[7]"s, "\xFF\xFE[\0007\0]\0"s, "\0[\0007\0]"s, "[7]\0\0\0"s}) {
        EXPECT_EQ(parse_json(text).children.at(0).text, "7");
    }
}

TEST(JsonParser, SaysWhereAndWhyTheTextIsBroken) {
    EXPECT_TRUE(holds_text(json_refusal("{\n  \"a\": 1,\n}"), "line 3, column 1"));
    EXPECT_TRUE(holds_text(json_refusal("[\"\xE4\"]"), "not UTF-8"));
    EXPECT_TRUE(holds_text(json_refusal("[1]\0[2]"s), "zero byte"));
    EXPECT_TRUE(holds_text(json_refusal("[1e999]"), "too large"));
    EXPECT_TRUE(holds_text(json_refusal(R"({"a":[{"b":1,"b":2}]})"), "a[0]: the key \"b\" stands twice"));
    EXPECT_LT(json_refusal("\"" + std::string(100'000, 'x')).size(), 200U);
}

TEST(JsonParser, RefusesTooManyLevelsBytesOrValues) {
    EXPECT_NO_THROW(parse_json(std::string(32, '[') + std::string(32, ']')));
    EXPECT_TRUE(holds_text(json_refusal(std::string(100'000, '[')), "32 levels"));
    EXPECT_TRUE(holds_text(json_refusal(std::string(limits::max_message_bytes + 1, ' ')), "4,194,304 bytes"));
    std::string zeros = "[";
    while (zeros.size() < 2 * max_json_values + 2) {
        zeros += "0,";
    }
    EXPECT_TRUE(holds_text(json_refusal(zeros), "1,000,000 JSON values"));
}

TEST(JsonWriter, BrokenBytesAndControlCharactersStayValidJson) {
    EXPECT_EQ(JsonWriter{}.value("a\x1b\xff\xc2\x9b\\").take(), "\"a\\u001b\uFFFD\\u009b\\\\\"");
}

TEST(ProblemReader, TakesJsonAsAnErpWritesIt) {
    const Problem problem = read_problem(R"({"unit":"MM","surplus":null,"machine":{"kerf":"3","max_pieces":null},
        "stock":[{"id":7,"length":"6 m","quantity":""}],
        "lines":[{"id":10.0,"length":"830.5","quantity":12.0,"label":42},{"length":1,"quantity":"2"}]})")
                                .problem;
    EXPECT_EQ(problem.machine, Machine{.kerf = Length::from_mm(3)});
    EXPECT_EQ(problem.stock.at(0).id, "7");
    EXPECT_FALSE(problem.stock.at(0).quantity);
    EXPECT_EQ(decimal_text(problem.stock.at(0).cost), "6000");
    EXPECT_EQ(problem.lines.at(0).id, "10");
    EXPECT_EQ(problem.lines.at(0).quantity, 12);
    EXPECT_EQ(problem.lines.at(0).label, "42");
    EXPECT_EQ(problem.lines.at(1).id, "2");
}

TEST(ProblemReader, GivesEveryFaultWithItsPath) {
    const std::string faults = problem_refusal(R"({"unit":"yd","stock":[{"length":0}],"lines":[
        {"length":5,"quantity":1.5},{"quantity":-1},null,{"id":"1","length":[],"quantity":9,"max_quantity":8}]})");
    for (const char* part :
         {"unit: \"yd\"", "stock[0].length: \"0\" must be more", "lines[0].quantity: \"1.5\" is not a whole",
          "lines[1].length: is missing", "lines[1].quantity: \"-1\"", "lines[2]: must be an object",
          "lines[3].id: the id \"1\" is taken", "lines[3].length: must be a length",
          "lines[3].max_quantity: \"8\" must be from 9"}) {
        EXPECT_TRUE(holds_text(faults, part));
    }
    EXPECT_TRUE(holds_text(problem_refusal("[]"), "must be an object"));
}

TEST(ProblemReader, AKeyThatWouldDropALimitIsAnError) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {problem_with(R"("machine":{"kref":3},)"), "did you mean \"kerf\""},
        {problem_with(R"("machine":{"maxPieces":3},)"), "did you mean \"max_pieces\""},
        {problem_with(R"("machine":{"blade":3},)"), "machine.blade"},
        {problem_with(R"("machines":{"kerf":3},)"), "did you mean \"machine\""},
        {problem_with(R"("kerf":3,)"), "belongs in \"machine\""},
        {problem_with(R"("settings":{"kerf":3},)"), "belongs in \"machine\""},
        {problem_with(R"("units":"in",)"), "did you mean \"unit\""},
        {problem_with("", R"("quantiy":2,)"), "did you mean \"quantity\""},
        {problem_with("", R"("qty":2,)"), "stock[0].qty"},
        {problem_with("", "", R"("unit":"m",)"), "lines[0].unit"}};
    for (const auto& [text, part] : cases) {
        EXPECT_TRUE(holds_text(problem_refusal(text), part));
    }
}

TEST(ProblemReader, AnyOtherUnknownKeyIsAWarning) {
    const ProblemFile file = read_problem(problem_with(R"("comment":"x",)", "", R"("drawing":{"rev":2},)"));
    ASSERT_EQ(file.warnings.size(), 2U);
    EXPECT_EQ(file.warnings[1].path, "lines[0].drawing");
}

}  // namespace
}  // namespace cutplan
