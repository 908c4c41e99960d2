#include <gmock/gmock.h>

#include <sstream>

#include "adapters/labels/labels.hpp"
#include "tests/integration/operators/browser.hpp"
#include "tests/integration/operators/manual_shop.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* printer_commands = "^XZ~JR^FS_5E\\& <b>Tür";

std::vector<std::string> scanned(Arguments pictures) {
    pictures.insert(pictures.begin(), {"zbarimg", "--quiet", "--raw", "--nodbus"});
    std::istringstream lines{run(pictures).out};
    std::vector<std::string> codes;
    for (std::string line; std::getline(lines, line);) {
        codes.push_back(line);
    }
    return codes;
}

/// Draws each ^GFA graphic as a printer would, and reads it with zbar.
std::vector<std::string> codes_in_zpl(const std::string& zpl) {
    const TempFolder folder;
    Arguments pictures;
    for (std::size_t at = zpl.find("^GFA,"); at != std::string::npos; at = zpl.find("^GFA,", at + 1)) {
        std::istringstream field{zpl.substr(at + 5, zpl.find('^', at + 1) - at - 5)};
        std::size_t bytes = 0;
        std::size_t row_bytes = 0;
        char comma = 0;
        field >> bytes >> comma >> bytes >> comma >> row_bytes >> comma;
        std::string bitmap;
        for (char high = 0; field >> high;) {
            bitmap += high == ':' ? bitmap.substr(bitmap.size() - row_bytes)
                                  : std::string{static_cast<char>(
                                        std::stoi(std::string{high, static_cast<char>(field.get())}, nullptr, 16))};
        }
        EXPECT_EQ(bitmap.size(), bytes);
        pictures.push_back(folder.write(
            std::to_string(at) + ".pbm",
            "P4\n" + std::to_string(8 * row_bytes) + ' ' + std::to_string(bytes / row_bytes) + '\n' + bitmap));
    }
    return scanned(pictures);
}

/// Two bars of heat H-7, each of which gives two pieces and a remnant of 2,000 mm. The first is cut.
class Labels : public testing::Test {
protected:
    Labels() {
        shop.request("stock/adjust", json::parse(R"({"material": "steel",
            "stock": [{"id": "bar", "change": 2, "length": 7000, "heat": "H-7", "location": "B3"}]})"));
        shop.order("PO 1/ü", "steel", 2500, 4, printer_commands);
        cut(1, 1);
    }

    void cut(int plan_id, int done) {
        shop.site.peer.publish("machines/saw-1/progress",
                               json{{"plan_id", plan_id}, {"seq", 1}, {"done", done}}.dump());
        ASSERT_TRUE(shop.books_show("SELECT done FROM pattern_history WHERE plan_id = " + std::to_string(plan_id),
                                    std::to_string(done)));
    }

    [[nodiscard]] std::string show(Arguments arguments) const {
        arguments.insert(arguments.begin(), {"show", "1"});
        return shop.site.daemon.command(arguments).out;
    }

    ManualShop shop;
};

TEST_F(Labels, EachCodeInZplIsReadByZbarAndFindsItsPieceOrRemnant) {
    const std::string zpl = show({"--format", "zpl"});
    EXPECT_THAT(codes_in_zpl(zpl), ElementsAre("P1.1.1.1.1", "P1.1.1.1.2", "R1-1", "P1.1.2.1.3", "P1.1.2.1.4", "R1-1"));
    EXPECT_THAT(zpl, AllOf(HasSubstr("^FDPO 1/_C3_BC^FS"), HasSubstr("^FD2,500 mm^FS"), HasSubstr("^FDsteel^FS"),
                           HasSubstr("^FDHeat H-7^FS"), HasSubstr("^FDLine 10: ")));
    const std::string second = show({"--format", "zpl", "--seq", "1", "--repeat", "2", "--label-size", "60x30@300"});
    EXPECT_THAT(codes_in_zpl(second), ElementsAre("P1.1.2.1.3", "P1.1.2.1.4", "R1-1"));
    EXPECT_THAT(second, AllOf(HasSubstr("^PW709^LL354"), HasSubstr("Heat H-7")));

    const json piece = shop.history({"find", "P1.1.1.1.2"}).at(0);
    EXPECT_EQ(json::array({piece["order_id"], piece["line_id"], piece["length_mm"], piece["heat"]}),
              json::array({"PO 1/ü", "10", 2500, "H-7"}));
    const json remnant = shop.history({"find", "R1-1"}).at(0);
    EXPECT_EQ(
        json::array({remnant["kind"], remnant["length_mm"], remnant["heat"], remnant["origin"], remnant["quantity"]}),
        json::array({"remnant", 2000, "H-7", "bar", 1}));
    for (const char* unknown : {"P1.1.3.1.1", "P1.1.1.2.1", "P1.1.1.1.5", "P9.1.1.1.1", "P1.1.1.1.x", "R9-9"}) {
        EXPECT_EQ(shop.history({"find", unknown}), json::array()) << unknown;
    }
    EXPECT_THAT(show({}), HasSubstr("R1-1"));
    EXPECT_THAT(show({"--format", "html"}), HasSubstr("R1-1"));
}

TEST_F(Labels, AUsersTextIsNeitherACommandToThePrinterNorMarkup) {
    const std::string zpl = show({"--format", "zpl", "--seq", "1", "--repeat", "1"});
    EXPECT_THAT(zpl, AllOf(HasSubstr("_5EXZ_7EJR_5EFS_5F5E_5C_26 _3Cb_3ET_C3_BCr^FS"), Not(HasSubstr("~")),
                           Not(HasSubstr("\\"))));
    EXPECT_THAT(show({"--format", "labels"}), AllOf(HasSubstr("&lt;b&gt;Tür"), Not(HasSubstr("<b>"))));
}

TEST_F(Labels, ThePageAsABrowserDrawsItIsReadByZbarAndTheSearchFindsAScan) {
    Browser browser;
    browser.resize(900, 500);
    browser.open(shop.url() + "plans/1?format=labels&seq=1&repeat=1");
    ASSERT_TRUE(eventually(
        [&] { return browser.evaluate("document.readyState == 'complete' && document.title") == "Labels"; }));
    const std::string picture = shop.site.daemon.folder() / "labels.png";
    browser.save_picture(picture);
    EXPECT_THAT(scanned({picture}), testing::UnorderedElementsAre("P1.1.1.1.1", "P1.1.1.1.2", "R1-1"));

    browser.open(shop.url() + "#orders");
    browser.tap("input[type=search]");
    browser.type("P1.1.1.1.2\n");
    EXPECT_TRUE(browser.shows(".found", "PO 1/ü"));
    browser.type("R1-1\n");
    EXPECT_TRUE(browser.shows(".found", "Remnant R1-1 · 2,000 mm"));
    browser.tap(".found a[href*='H-7']");
    EXPECT_TRUE(browser.shows(".chips", "PO 1/ü"));
    EXPECT_EQ(browser.complaints(), "");
}

TEST_F(Labels, ThoseOfSolveAreReadByZbarAndFindTheLineOnceItIsOrdered) {
    const std::string problem = R"({"stock": [{"length": 7000}], "machine": {"min_remnant": 500},
                                    "lines": [{"id": "10", "length": 2500, "quantity": 2}]})";
    const std::vector<std::string> codes =
        codes_in_zpl(run_cutplan({"solve", "-", "--format", "zpl"}, {.input = problem}).out);
    ASSERT_THAT(codes, ElementsAre("L//10/2500", "L//10/2500", "S//2000"));
    EXPECT_EQ(shop.history({"find", codes.front()}).at(0)["order_id"], "PO 1/ü");
    EXPECT_EQ(shop.history({"find", "L/PO%201%2F%C3%BC/10/2500"}).at(0)["order_id"], "PO 1/ü");
    EXPECT_EQ(shop.history({"find", codes.back()}).at(0)["stock_id"], "R1-1");
    EXPECT_THAT(run_cutplan({"solve", "-", "--format", "labels"}, {.input = problem}).out, HasSubstr("2,500 mm"));

    EXPECT_EQ(run_cutplan({"solve", "-", "--format", "zpl", "--front"}, {.input = problem}).status, 2);

    const Finished many = run_cutplan({"solve", "-", "--format", "zpl"}, {.input = R"({"stock": [{"length": 7000}],
        "lines": [{"length": 7, "quantity": 1000000000}]})"});
    EXPECT_EQ(many.status, 2);
    EXPECT_THAT(many.err, HasSubstr("20,000 labels"));
}

TEST_F(Labels, ASelectionThatThePlanLacksIsRefusedByName) {
    for (const Arguments& flags :
         {Arguments{"--seq", "2"}, Arguments{"--repeat", "3", "--seq", "1"}, Arguments{"--label-size", "5x5"}}) {
        Arguments arguments{"show", "1", "--format", "zpl"};
        arguments.insert(arguments.end(), flags.begin(), flags.end());
        const Finished refused = shop.site.daemon.command(arguments);
        EXPECT_EQ(refused.status, 2);
        EXPECT_THAT(refused.err, HasSubstr(flags.front() + ": "));
    }
}

TEST_F(Labels, AHeatIsTracedBothWaysThroughRemnantsOfRemnants) {
    cut(1, 2);
    shop.order("PO-2", "steel", 1200, 2);
    cut(2, 2);
    shop.order("PO-3", "steel", 700, 1);
    cut(3, 1);
    shop.order("PO-4", "brass", 700, 1);
    cut(4, 1);

    const json row = shop.history({"trace", "--order", "PO-3"}).at(0);
    EXPECT_EQ(json::array({row["heat"], row["stock_id"], row["origin"], row["source"]}),
              json::array({"H-7", "R2-1", "R1-1", "bar"}));
    for (const char* look_up : {"trace", "orders", "pieces"}) {
        std::vector<std::string> orders;
        for (const json& found : shop.history({look_up, "--heat", "H-7"})) {
            orders.push_back(found["order_id"]);
        }
        EXPECT_THAT(orders, ElementsAre("PO-3", "PO-2", "PO 1/ü")) << look_up;
    }
    EXPECT_EQ(shop.history({"trace", "--order", "PO-4"}).at(0)["heat"], nullptr);
    EXPECT_EQ(shop.history({"find", "R1-1"}).at(0)["quantity"], 0) << "it is used up, and still known";
    EXPECT_EQ(shop.history({"stock", "--heat", "H-7", "--kind", "remnant"}).at(0)["stock_id"], "R2-1");
    EXPECT_EQ(shop.site.daemon.command({"history", "trace"}).status, 2);
}

TEST(LabelOwners, ScrapMovesLaterPiecesForwardAsTheBooksDo) {
    const Cut cut{Length::from_mm(100), 2, {{.line = "a", .quantity = 3}, {.line = "b", .quantity = 3}}};
    const auto owners = [&cut](Count repeat, Count scrap) {
        std::string text;
        for (const labels::Owner& owner : labels::owners_on(cut, repeat, scrap)) {
            text += owner.share->line + std::to_string(owner.piece);
        }
        return text;
    };
    EXPECT_EQ(owners(2, 0), "a3b4");
    EXPECT_EQ(owners(2, 1), "a2a3");
    EXPECT_EQ(owners(3, 1), "b4b5");
}

}  // namespace
}  // namespace cutplan::test
