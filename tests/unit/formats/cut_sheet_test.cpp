#include "adapters/report/cut_sheet.hpp"

#include "adapters/json/plan_writer.hpp"
#include "adapters/report/table.hpp"
#include "tests/unit/formats/helpers.hpp"

namespace cutplan {
namespace {

/// Two pieces of 47 3/8 in from 120 in, three times, leaving a remnant.
Plan inch_plan(const std::string& name = "Sill") {
    const auto inches = [](const char* text) { return parse_length(text, Unit::in); };
    const Cut cut{inches("47 3/8"), 2, {{.line = name, .order = name, .label = name, .quantity = 6, .surplus = 1}}};
    return {
        .unit = Unit::in,
        .machine = {.kerf = inches("1/8"), .trim_start = inches("1"), .min_remnant = inches("12")},
        .patterns = {{name, inches("120"), 3, inches("24"), {cut}}},
        .summary = {.stock_used = 3, .stock_cost = Cost::whole(360), .cost_bound = Cost::whole(300), .patterns = 1}};
}

Plan plan_at(Count patterns, std::int64_t cost) {
    return {.summary = {.stock_used = cost, .stock_cost = Cost::whole(cost), .patterns = patterns}};
}

TEST(CutSheet, TextAndPageShowFractionsRemnantsAndTheBound) {
    for (const std::string& sheet : {plan_text({{"Oak", inch_plan()}}), plan_html({{"Oak", inch_plan()}})}) {
        for (const char* part : {"47 3/8 in", "3 × 120 in", "Rest 24 in: remnant", "Oak", "1 of them surplus",
                                 "20.00% above the lower bound of 300"}) {
            EXPECT_TRUE(holds_text(sheet, part));
        }
    }
}

TEST(CutSheet, BarsAreToScale) {
    EXPECT_TRUE(holds_text(plan_text({{"", inch_plan()}}),
                           "||===========47 3/8===========|===========47 3/8===========|   remnant    |"));
    EXPECT_TRUE(holds_text(plan_html({{"", inch_plan()}}), R"(<rect class="remnant" x="798.40" width="199.60")"));
}

TEST(CutSheet, AMillionPiecesInOnePatternStaySmall) {
    Plan plan = inch_plan();
    plan.machine = {};
    plan.patterns[0].cuts[0].length = Length::from_nm(2000);
    plan.patterns[0].cuts[0].count = 1'000'000;
    EXPECT_LT(plan_html({{"", plan}}).size(), 10'000U);
    EXPECT_TRUE(holds_text(plan_text({{"", plan}}), "1000000 x "));
}

TEST(CutSheet, CsvHasOneRowForEachCutAndLine) {
    EXPECT_EQ(plan_csv({{"Oak", inch_plan()}}),
              "seq,material,stock,stock_length,repeat,length,unit,count,order,line,label,quantity,surplus,length_text\n"
              "1,Oak,Sill,120,3,47.375,in,2,Sill,Sill,Sill,6,1,47 3/8 in\n");
}

TEST(CutSheet, HostileNamesStayTextInEveryFormat) {
    const std::string name = "=1<script>\x1b[2J";
    Plan plan = inch_plan(name);
    plan.unplanned.push_back({name, name, 1, Reason::too_long, name});
    const ListPlan parts{{name, plan}, {name, plan}};
    const Heading heading{name, {{name, name}}};
    for (const std::string& sheet :
         {plan_text(parts, heading), plan_csv(parts), plan_html(parts, heading), plan_json(parts)}) {
        EXPECT_EQ(sheet.find('\x1b'), std::string::npos);
    }
    EXPECT_EQ(front_html({parts}, heading).find("<script"), std::string::npos);
    EXPECT_EQ(plan_csv(parts).find(",=1"), std::string::npos);
    EXPECT_EQ(csv_cell("a;=1"), R"("a;'=1")");
    EXPECT_EQ(csv_cell(" @a,\"b\""), R"("' @a,""b""")");
}

TEST(Table, WideAndAccentedCharactersStayAligned) {
    const Table table{{{"Name"}, {"N", true}}, {{"鋼材", "-5"}, {"Tu\u0308r", "100"}}};
    EXPECT_EQ(table_text(table), "Name    N\n鋼材   -5\nTu\u0308r   100\n");
    EXPECT_EQ(table_csv(table), "Name,N\n鋼材,-5\nTu\u0308r,100\n");
}

TEST(Front, OfTwoMaterialsKeepsOnlyTheCheapestWayToEachPatternCount) {
    const auto first = extend_front({}, "a", {plan_at(3, 10), plan_at(2, 11), plan_at(1, 20)});
    std::string points;
    for (const ListPlan& parts : extend_front(first, "b", {plan_at(2, 5), plan_at(1, 8)})) {
        points +=
            std::to_string(total_summary(parts).patterns) + ":" + decimal_text(total_summary(parts).stock_cost) + " ";
    }
    EXPECT_EQ(points, "5:15 4:16 3:19 2:28 ");
}

}  // namespace
}  // namespace cutplan
