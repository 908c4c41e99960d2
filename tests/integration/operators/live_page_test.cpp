#include <gmock/gmock.h>

#include <list>

#include "tests/integration/operators/browser.hpp"
#include "tests/integration/operators/http_client.hpp"
#include "tests/integration/operators/workshop.hpp"

namespace cutplan::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class LivePage : public testing::Test {
protected:
    [[nodiscard]] HttpAnswer get(const std::string& target) const { return http_get(workshop.port, target); }

    Workshop workshop;
    Site& site = workshop.site;
};

void expect_floor(Browser& browser) {
    EXPECT_TRUE(browser.shows(".machine .count", "1 / 3"));
    EXPECT_TRUE(browser.shows(".machine .cuts", "3 × 1,900 mm"));
    EXPECT_TRUE(browser.shows(".machine .cuts", "<script>window.ran=1</script>"));
    EXPECT_TRUE(browser.shows(".machine .queue", "PO-3"));
    EXPECT_TRUE(browser.shows(".machines", "<b>PO-5"));
    EXPECT_TRUE(browser.shows(".blocked", "7,000 mm"));
    EXPECT_EQ(browser.evaluate("document.querySelector('.chart .value').textContent"), "95.0");
    EXPECT_EQ(browser.evaluate("window.ran || document.querySelectorAll('main img, main script').length"), 0);
    for (const int width : {390, 768, 1920}) {
        browser.resize(width, 1000);
        EXPECT_EQ(browser.evaluate("document.documentElement.scrollWidth > innerWidth"), false) << width;
    }
}

void expect_search_and_history(Browser& browser) {
    browser.evaluate("document.querySelector('nav a[href=\"#orders\"]').click()");
    EXPECT_TRUE(browser.shows("tbody tr", "PO-5"));
    browser.evaluate(
        "const box = document.querySelector('input'); box.value = 'Müller 1';"
        "box.dispatchEvent(new Event('input'))");
    EXPECT_TRUE(browser.shows("tbody tr", "PO-1"));
    browser.evaluate("document.querySelector('tbody a').click()");
    EXPECT_TRUE(browser.shows("h1", "Completed"));
    EXPECT_TRUE(browser.shows("main", "Plan 1"));

    browser.evaluate("location.hash = 'yield'");
    EXPECT_TRUE(browser.shows("tbody tr", "95.0%"));
    browser.evaluate("location.hash = 'plans?machine=saw-1'");
    EXPECT_TRUE(browser.shows("tbody tr", "Running"));
    EXPECT_EQ(browser.evaluate("performance.getEntriesByType('resource').every(r => r.name.startsWith(origin))"), true);
    browser.evaluate("document.querySelector('tbody a').click()");
    EXPECT_TRUE(browser.shows("h1", "Plan 2"));
}

void expect_inches_as_fractions(Browser& browser) {
    browser.evaluate(R"(import("./assets/format.js?apart").then(({ setUnit, length }) => {
        window.lengths = ["in", "ft"].map((unit) => setUnit(unit) && [1203.325, 304.8, 100].map(length)).join();
    }))");
    EXPECT_TRUE(eventually([&] { return browser.evaluate("window.lengths").is_string(); }));
    EXPECT_EQ(browser.evaluate("window.lengths"), R"(47 3/8 in,12 in,3.937 in,3' 11 3/8",1' 0",0' 3.937")");
}

// One test, as starting Chromium takes longer than all its steps.
TEST_F(LivePage, InABrowserShowsTheShopFollowsItAndSaysWhoIsAway) {
    Browser browser;
    browser.open(workshop.url());
    ASSERT_TRUE(browser.shows("#link", "Live")) << browser.complaints();
    expect_floor(browser);
    expect_inches_as_fractions(browser);
    expect_search_and_history(browser);

    browser.open(workshop.url() + "#machine?id=saw-1");
    EXPECT_TRUE(browser.shows(".count", "1 / 3"));
    workshop.report(2, 2);
    EXPECT_TRUE(browser.shows(".count", "2 / 3"));

    site.broker.stop();
    EXPECT_TRUE(browser.shows("#alert", "The broker is away"));
    site.daemon.process().kill();
    EXPECT_TRUE(browser.shows("#alert", "The daemon does not answer"));
    site.broker.start();
    site.daemon.start();
    EXPECT_TRUE(browser.shows("#link", "Live"));
    EXPECT_EQ(browser.evaluate("document.getElementById('alert').hidden"), true);
    EXPECT_EQ(browser.complaints(), "");
}

TEST_F(LivePage, HealthAndMetricsFollowTheBrokerAndPassPromtool) {
    EXPECT_EQ(get("/healthz").body, "ok\n");
    const std::string metrics = get("/metrics").body;
    const Finished check = run({"promtool", "check", "metrics"}, {.input = metrics});
    EXPECT_EQ(check.status, 0) << check.err;
    EXPECT_THAT(metrics, AllOf(HasSubstr("cutplan_orders_open{state=\"blocked\"} 1\n"),
                               HasSubstr("cutplan_messages_received_total{result=\"accepted\"} 8\n"),
                               HasSubstr("cutplan_machine_stock_to_cut{machine=\"saw-1\"} 2\n")));

    site.broker.stop();
    EXPECT_TRUE(eventually([&] { return get("/healthz").status == 503; }));
    EXPECT_THAT(get("/metrics").body, HasSubstr("cutplan_broker_connected 0\n"));
    EXPECT_THAT(get("/api/floor").body, HasSubstr("saw-1"));
}

TEST_F(LivePage, RoutesGiveWhatTheCommandsGiveAndRefuseTheRest) {
    EXPECT_THAT(get("/").head, HasSubstr("Content-Security-Policy: default-src 'none'; script-src 'self';"));
    EXPECT_EQ(get("/api/history/orders?order=%3Cb%3EPO-5").body,
              site.daemon.command({"history", "orders", "--order", "<b>PO-5", "--format", "json"}).out);
    EXPECT_EQ(get("/plans/2?format=csv").body, site.daemon.command({"show", "2", "--format", "csv"}).out);

    for (const char* target : {"/plans/99", "/plans/", "/plans/1x", "/api/history/users", "/assets/absent.js"}) {
        EXPECT_EQ(get(target).status, 404) << target;
    }
    for (const char* query : {"limit=0", "limit=1001", "colour=red", "since=soon", "format=pdf", "order="}) {
        EXPECT_EQ(get(std::string{"/api/history/orders?"} + query).status, 400) << query;
    }
}

TEST_F(LivePage, OrdersAreTakenWhileManyClientsStall) {
    std::list<HttpClient> stalled;
    for (int client = 0; client < 200; ++client) {
        stalled.emplace_back(workshop.port).send(client % 2 == 0 ? "GET /api/fl" : "GET /plans/2 HTTP/1.1\r\n\r\n");
    }
    site.peer.publish("orders/cancel", R"({"order_id": "PO-4"})");
    EXPECT_EQ(site.peer.await("orders/PO-4/status", R"({"state": "cancelled"})")["order_id"], "PO-4");
    EXPECT_EQ(get("/healthz").status, 200);
    EXPECT_EQ(site.daemon.process().terminate(), 0);
}

}  // namespace
}  // namespace cutplan::test
