#include <gmock/gmock.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/daemon.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::ElementsAre;

/// A simulator whose daemon is played by the test.
class Simulator : public testing::Test {
protected:
    [[nodiscard]] Arguments command(Arguments flags = {}) const {
        flags.insert(flags.begin(), {"simulate", "--machine", "saw-1", "--config", daemon.config(), "--state", state,
                                     "--format", "json"});
        if (std::ranges::count(flags, "--report-interval") == 0) {
            flags.insert(flags.end(), {"--report-interval", "0.02"});
        }
        return cutplan_command(flags);
    }

    void start(const Arguments& flags = {}) { saw.emplace(command(flags)).wait_for_output("is connected"); }

    void show(const std::string& job) { peer.publish("machines/saw-1/job", job, true); }

    void show(int plan_id, int seq, int repeat, int done = 0, int corrections = 0) {
        json job = R"({"state":"cut","of":9,"material":"m","stock":"s","stock_length":240,"unit":"in",
                       "lengths":[47.375],"counts":[4]})"_json;
        job.update(
            {{"plan_id", plan_id}, {"seq", seq}, {"repeat", repeat}, {"done", done}, {"corrections", corrections}});
        show(job.dump());
    }

    json await_report(int plan_id, int seq, int done) {
        return peer.await("machines/saw-1/progress", json{{"plan_id", plan_id}, {"seq", seq}, {"done", done}}.dump());
    }

    /// Every cut of every run, as `plan.seq.done`.
    [[nodiscard]] std::vector<std::string> cuts() const {
        std::vector<std::string> names;
        std::ifstream lines{state};
        for (std::string line; std::getline(lines, line) && !lines.eof();) {
            if (const json cut = json::parse(line); cut["event"] == "cut") {
                names.push_back(cut["plan_id"].dump() + "." + cut["seq"].dump() + "." + cut["done"].dump());
            }
        }
        return names;
    }

    Broker broker;
    Peer peer{broker.port().number()};
    Daemon daemon{broker.url()};
    std::string state = daemon.folder() / "saw.jsonl";
    std::optional<Process> saw;
};

TEST_F(Simulator, ResumesFromTheLargerOfItsOwnCountAndTheJobs) {
    show(5, 1, 3, 1);
    start();
    await_report(5, 1, 3);
    EXPECT_EQ(std::ranges::count(saw->out(), '\n'), 2);
    saw->kill();
    std::ofstream{state, std::ios::app} << R"({"event":"cut","plan_id":5,"se)";
    peer.request("receipts", "{}");
    peer.drain();
    start();
    await_report(5, 1, 3);
    show(5, 2, 1);
    await_report(5, 2, 1);
    EXPECT_THAT(cuts(), ElementsAre("5.1.2", "5.1.3", "5.2.1"));
    EXPECT_EQ(saw->terminate(), 0);
}

TEST_F(Simulator, RepeatsItsReportWithTheScrapUntilTheJobMovesOn) {
    start({"--scrap", "100", "--scrap-limit", "5"});
    show(5, 1, 2);
    for (int repeat = 0; repeat < 3; ++repeat) {
        EXPECT_EQ(await_report(5, 1, 2)["scrap"], R"([{"length":47.375,"count":5}])"_json);
    }
    show(5, 2, 1);
    await_report(5, 2, 1);
    for (int repeat = 0; repeat < 3; ++repeat) {
        EXPECT_EQ(peer.await("machines/saw-1/progress"), R"({"plan_id":5,"seq":2,"done":1})"_json);
    }
}

TEST_F(Simulator, NeverCutsAnOldJobThatABrokerBringsBack) {
    start();
    show(5, 2, 1);
    await_report(5, 2, 1);
    show(5, 1, 3);
    show(4, 1, 3);
    show(R"({"state":"idle","closed":7})");
    show(7, 1, 3);
    saw->wait_for_output("not cutting plan 7");
    saw->kill();
    start();
    saw->wait_for_output("not cutting plan 7");
    show("no job");
    show(8, 1, 1);
    await_report(8, 1, 1);
    EXPECT_THAT(cuts(), ElementsAre("5.2.1", "8.1.1"));
}

TEST_F(Simulator, ReportsItsLastCutOnceMoreAfterAnAbort) {
    start({"--report-interval", "1000"});
    show(5, 1, 1);
    await_report(5, 1, 1);
    show(R"({"state":"held","closed":5})");
    await_report(5, 1, 1);
    EXPECT_THAT(cuts(), ElementsAre("5.1.1"));
}

TEST_F(Simulator, StopsWhileItIsHeld) {
    start({"--cut-time", "0.01"});
    show(5, 1, 1'000'000);
    await_report(5, 1, 2);
    show(R"({"state":"held","closed":4})");
    ASSERT_TRUE(eventually([&] { return read_file(state).find("closed") != std::string::npos; }));
    const int done = static_cast<int>(cuts().size());
    for (int repeat = 0; repeat < 5; ++repeat) {
        await_report(5, 1, done);
    }
    EXPECT_EQ(cuts().size(), done);
    show(5, 1, 1'000'000);
    await_report(5, 1, done + 1);
}

TEST_F(Simulator, AnswersARecallAfterTheStockPieceInHandAndKeepsItsWordThroughAKill) {
    start({"--cut-time", "0.3"});
    show(5, 2, 1000);
    await_report(5, 2, 1);
    show(R"({"state":"recall","plan_id":5,"closed":4})");
    const json stopped = peer.await("machines/saw-1/command", R"({"command":"stopped","plan_id":5})");
    const std::size_t done = cuts().size();
    EXPECT_GE(done, 2);
    EXPECT_EQ(stopped["done"], (json{0, done}));

    saw->kill();
    show(5, 2, 1000, 1);
    peer.request("receipts", "{}");
    peer.drain();
    start();
    for (int repeat = 0; repeat < 5; ++repeat) {
        EXPECT_EQ(peer.await("machines/saw-1/command"), stopped);
    }
    show(6, 1, 1);
    await_report(6, 1, 1);
    EXPECT_EQ(cuts().size(), done + 1);
}

TEST_F(Simulator, AnswersTheRecallOfAPlanThatItNeverSaw) {
    show(R"({"state":"recall","plan_id":5,"closed":4})");
    start();
    EXPECT_EQ(peer.await("machines/saw-1/command", R"({"plan_id":5})")["done"], json::array());
}

TEST_F(Simulator, TakesItsCountFromTheJobAfterACorrectionAndNeverFromAnOlderJob) {
    start();
    show(5, 1, 3);
    await_report(5, 1, 3);
    show(5, 2, 1);
    await_report(5, 2, 1);
    show(5, 1, 3, 1, 1);
    peer.await("machines/saw-1/progress", R"({"seq":1,"done":3,"corrections":1})");
    saw->kill();
    show(5, 2, 9, 8);
    peer.flush();
    start();
    show(5, 2, 2, 1, 1);
    await_report(5, 2, 2);
    EXPECT_THAT(cuts(), ElementsAre("5.1.1", "5.1.2", "5.1.3", "5.2.1", "5.1.2", "5.1.3", "5.2.2"));
}

TEST_F(Simulator, TakesNoLessThanTheMachinesTimes) {
    daemon.configure("[[machines]]\nid = 'saw-1'\nload_time = 20\ncut_time = 10\nchangeover_time = 200\n");
    start({"--speed", "1000"});
    const auto begun = std::chrono::steady_clock::now();
    show(5, 1, 3);
    await_report(5, 1, 3);
    EXPECT_GE(std::chrono::steady_clock::now() - begun, std::chrono::milliseconds{200 + 3 * (20 + 4 * 10)});
    EXPECT_EQ(run(command({"--speed", "2", "--cut-time", "1"})).status, 2);
    daemon.configure("");
    EXPECT_THAT(run(command({"--speed", "2"})).err, testing::HasSubstr("no machine \"saw-1\""));
}

TEST_F(Simulator, KeepsItsStateFileSmallAndForgetsNothingThatCounts) {
    const Arguments flags{"--state-limit", "2000", "--scrap", "100"};
    show(R"({"state":"idle","closed":4})");
    start(flags);
    show(5, 1, 100);
    await_report(5, 1, 100);
    EXPECT_LE(std::filesystem::file_size(state), 2000);
    EXPECT_EQ(run(command()).status, 1);
    saw->kill();
    start(flags);
    show(4, 1, 1);
    show(5, 1, 101);
    EXPECT_EQ(await_report(5, 1, 101)["scrap"], R"([{"length":47.375,"count":404}])"_json);
    EXPECT_EQ(std::ranges::count(saw->out(), '\n'), 1);
}

TEST_F(Simulator, RefusesAStateFileThatIsInUseOrNotItsOwn) {
    start();
    EXPECT_EQ(run(command()).status, 1);
    state = daemon.folder().write("notes.txt", "Do not lose this");
    EXPECT_EQ(run(command()).status, 2);
    EXPECT_EQ(read_file(state), "Do not lose this");
}

TEST_F(Simulator, CutsAnOrderExactlyOnceHoweverOftenItIsKilled) {
    daemon.start();
    peer.request("orders/submit", R"({"order_id":"A","material":"steel","lines":[{"length":5000,"quantity":40},
                                                                                  {"length":4000,"quantity":20}]})");
    for (std::size_t wanted = 5; wanted < 60; wanted += 9) {
        saw.emplace(command({"--cut-time", "0.002"}));
        ASSERT_TRUE(eventually([&] { return cuts().size() >= wanted; }));
        saw->kill();
    }
    start();
    peer.await("orders/A/status", R"({"state":"completed"})");
    EXPECT_EQ(cuts().size(), 60U);
}

TEST_F(Simulator, AListenerCutsEveryPlanOnceAlsoThoseThatCameWhileItWasAway) {
    daemon.configure(
        "[planning]\nbatch_window = 0\n[[machines]]\nid = \"saw-1\"\nfeedback = false\n"
        "[[stock]]\nmaterial = \"steel\"\nlength = 6000\n");
    daemon.start();
    const auto order = [this](const std::string& id) {
        peer.request("orders/submit",
                     R"({"material":"steel","lines":[{"length":5000,"quantity":2}],"order_id":)" + id + "}");
        peer.next("machines/saw-1/plan");
    };
    start({"--listen-only", "--cut-time", "1000"});
    order("1");
    order("2");
    ASSERT_TRUE(eventually([&] { return std::ranges::count(read_file(state), '\n') >= 3; }));
    saw->kill();
    order("3");
    order("4");
    start({"--listen-only"});
    ASSERT_TRUE(eventually([&] { return cuts().size() >= 8; }));
    saw->kill();
    start({"--listen-only"});
    order("5");
    ASSERT_TRUE(eventually([&] { return cuts().size() >= 10; }));
    const std::vector<std::string> all = cuts();
    EXPECT_EQ(std::set(all.begin(), all.end()).size(), 10U);
    EXPECT_TRUE(peer.received("machines/saw-1/progress").empty());
}

TEST_F(Simulator, AListenersWaitingPlansOutliveTheSummaryOfItsStateFile) {
    daemon.configure("stock = [{material = 'steel', length = 6000}]\n[[machines]]\nid = 'saw-1'\nfeedback = false\n");
    daemon.start();
    start({"--listen-only", "--cut-time", "1000", "--state-limit", "1"});
    for (const std::string id : {"1", "2", "3", "4"}) {
        peer.request("orders/submit",
                     R"({"material":"steel","lines":[{"length":5000,"quantity":2}],"order_id":)" + id + "}");
        peer.next("machines/saw-1/plan");
    }
    ASSERT_TRUE(eventually([&] { return read_file(state).find(R"("plan","plan_id":4)") != std::string::npos; }));
    saw->kill();
    start({"--listen-only"});
    ASSERT_TRUE(eventually([&] { return cuts().size() >= 8; }));
    EXPECT_THAT(cuts(), ElementsAre("1.1.1", "1.1.2", "2.1.1", "2.1.2", "3.1.1", "3.1.2", "4.1.1", "4.1.2"));
}

}  // namespace
}  // namespace cutplan::test
