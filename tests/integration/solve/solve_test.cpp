#include <gtest/gtest.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <random>

#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/unit/formats/holds_text.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;

constexpr const char* small_problem = R"({"stock": [{"id": "bar", "length": 6000}], "machine": {"kerf": 3},
    "lines": [{"length": 1250, "quantity": 40}, {"length": 830.5, "quantity": 12, "label": "Sill"}]})";
constexpr const char* small_list = "Length,Qty,Label\n1250,40,\n830.5,12,Sill\n";
constexpr const char* two_materials = "Material,Length,Qty\nOak,2000,1\nAsh,2000,1\nOak,1000,1\n";

Finished solve(const std::string& input, Arguments flags = {}) {
    flags.insert(flags.begin(), {"solve", "-"});
    return run_cutplan(flags, {.input = input});
}

json solved(const std::string& input, Arguments flags = {}) {
    flags.insert(flags.end(), {"--format", "json"});
    const Finished finished = solve(input, flags);
    EXPECT_EQ(finished.status, 0) << finished.err;
    return json::parse(finished.out);
}

testing::AssertionResult refused(const Finished& finished, std::string_view cause) {
    if (finished.status != 2 || !finished.out.empty()) {
        return testing::AssertionFailure() << "exit status " << finished.status << ": " << finished.out << finished.err;
    }
    return holds_text(finished.err, cause);
}

std::string random_list(int lines) {
    std::mt19937 random{7};
    std::string list = "Length,Qty\n";
    for (int line = 0; line < lines; ++line) {
        list += std::to_string(300 + random() % 2200) + "," + std::to_string(5 + random() % 60) + "\n";
    }
    return list;
}

TEST(Solve, AProblemBecomesAPlanWithEveryPiece) {
    const json plan = solved(small_problem);
    std::map<std::string, int> made;
    for (const json& pattern : plan["patterns"]) {
        EXPECT_EQ(pattern["stock"], "bar");
        for (const json& cut : pattern["cuts"]) {
            made[cut["lines"][0]["line"]] += cut["count"].get<int>() * pattern["repeat"].get<int>();
        }
    }
    EXPECT_EQ(made, (std::map<std::string, int>{{"1", 40}, {"2", 12}}));
    EXPECT_EQ(plan["summary"]["stock_used"], 11);
    EXPECT_EQ(plan["summary"]["optimal"], true);
    EXPECT_EQ(plan["unplanned"], json::array());
}

TEST(Solve, ACutListWithFlagsGivesThePlanOfItsProblem) {
    json problem = json::parse(small_problem);
    problem["stock"][0].erase("id");
    const json plan = solved(problem.dump());
    EXPECT_EQ(solved(small_list, {"--stock", "6 m", "--kerf", "3"}), plan);
    EXPECT_EQ(solved("Liste\r\n\r\nAnzahl;L\xE4nge (cm);Name\r\n40;125;\r\n12,0;83,05;Sill\r\n52;Summe;\r\n",
                     {"--stock", "6000", "--kerf", "3"}),
              plan);
}

TEST(Solve, ExactLengthsComeOutWithoutFloatNoise) {
    const Finished finished = solve("length,qty\n0.1,3\n", {"--unit", "m", "--stock", "0.3", "--format", "json"});
    EXPECT_TRUE(holds_text(finished.out,
                           R"("stock_length": 0.3, "repeat": 1, "rest": 0, "cuts": [{"length": 0.1, "count": 3)"));
}

TEST(Solve, MaterialsNeverShareStock) {
    const json plan = solved(two_materials, {"--stock", "6000", "--stock", "Ash=2000x1@1"});
    ASSERT_EQ(plan["patterns"].size(), 2U);
    EXPECT_EQ(plan["patterns"][0]["material"], "Oak");
    EXPECT_EQ(plan["patterns"][0]["stock_length"], 6000);
    EXPECT_EQ(plan["patterns"][1]["seq"], 2);
    EXPECT_EQ(plan["patterns"][1]["stock_length"], 2000);
    EXPECT_EQ(plan["summary"]["stock_cost"], 6001);
    EXPECT_TRUE(refused(solve(two_materials, {"--stock", "6000x5"}), "several materials"));
    EXPECT_TRUE(refused(solve(two_materials, {"--stock", "Oak=6000"}), "\"Ash\""));
}

TEST(Solve, OneMaterialPastTheLimitIsRefused) {
    std::string list = "Material,Length,Qty\n";
    for (int material = 0; material <= 1000; ++material) {
        list += std::to_string(material) + ",500,1\n";
    }
    EXPECT_TRUE(refused(solve(list, {"--stock", "6000"}), "1,000 materials"));
}

TEST(Solve, StockMayComeFromAListOfItsOwn) {
    const TempFolder folder;
    const std::string stock = folder.write("stock.csv", "Id,Material,Length,Qty\nR1,Oak,3000,1\nbar,Ash,4000,\n");
    const json plan = solved(two_materials, {"--stock-file", stock});
    EXPECT_EQ(plan["patterns"][0]["stock"], "R1");
    EXPECT_EQ(plan["patterns"][1]["stock"], "bar");
}

TEST(Solve, BareFlagsTakeTheOnlyUnitThatMakesSense) {
    const std::string metres = "Length (m),Qty\n1.25,4\n";
    EXPECT_EQ(solved(metres, {"--stock", "6"})["unit"], "m");
    EXPECT_EQ(solved(metres, {"--stock", "6000"})["unit"], "mm");
    EXPECT_TRUE(refused(solve("Length (cm),Qty\n50,4\n", {"--stock", "600"}), "--unit"));
    EXPECT_TRUE(refused(solve(metres, {"--stock", "6m", "--kerf", "3"}), "--kerf"));
    EXPECT_TRUE(refused(solve("Length,Qty\n47,4\n", {"--stock", "8ft"}), "--unit"));
}

TEST(Solve, APartialPlanIsPrintedAndExitsWithThreeInEveryFormat) {
    for (const char* format : {"text", "json", "csv", "html"}) {
        const Finished finished =
            solve("Length,Qty,Label\n7000,1,\n1000,2,Sill\n", {"--stock", "6000", "--format", format});
        EXPECT_EQ(finished.status, 3) << format;
        EXPECT_TRUE(holds_text(finished.out, "Sill"));
        EXPECT_TRUE(holds_text(finished.out + finished.err, "7,000 mm"));
    }
}

TEST(Solve, TheFrontComesInEveryFormat) {
    const std::string list = "Length,Qty\n3000,3\n2000,1\n1000,7\n";
    const json front = solved(list, {"--stock", "6000", "--front"})["front"];
    ASSERT_GE(front.size(), 1U);
    EXPECT_EQ(front[0]["summary"]["stock_used"], 3);
    for (const auto& [format, part] : {std::pair{"text", "trade-off"}, {"csv", "plan,seq,"}, {"html", "<polyline"}}) {
        EXPECT_TRUE(holds_text(solve(list, {"--stock", "6000", "--front", "--format", format}).out, part));
    }
}

TEST(Solve, APlansPatternsServeAsAStart) {
    json problem = json::parse(small_problem);
    const json first = solved(small_problem);
    problem["start"] = first["patterns"];
    EXPECT_EQ(solve(problem.dump()).err, "");
    EXPECT_LE(solved(problem.dump())["summary"]["patterns"], first["summary"]["patterns"]);
}

TEST(Solve, BadFlagsAndFilesExitWithTwoAndNameTheCause) {
    const std::vector<Arguments> cases{
        {"--kerf", "-1"},      {"--kerf", ""},          {"--stock", "6000x"}, {"--stock", "0"},    {"--threads", "0"},
        {"--time-limit", "0"}, {"--time-limit", "nan"}, {"--seed", "-1"},     {"--format", "pdf"}, {"--method", "best"},
        {"--unit", "yd"},      {"--surplus", "5"},      {"--setup-cost", "x"}};
    for (const Arguments& flags : cases) {
        EXPECT_TRUE(refused(solve(small_problem, flags), flags.front()));
    }
    EXPECT_TRUE(refused(solve(small_list), "--stock 6000"));
    EXPECT_TRUE(refused(solve("{\"lines\": ["), "not valid JSON"));
    EXPECT_TRUE(refused(solve(" \n"), "is empty"));
    EXPECT_TRUE(refused(run_cutplan({"solve", "no-such-file.csv"}), "no-such-file.csv: cannot be read"));
    EXPECT_TRUE(refused(run_cutplan({"solve", "/dev/zero"}), "limit of 32 MiB"));
}

TEST(Solve, OutputThatCannotBeWrittenExitsWithOne) {
    const Finished finished =
        run({"sh", "-c", "exec \"$0\" solve - >/dev/full", CUTPLAN_BINARY}, {.input = small_problem});
    EXPECT_EQ(finished.status, 1);
    EXPECT_TRUE(holds_text(finished.err, "could not be written"));
}

bool catches_interrupts(pid_t pid) {
    const std::string status = read_file("/proc/" + std::to_string(pid) + "/status");
    const std::size_t mask = status.find("SigCgt:");
    return status.starts_with("Name:\tcutplan") && mask != std::string::npos &&
           (std::stoull(status.substr(mask + 7), nullptr, 16) & (1U << (SIGINT - 1))) != 0;
}

TEST(Solve, CtrlCPrintsTheBestPlanSoFar) {
    Process process{cutplan_command({"solve", "-", "--stock", "6000", "--time-limit", "3600", "--format", "json"}),
                    {.input = random_list(150)}};
    ASSERT_TRUE(eventually([&] { return catches_interrupts(process.pid()); }));
    process.signal(SIGINT);
    EXPECT_EQ(process.wait(), 0);
    EXPECT_GT(json::parse(process.out())["summary"]["stock_used"], 0);
    EXPECT_TRUE(holds_text(process.err(), "interrupted"));
}

TEST(Solve, WithoutATimeLimitThreadsDoNotChangeThePlan) {
    const std::string list = random_list(12);
    EXPECT_EQ(solved(list, {"--stock", "6000", "--effort", "0.1", "--threads", "1"}),
              solved(list, {"--stock", "6000", "--effort", "0.1", "--threads", "3"}));
}

}  // namespace
}  // namespace cutplan::test
