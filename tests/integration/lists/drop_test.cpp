#include <gmock/gmock.h>

#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <random>

#include "tests/support/daemon.hpp"

namespace cutplan::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

constexpr std::string_view railing = "Part,Length,Qty\nPost,1100,14\nRail,2350,16\n";

class DropFolder : public testing::Test {
protected:
    void configure(const std::string& keys) {
        daemon_.configure(std::string{one_saw} + "[[readings]]\nname = 'erp'\nmaterial = 'steel'\n" +
                          "[[drop]]\nfolder = 'in'\nreading = 'erp'\n" + keys);
        fs::create_directory(path(""));
    }

    void start(const std::string& keys = "settle_time = 0.05") {
        configure(keys);
        daemon_.start();
    }

    [[nodiscard]] fs::path path(const std::string& name) const { return daemon_.folder().path() / "in" / name; }
    void append(const std::string& name, std::string_view text) const {
        std::ofstream{path(name), std::ios::app} << text;
    }

    void rename_in(const std::string& name, std::string_view text) const {
        append(name + ".tmp", text);
        fs::rename(path(name + ".tmp"), path(name));
    }

    /// Once the list has arrived there.
    [[nodiscard]] nlohmann::json receipt(const std::string& name) const {
        EXPECT_TRUE(eventually([&] { return fs::exists(path(name)); })) << name << '\n' << daemon_.log();
        return nlohmann::json::parse(read_file(path(name + ".receipt.json")));
    }

    [[nodiscard]] std::string orders() const {
        return daemon_.sql(
            "SELECT group_concat(order_id || ':' || pieces_ordered, ' ') FROM "
            "(SELECT * FROM order_history ORDER BY order_id)");
    }

    Broker broker_;
    Daemon daemon_{broker_.url()};
};

TEST_F(DropFolder, TakesEachOrderOfAListAndKeepsTheReceiptBesideIt) {
    start();
    append("week.csv", "Order;Customer;Due;Length;Qty\nA;Miller;15.01.2027;1200;4\nB;Lee;16.01.2027;800;2\n");
    const nlohmann::json done = receipt("done/week.csv");
    EXPECT_EQ(done["result"], "accepted");
    EXPECT_EQ(done["orders"][1]["order_id"], "B");
    EXPECT_EQ(orders(), "A:4 B:2");
    EXPECT_THAT(daemon_.sql("SELECT customer, due FROM order_history WHERE order_id = 'A'"),
                HasSubstr("Miller|2027-01-1"));
    EXPECT_FALSE(fs::exists(path("week.csv")));
}

TEST_F(DropFolder, RejectsAListInDoubtWithTheKeysThatSettleIt) {
    start();
    append("gate.csv", "Part,Length,Qty,Allowance\nPost,1100,14,5\n");
    EXPECT_THAT(receipt("rejected/gate.csv")["errors"][0]["message"].get<std::string>(),
                HasSubstr(R"(column = ["add=4"])"));
    EXPECT_EQ(orders(), "");

    daemon_.configure(std::string{one_saw} + "[[readings]]\nname = 'erp'\nmaterial = 'steel'\ncolumn = [\"add=4\"]\n" +
                      "[[drop]]\nfolder = 'in'\nreading = 'erp'\nsettle_time = 0.05\n");
    daemon_.process().signal(SIGHUP);
    daemon_.process().wait_for_output("reloaded");
    fs::rename(path("rejected/gate.csv"), path("gate.csv"));
    EXPECT_EQ(receipt("done/gate.csv")["result"], "accepted");
    EXPECT_EQ(daemon_.sql("SELECT length_mm + 0.0 FROM line_history WHERE order_id = 'gate'"), "1105.0");
}

TEST_F(DropFolder, NeverTakesANameTwiceUnlessItsIdsAreStamped) {
    start();
    append("cuts.csv", railing);
    EXPECT_EQ(receipt("done/cuts.csv")["result"], "accepted");
    append("cuts.csv", railing);
    daemon_.process().wait_for_output("list_duplicate");
    append("cuts.csv", "Length,Qty\n500,1\n");
    EXPECT_EQ(receipt("rejected/cuts.csv")["orders"][0]["errors"][0]["code"], "conflict");
    EXPECT_EQ(orders(), "cuts:30");
    EXPECT_EQ(std::distance(fs::directory_iterator{path("done")}, {}), 4);

    daemon_.process().terminate();
    start("settle_time = 0.05\nstamp_ids = true");
    append("cuts.csv", "Length,Qty\n500,1\n");
    daemon_.process().wait_for_output("list_accepted");
    EXPECT_THAT(orders(), testing::MatchesRegex("cuts:30 cuts-[0-9-]+:1"));
}

TEST_F(DropFolder, WaitsWhileTheWriterHasTheFileOpenAlsoAcrossARestart) {
    start();
    std::ofstream slow{path("slow.csv")};
    slow << "Part,Length,Qty\nPost,1100,14\n" << std::flush;
    daemon_.process().wait_for_output("has it open for writing");
    slow << "Rail,2350,16\n";
    slow.close();
    EXPECT_EQ(receipt("done/slow.csv")["result"], "accepted");

    daemon_.process().kill();
    Process writer{{"sh", "-c", "exec 3>\"$0\"; printf 'Length,Qty\\n900,2\\n' >&3; echo begun; exec sleep 600",
                    path("early.csv")}};
    writer.wait_for_output("begun");
    daemon_.start();
    daemon_.process().wait_for_output("has it open for writing");
    EXPECT_EQ(orders(), "slow:30");
}

TEST_F(DropFolder, NeverTakesWhatAKilledWriterLeft) {
    start();
    append("cut.csv", railing.substr(0, railing.size() - 2));
    append("book.xlsx", "PK\x03\x04 and no more");
    append("order.json", R"({"order_id": "J", "material": "steel", "lines": [{"length": 900, "quantity": 2})");
    append("copy.csv", std::string{railing} + std::string(100, '\0'));
    for (const std::string name : {"cut.csv", "book.xlsx", "order.json", "copy.csv"}) {
        EXPECT_EQ(receipt("rejected/" + name)["errors"][0]["code"], "cut_short") << name;
    }
    EXPECT_EQ(orders(), "");

    rename_in("whole.csv", railing.substr(0, railing.size() - 1));
    EXPECT_EQ(receipt("done/whole.csv")["result"], "accepted");
}

TEST_F(DropFolder, WaitsForTheMarkerOfAWriterThatPauses) {
    start("settle_time = 0.05\nmarker = '.ok'");
    append("long.csv", "Part,Length,Qty\nPost,1100,14\n");
    daemon_.process().wait_for_output("waits for its marker");
    append("long.csv", "Rail,2350,16");
    append("long.ok", "");
    EXPECT_EQ(receipt("done/long.csv")["result"], "accepted");
    EXPECT_EQ(orders(), "long:30");
    EXPECT_FALSE(fs::exists(path("long.ok")));
}

TEST_F(DropFolder, LeavesWhatIsNoPlainFile) {
    start();
    fs::create_symlink(daemon_.folder().write("elsewhere.csv", railing), path("link.csv"));
    daemon_.process().wait_for_output("only plain files");
    EXPECT_EQ(orders(), "");
}

TEST_F(DropFolder, TakesEveryListOnceWheneverTheDaemonIsKilled) {
    constexpr int lists = 60;
    configure("settle_time = 0\nmarker = '.ok'\nstamp_ids = true");
    for (int list = 0; list < lists; ++list) {
        // Stamped ids would make a second order of a list that was taken twice.
        append(std::to_string(list) + ".csv", list % 2 == 0 ? std::string{railing}
                                                            : "Order,Length,Qty\nA" + std::to_string(list) +
                                                                  ",900,10\nB" + std::to_string(list) + ",700,20\n");
        append(std::to_string(list) + ".ok", "");
    }
    const auto files_in = [&](const std::string& folder) {
        std::error_code absent;
        return std::distance(fs::directory_iterator{path(folder), absent}, {});
    };
    std::mt19937 random{7};
    for (int kills = 0; kills < 40 && files_in("done") < std::ptrdiff_t{2} * lists; ++kills) {
        const auto before = files_in("done");
        daemon_.launch();
        ASSERT_TRUE(eventually([&] { return files_in("done") > before; })) << daemon_.log();
        std::this_thread::sleep_for(std::chrono::microseconds{random() % 8000});
        daemon_.process().kill();
    }
    daemon_.start();
    ASSERT_TRUE(eventually([&] { return files_in("done") == std::ptrdiff_t{2} * lists && files_in(".taking") == 0; }))
        << daemon_.log();
    EXPECT_EQ(files_in("rejected"), 0);
    EXPECT_EQ(files_in(""), 2);
    EXPECT_EQ(daemon_.sql("SELECT count(*), sum(pieces_ordered) FROM order_history"), "90|1800");
}

}  // namespace
}  // namespace cutplan::test
