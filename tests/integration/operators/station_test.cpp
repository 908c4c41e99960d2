#include <gmock/gmock.h>

#include "tests/integration/operators/browser.hpp"
#include "tests/integration/operators/manual_shop.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;

/// A planner at a tablet, logged in through the form.
class Station : public testing::Test {
protected:
    Station() {
        shop.add_user("paula", "planner");
        browser.resize(1280, 800);
        browser.open(shop.url());
        fill("name", "paula");
        fill("password", std::string{usual_password} + '\n');
        expect_text("#user", "paula");
    }

    void TearDown() override { EXPECT_EQ(browser.complaints(), ""); }

    void expect_text(const std::string& selector, const std::string& text) {
        if (!browser.shows(selector, text)) {
            throw std::runtime_error{"no " + text + " on: " + browser.evaluate("document.body.innerText").dump()};
        }
    }

    void expect_books(const std::string& query, const std::string& expected) {
        if (!shop.books_show(query, expected)) {
            throw std::runtime_error{query + " gives " + daemon.sql(query) + ", not " + expected};
        }
    }

    void expect_bars_booked(int count) { expect_books("SELECT sum(done) FROM pattern_history", std::to_string(count)); }
    void go_to(const std::string& view) { browser.open(shop.url() + '#' + view); }
    void press(const std::string& action, int times = 1) { browser.tap("[data-action=" + action + "]", times); }
    void confirm() { browser.tap("dialog .buttons button:last-child"); }

    void fill(const std::string& name, const std::string& text) {
        browser.tap("[name=" + name + "]");
        browser.evaluate("document.activeElement.select()");
        browser.type(text);
    }

    void deliver_steel() {
        go_to("rack");
        browser.tap("button.primary");
        for (const auto& [name, text] : std::map<std::string, std::string>{
                 {"material", "steel"}, {"length", "6 m"}, {"quantity", "10"}, {"heat", "H-1"}, {"location", "B3"}}) {
            fill(name, text);
        }
        confirm();
        expect_text(".rack", "H-1");
    }

    /// Two of its columns could be the quantity.
    void order_from_list() {
        go_to("upload");
        expect_text(".drop", "Drop a cut list");
        browser.choose_file("[type=file]",
                            daemon.folder().write("PO-7.csv", "Material;Length (mm);Qty;Quantity\nsteel;2600;1;8\n"));
        expect_text(".doubts", "to settle");
        browser.evaluate(
            "const list = document.querySelectorAll('.columns select')[3]; list.value = 'quantity';"
            "list.dispatchEvent(new Event('change'))");
        expect_text(".preview", "8 pieces");
        browser.tap(".below button");
        expect_text(".outcome", "Ready ");
        browser.tap(".below .primary", 2);
        expect_text(".outcome", "Submitted");
    }

    void expect_large_targets_and_nothing_out_of_view() {
        for (const auto& [width, height] : {std::pair{390, 760}, {760, 360}, {800, 1280}, {1024, 640}, {1280, 800}}) {
            browser.resize(width, height);
            EXPECT_TRUE(eventually([this] {
                return browser.evaluate(R"([...document.querySelectorAll('.pad button, .tile')].every((node) => {
                    const box = node.getBoundingClientRect();
                    return Math.min(box.width, box.height) >= 48 && node.contains(document.elementFromPoint(box.right - 8, box.bottom - 8));
                }))") == true;
            })) << width;
        }
    }

    /// As another tablet would, with its own idea of the count.
    void tap_elsewhere(int done) {
        const json progress{{"plan_id", 1}, {"seq", 1}, {"done", done}};
        ASSERT_EQ(
            http_post(shop.port, "/api/send/machines/saw-1/progress", progress.dump(), shop.log_in("paula")).status,
            200);
    }

    ManualShop shop;
    Daemon& daemon = shop.site.daemon;
    Browser browser;
};

TEST_F(Station, AListIsUploadedAndCutToTheEndThroughASlipScrapAndARestartAndTheBooksBalance) {
    deliver_steel();
    order_from_list();
    go_to("station?id=saw-1");
    expect_text(".fetch", "from B3");
    expect_text(".tiles", "PO-7");
    expect_text(".keep", "R1-1");
    expect_large_targets_and_nothing_out_of_view();

    press("cut", 2);
    expect_text(".main-buttons", "Bar 2 is cut");
    expect_bars_booked(1);

    press("cut");
    expect_bars_booked(2);
    press("undo");
    confirm();
    expect_bars_booked(1);

    expect_text(".main-buttons", "Bar 2 is cut");
    browser.tap(".piece", 2);
    browser.reload();
    expect_text(".main-buttons", "with 1 piece of scrap");
    daemon.process().kill();
    press("cut");
    expect_text("#outbox", "Not arrived: Bar 2");
    daemon.start();
    expect_bars_booked(2);

    // The spoilt piece takes a fifth bar.
    for (const int bars : {3, 4, 5}) {
        press("cut");
        expect_bars_booked(bars);
    }
    expect_text(".waiting", "Nothing to cut");
    expect_books("SELECT state, pieces_ordered, pieces_cut FROM order_history", "completed|8|8");
    expect_books("SELECT length_mm, quantity, reserved, heat FROM stock_levels ORDER BY length_mm",
                 "800.0|4|0|H-1\n3400.0|1|0|H-1\n6000.0|5|0|H-1");
    expect_books(
        "SELECT sum(stock_mm), sum(product_mm), sum(remnant_mm), sum(waste_mm), sum(scrap_mm) FROM daily_yield",
        "30000.0|20800.0|6600.0|2600.0|2600.0");
    expect_books(
        "SELECT DISTINCT user FROM event_log WHERE kind IN ('order_accepted', 'scrap') OR kind LIKE 'correct%'",
        "paula");
    go_to("order?id=PO-7");
    expect_text("main", "H-1");
}

TEST_F(Station, ALostNetworkAndASecondTabletNeitherDoubleNorLoseABar) {
    shop.order("PO-1", "brass", 1200, 20);
    go_to("station?id=saw-1");
    expect_text(".main-buttons", "Bar 1 is cut");
    browser.type("H-A\n");
    press("cut");
    expect_bars_booked(1);
    browser.type("H-B\n");
    expect_text(".keep", "R1-1-2");

    browser.set_offline(true);
    press("cut");
    press("cut");
    expect_text("#outbox", "Not arrived: Bar 2 of pattern 1, Bar 3 of pattern 1");
    tap_elsewhere(1);
    browser.open("about:blank");
    browser.set_offline(false);
    EXPECT_EQ(daemon.sql("SELECT done FROM pattern_history"), "1");
    go_to("station?id=saw-1");
    expect_books("SELECT heat, first_repeat, last_repeat, remnant_id FROM heat_history",
                 "H-A|1|1|R1-1\nH-B|2|3|R1-1-2");

    expect_text(".main-buttons", "Bar 4 is cut");
    browser.set_offline(true);
    tap_elsewhere(4);
    press("cut");
    browser.set_offline(false);
    expect_text("#outbox", "Bar 4 of pattern 1 was already booked from another screen");
    browser.tap("#outbox button");

    expect_text(".main-buttons", "Bar 5 is cut");
    press("undo");
    tap_elsewhere(5);
    confirm();
    expect_text("#outbox", "Undoing bar 4 was not applied");
    expect_bars_booked(5);
}

TEST_F(Station, HoldsCorrectsAndSkipsUntilItsUserIsChanged) {
    shop.order("PO-1", "brass", 1400, 12);
    go_to("station?id=saw-1");
    press("hold");
    expect_text(".message", "Held");
    press("resume");
    press("correct");
    fill("done", "2");
    browser.tap("[name=scrap] + button");
    confirm();
    expect_books("SELECT pieces_cut FROM order_history", "3");
    press("skip");
    browser.tap("label.option:nth-child(2)");
    confirm();
    expect_text("#title", "Plan 2");
    expect_books("SELECT count(*) FROM event_log WHERE detail LIKE '%stock_damaged%' AND user = 'paula'", "1");

    shop.add_user("paula", "viewer");
    expect_text("h1", "Log in");
}

TEST_F(Station, ALateOrderShowsWhyAndOnceCancelledItsPlanIsRecalled) {
    shop.order("PO-1", "brass", 1400, 12);
    go_to("order?id=PO-1");
    browser.tap(".below button");
    browser.evaluate(
        "document.querySelector('[name=due]').value = '2020-01-02';"
        "document.querySelector('[name=due-time]').value = '09:00'");
    confirm();
    expect_books("SELECT revision, substr(due, 1, 16), late FROM order_history", "2|2020-01-02T00:00|1");
    expect_text("h1", "Late");
    expect_text("dl", "9:00");
    go_to("floor");
    expect_text(".dates", "Late · The machines are full");
    go_to("schedule");
    expect_text(".late", "PO-1");
    EXPECT_TRUE(eventually([this] {
        return browser.evaluate("document.querySelector('.gantt svg').textContent.includes('brass')") == true;
    }));

    go_to("order?id=PO-1");
    browser.tap(".below button:last-child");
    confirm();
    expect_text("h1", "Cancelled");
    go_to("station?id=saw-1");
    expect_text(".message", "recalled");
    press("cutAndStop");
    expect_text(".waiting", "Nothing to cut");
    expect_bars_booked(1);
    expect_books("SELECT state FROM plan_history", "aborted");
}

/// The three fit one bar only if the middle one is rolled.
TEST_F(Station, MitresAreShownAsTheyLieAndScrapFallsOnThePieceThatWasTapped) {
    shop.site.peer.request("orders/submit", R"({"order_id": "W-1", "material": "brass", "depth": 80, "turn": "roll",
        "lines": [{"id": "a", "length": 1050, "quantity": 3, "start_angle": 45, "end_angle": 45}]})");
    go_to("station?id=saw-1");
    expect_text(".tiles", "rolled");
    EXPECT_EQ(browser.evaluate("document.querySelectorAll('.piece').length"), 3);
    EXPECT_EQ(browser.evaluate(R"([...document.querySelectorAll('.lies')].every((node) =>
        node.innerText.includes('rolled') == node.innerText.includes('-45°/-45°')))"),
              true);
    expect_large_targets_and_nothing_out_of_view();
    EXPECT_THAT(daemon.command({"show", "1", "--format", "labels"}).out,
                testing::AllOf(testing::HasSubstr(">45°/45°<"), testing::HasSubstr(">45°/45°, cut rolled<")));

    browser.tap(".piece:nth-child(2)");
    press("cut");
    expect_books("SELECT scrap FROM piece_history WHERE plan_id = 1 ORDER BY cut_position", "0\n1\n0");
    EXPECT_EQ(shop.history({"find", "P1.1.1.3.1"}).at(0)["start_angle"], 45);
    go_to("order?id=W-1");
    expect_text("tbody", "1,050 mm 45°/45°");
}

}  // namespace
}  // namespace cutplan::test
