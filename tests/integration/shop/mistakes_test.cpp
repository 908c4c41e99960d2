#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

// Everyday mistakes, put right with the program's own commands.
namespace cutplan::test {
namespace {

Json receipt_of(const Site& site, const Arguments& command) {
    const Finished finished = site.daemon.command(command);
    if (finished.status != 0) {
        throw std::runtime_error{finished.err};
    }
    return Json::parse(finished.out);
}

}  // namespace

TEST(Mistakes, TwentyTypedForTwoIsTakenBackAndTheOldReportDoesNotReturn) {
    Site site;
    submit_order(site.peer, order_message("A", 80));
    const std::string slip = done_message(await_cut(site.peer));
    site.peer.publish("machines/saw-1/progress", slip);
    await_state(site.peer, "A", "completed");

    EXPECT_EQ(receipt_of(site, {"machine", "saw-1", "correct", "1", "--seq", "1", "--done", "2"})["result"],
              "accepted");
    EXPECT_EQ(await_state(site.peer, "A", "in_progress")["lines"][0]["cut"], 8);
    site.peer.await("receipts", R"({"request": "machines/saw-1/command"})");
    EXPECT_EQ(site.peer.request("machines/saw-1/progress", slip)["result"], "rejected");
    EXPECT_EQ(site.daemon.sql("SELECT pieces_cut FROM order_history"), "8");

    Process saw{cutplan_command({"simulate", "--machine", "saw-1", "--config", site.daemon.config(), "--state",
                                 site.daemon.folder() / "saw.jsonl"})};
    EXPECT_EQ(await_state(site.peer, "A", "completed")["lines"][0]["cut"], 80);
    EXPECT_EQ(std::ranges::count(saw.out(), '\n'), 18);
}

TEST(Mistakes, ScrapOfALengthThatThePatternLacksGetsAWarningWithTheFigure) {
    Site site;
    submit_order(site.peer, order_message("A", 4, 2900));
    await_cut(site.peer);
    const Json receipt = site.peer.request(
        "machines/saw-1/progress", R"({"plan_id": 1, "seq": 1, "done": 1, "scrap": [{"length": 300, "count": 1}]})");
    EXPECT_EQ(receipt["result"], "accepted");
    EXPECT_THAT(receipt["warnings"].dump(), testing::HasSubstr("300 mm"));

    receipt_of(site, {"machine", "saw-1", "correct", "1", "--seq", "1", "--done", "2", "--scrap", "2900x2"});
    EXPECT_EQ(site.daemon.sql("SELECT cut, scrap FROM piece_history WHERE plan_id = 1"), "2|2");
}

TEST(Mistakes, ADeliveryWhileTheSawCutsCountsExactlyOnce) {
    Site site;
    const auto rack = [&] { return site.daemon.sql("SELECT quantity, heat FROM stock_levels"); };
    receipt_of(site,
               {"adjust", "--material", "oak", "--id", "rack", "--change", "10", "--length", "6 m", "--heat", "H7"});
    submit_order(site.peer, order_message("A", 32, 1400, "oak"));
    await_cut(site.peer);
    const Arguments delivery{"adjust",   "--material", "oak",          "--id",   "rack",
                             "--change", "20",         "--request-id", "note-17"};
    site.peer.publish("machines/saw-1/progress", R"({"plan_id": 1, "seq": 1, "done": 3})");
    EXPECT_EQ(receipt_of(site, delivery)["result"], "accepted");
    site.peer.publish("machines/saw-1/progress", R"({"plan_id": 1, "seq": 1, "done": 8})");
    await_state(site.peer, "A", "completed");
    site.daemon.start();
    EXPECT_EQ(receipt_of(site, delivery)["result"], "duplicate");
    EXPECT_EQ(rack(), "22|H7");
    receipt_of(site, {"adjust", "--material", "oak", "--id", "rack", "--change", "-2"});
    EXPECT_EQ(rack(), "20|H7");
}

TEST(Mistakes, AMaterialInTheWrongCaseGetsAWarningThatNamesTheNearOne) {
    Site site;
    const Json receipt = site.peer.request("orders/submit", order_message("A", 4, 1400, "Steel"));
    EXPECT_EQ(receipt["result"], "accepted");
    EXPECT_THAT(receipt["warnings"].dump(), testing::HasSubstr("steel"));
}

TEST(Mistakes, AnEditedConfigurationIsReloadedInMidPlanAndABadOneIsRefused) {
    Site site;
    submit_order(site.peer, order_message("A", 8));
    const Json job = await_cut(site.peer);
    submit_order(site.peer, order_message("B", 4, 1400, "oak"));
    await_state(site.peer, "B", "blocked");

    site.daemon.configure(std::string{one_saw} + "[[machines]]\nid = 'saw-2'\nkerf = -3\n");
    site.daemon.process().signal(SIGHUP);
    site.daemon.process().wait_for_output("kerf");
    EXPECT_EQ(submit_order(site.peer, order_message("C")), "accepted");
    await_state(site.peer, "C", "planned");

    site.daemon.configure(std::string{one_saw} + "[[machines]]\nid = 'saw-2'\nmaterials = ['oak']\n" +
                          "[[stock]]\nmaterial = 'oak'\nlength = 3000\n");
    site.daemon.process().signal(SIGHUP);
    EXPECT_EQ(site.peer.await("machines/saw-2/job", R"({"state": "cut"})")["stock_length"], 3000);
    site.peer.publish("machines/saw-1/progress", done_message(job));
    await_state(site.peer, "A", "completed");
}

TEST(Mistakes, StockThatIsNotInTheRackIsSkippedAndWrittenOff) {
    Site site;
    receipt_of(site,
               {"adjust", site.daemon.folder().write("note.csv", "length,quantity\n6000,5\n"), "--material", "oak"});
    submit_order(site.peer, order_message("A", 20, 1400, "oak"));
    await_cut(site.peer);
    receipt_of(site, {"machine", "saw-1", "skip", "1", "--seq", "1", "--done", "3", "--reason", "stock_missing"});
    const Json status = await_state(site.peer, "A", "blocked");
    EXPECT_EQ(status["reason"], "out_of_stock");
    EXPECT_EQ(status["lines"][0]["cut"], 12);
    EXPECT_EQ(site.daemon.sql("SELECT total(quantity), total(reserved) FROM stock_levels"), "0.0|0.0");
}

}  // namespace cutplan::test
