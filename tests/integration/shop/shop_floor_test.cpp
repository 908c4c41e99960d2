#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr std::string_view quick_planning = "[planning]\nbatch_window = 0.01\ntime_limit = 0.05\n";
constexpr std::string_view endless_steel = "[[stock]]\nmaterial = 'steel'\nlength = 6000\n";
constexpr std::string_view saw = "[[machines]]\nid = 'saw'\n";

std::string configuration(std::string_view more_for_saw = "", std::string_view first = "") {
    return std::string{first}.append(quick_planning).append(endless_steel).append(saw).append(more_for_saw);
}

/// A site, and the messages of its ERP system, operators and controllers.
struct Works : Site {
    explicit Works(const std::string& settings = configuration()) : Site{settings} {}

    /// `more` holds further keys of the order.
    json submit(const std::string& id, const std::string& material, int length, int quantity, const char* more = "{}") {
        json order = json::parse(order_message(id, quantity, length, material));
        order.update(json::parse(more));
        return peer.request("orders/submit", order.dump());
    }

    json set_stock(const std::string& material, int length, int quantity) {
        const json stock = {{{"id", "bar"}, {"length", length}, {"quantity", quantity}}};
        return peer.request("stock/set",
                            json{{"request_id", next_id()}, {"material", material}, {"stock", stock}}.dump());
    }

    json command(const std::string& name, int plan = 0, const std::string& machine = "saw") {
        json message{{"request_id", next_id()}, {"command", name}};
        if (plan != 0) {
            message["plan_id"] = plan;
        }
        return peer.request("machines/" + machine + "/command", message.dump());
    }

    void report(int plan, int done, const char* scrap = "[]") {
        peer.publish("machines/saw/progress",
                     json{{"plan_id", plan}, {"seq", 1}, {"done", done}, {"scrap", json::parse(scrap)}}.dump());
    }

    json job(int plan, const std::string& machine = "saw") {
        return peer.await("machines/" + machine + "/job", json{{"state", "cut"}, {"plan_id", plan}}.dump());
    }

    json reaches(const std::string& order, const std::string& state) { return await_state(peer, order, state); }

    void restart(const std::string& settings) {
        daemon.process().terminate();
        daemon.configure(settings);
        daemon.start();
    }

    std::string next_id() { return "request-" + std::to_string(++requests); }
    int requests = 0;
};

}  // namespace

TEST(ShopFloor, OrdersArePooledWhileTheSawIsBusyAndEveryPieceIsTraceable) {
    Works works;
    works.submit("first", "steel", 6000, 1);
    works.job(1);
    works.submit("calm", "steel", 4000, 2);
    works.submit("urgent", "steel", 2000, 2, R"({"priority": 1})");
    works.peer.next("machines/saw/queue", [](const json& queue) {
        return !queue["drafts"].empty() && queue["drafts"][0]["orders"] == json{"urgent", "calm"};
    });
    works.report(1, 1);
    EXPECT_EQ(works.job(2)["repeat"], 2);
    works.report(2, 2);
    works.reaches("calm", "completed");
    EXPECT_EQ(works.daemon.sql("SELECT order_id, length_mm, cut FROM piece_history WHERE plan_id = 2 ORDER BY 1"),
              "calm|4000.0|2\nurgent|2000.0|2");
}

TEST(ShopFloor, RevisionsBeforeReleaseAfterItAndAfterCompletionCutOnlyWhatIsMissing) {
    Works works;
    works.command("hold");
    works.submit("A", "steel", 3000, 2);
    works.reaches("A", "planned");
    works.submit("A", "steel", 2000, 6, R"({"revision": 2})");
    works.command("resume");
    EXPECT_EQ(works.job(1)["lengths"], json{2000});
    EXPECT_THAT(works.submit("A", "steel", 2000, 4, R"({"revision": 3})")["warnings"].dump(),
                HasSubstr("already released"));
    works.command("complete", 1);
    works.reaches("A", "completed");
    works.submit("A", "steel", 2000, 7, R"({"revision": 4})");
    EXPECT_EQ(works.job(2)["counts"], json{1});
    EXPECT_EQ(works.submit("A", "steel", 2000, 8, R"({"revision": 4})")["errors"][0]["code"], "conflict");
    EXPECT_EQ(works.submit("A", "steel", 3000, 2)["errors"][0]["code"], "superseded");
}

TEST(ShopFloor, ACancellationDropsOpenDemandAndLetsReleasedWorkStand) {
    Works works;
    works.submit("running", "steel", 3000, 2);
    works.job(1);
    works.submit("waiting", "steel", 3000, 2);
    works.reaches("waiting", "planned");
    EXPECT_EQ(works.daemon.command({"cancel", "waiting"}).status, 0);
    EXPECT_EQ(works.daemon.command({"cancel", "running"}).status, 0);
    works.report(1, 1, R"([{"length": 3000, "count": 1}])");
    works.peer.await("machines/saw/job", R"({"state": "idle", "closed": 1})");
    EXPECT_EQ(works.daemon.sql("SELECT order_id, state, pieces_cut FROM order_history ORDER BY 1"),
              "running|cancelled|1\nwaiting|cancelled|0");
}

TEST(ShopFloor, ShortStockGoesToTheMostUrgentAndTheBlockClearsWhenStockArrives) {
    Works works;
    works.submit("calm", "oak", 2000, 4);
    works.submit("urgent", "oak", 2100, 2, R"({"due": "2027-01-15"})");
    works.reaches("urgent", "blocked");
    works.set_stock("oak", 4000, 2);
    EXPECT_EQ(works.job(1)["lengths"], json{2100});
    EXPECT_EQ(works.daemon.sql("SELECT order_id, reason FROM order_history WHERE state = 'blocked'"),
              "calm|out_of_stock");
    works.report(1, 1);
    works.peer.await("machines/saw/job", R"({"done": 1})");
    EXPECT_EQ(works.daemon.sql("SELECT quantity, reserved FROM stock_levels"), "1|1");
    works.set_stock("oak", 4000, 3);
    works.reaches("calm", "planned");
}

TEST(ShopFloor, AnImpossibleLineIsBlockedWithItsReasonAndTheOthersAreCut) {
    Works works;
    works.submit("A", "steel", 0, 0,
                 R"({"lines": [{"length": 7000, "quantity": 1}, {"length": 3000, "quantity": 2}]})");
    const json status = works.reaches("A", "blocked");
    EXPECT_EQ(status["reason"], "too_long");
    EXPECT_THAT(status["message"].get<std::string>(), HasSubstr("7,000 mm"));
    EXPECT_EQ(works.job(1)["lengths"], json{3000});
}

TEST(ShopFloor, ARestBecomesARemnantWhichTheNextPlanUsesAndTheYieldAddsUp) {
    Works works{configuration("kerf = 5\nmin_remnant = 1000\n")};
    works.submit("A", "steel", 3500, 1);
    works.job(1);
    EXPECT_EQ(works.daemon.sql("SELECT count(*) FROM stock_levels"), "0");
    works.report(1, 1);
    works.reaches("A", "completed");
    EXPECT_EQ(works.daemon.sql("SELECT stock_id, length_mm, quantity, is_remnant FROM stock_levels"),
              "R1-1|2495.0|1|1");
    works.submit("B", "steel", 2000, 1);
    EXPECT_EQ(works.job(2)["stock"], "R1-1");
    works.report(2, 1);
    works.reaches("B", "completed");
    EXPECT_EQ(works.daemon.sql("SELECT sum(stock_mm), sum(product_mm), sum(remnant_mm), sum(waste_mm), "
                               "sum(changeovers) FROM daily_yield"),
              "8495.0|5500.0|2495.0|500.0|2");
}

TEST(ShopFloor, ScrapIsMadeAgainOnce) {
    Works works;
    works.submit("A", "steel", 2000, 6);
    works.job(1);
    for (const int done : {1, 1, 2, 2}) {
        works.report(1, done, R"([{"length": 2000, "count": 1}])");
    }
    EXPECT_EQ(works.job(2)["counts"], json{1});
    works.report(2, 1);
    EXPECT_EQ(works.reaches("A", "completed")["lines"][0]["cut"], 6);
    EXPECT_EQ(works.daemon.sql("SELECT detail FROM event_log WHERE kind = 'scrap'"), "line 1: 1 x 2,000 mm");
}

TEST(ShopFloor, AbortFreesTheRestHoldsTheSawAndLateProgressIsStillBooked) {
    Works works;
    works.set_stock("oak", 4000, 5);
    works.submit("A", "oak", 2000, 8);
    works.job(1);
    EXPECT_EQ(works.daemon.command({"machine", "saw", "abort", "1"}).status, 0);
    works.peer.await("machines/saw/job", R"({"state": "held", "closed": 1})");
    works.report(1, 1);
    works.reaches("A", "in_progress");
    EXPECT_EQ(works.daemon.sql("SELECT quantity, reserved FROM stock_levels"), "4|0");
    EXPECT_EQ(works.daemon.command({"machine", "saw", "resume"}).status, 0);
    EXPECT_EQ(works.job(2)["repeat"], 3);
}

TEST(ShopFloor, ImpossibleProgressIsRejectedAndLogged) {
    Works works{configuration("[[machines]]\nid = 'other'\n")};
    works.submit("A", "steel", 2000, 6);
    works.job(1);
    const auto code = [&](const std::string& machine, const char* report) {
        return works.peer.request("machines/" + machine + "/progress", report)["errors"][0]["code"];
    };
    EXPECT_EQ(code("saw", R"({"plan_id": 9, "seq": 1, "done": 1})"), "unknown_plan");
    EXPECT_EQ(code("saw", R"({"plan_id": 1, "seq": 2, "done": 1})"), "unknown_pattern");
    EXPECT_EQ(code("saw", R"({"plan_id": 1, "seq": 1, "done": 3})"), "out_of_range");
    EXPECT_EQ(code("other", R"({"plan_id": 1, "seq": 1, "done": 1})"), "wrong_machine");
    EXPECT_EQ(works.daemon.sql("SELECT count(*), (SELECT done FROM pattern_history) FROM event_log "
                               "WHERE kind = 'rejected'"),
              "4|0");
}

TEST(ShopFloor, MachinesShareTheWorkAndRemovingOneStrandsNoOrderWithoutAReason) {
    Works works{configuration("[[machines]]\nid = 'other'\nkerf = 4\n")};
    works.submit("named", "steel", 3000, 2, R"({"machine": "other"})");
    EXPECT_EQ(works.job(1, "other")["repeat"], 2);
    works.submit("waiting", "steel", 3000, 2, R"({"machine": "other"})");
    works.submit("any", "steel", 3000, 2);
    EXPECT_EQ(works.job(2)["repeat"], 1);
    works.restart(configuration());
    EXPECT_EQ(works.reaches("named", "blocked")["reason"], "no_machine");
    EXPECT_EQ(works.reaches("waiting", "blocked")["reason"], "no_machine");
    EXPECT_EQ(works.command("complete", 1, "other")["result"], "accepted");
    works.reaches("named", "completed");
}

TEST(ShopFloor, AListenOnlyControllerGetsEveryPlanInOrderAlsoFromAnotherOrderTopic) {
    Works works{configuration("feedback = false\n", "[broker]\norder_topics = ['erp/+/orders']\n")};
    for (int plan = 1; plan <= 3; ++plan) {
        const std::string id = "E" + std::to_string(plan);
        works.peer.publish(
            "/erp/north/orders",
            R"({"material": "steel", "lines": [{"length": 900, "quantity": 4}], "order_id": ")" + id + "\"}");
        works.reaches(id, "completed");
        works.peer.await("machines/saw/plan", json{{"plan_id", plan}}.dump());
    }
    for (const Received& job : works.peer.received("machines/saw/job")) {
        EXPECT_EQ(job.json()["state"], "idle");
    }
}

TEST(ShopFloor, AFinishedOrdersRetainedStatusIsClearedAndItsHistoryStays) {
    Works works{configuration("feedback = false\n", "[broker]\nstatus_retention_days = 0.00001\n")};
    works.submit("A", "steel", 3000, 2);
    works.reaches("A", "completed");
    EXPECT_TRUE(eventually([&] { return works.peer.received("orders/A/status").back().payload.empty(); }));
    EXPECT_EQ(works.daemon.sql("SELECT state FROM order_history"), "completed");
}

}  // namespace cutplan::test
