#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/daemon.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr std::string_view small_order =
    R"({"order_id":"A","material":"steel","lines":[{"length":1000,"quantity":5}]})";

/// What a command would send for a file, without the `request_id`s.
json dry_run(Arguments arguments, std::string_view content, std::string_view name = "list.csv") {
    const TempFolder folder;
    arguments.insert(arguments.end(),
                     {folder.write(name, content), "--dry-run", "--config", folder.write("c.toml", "")});
    const Finished finished = run_cutplan(arguments);
    if (finished.status != 0) {
        return {{"status", finished.status}, {"error", finished.err}};
    }
    json requests = json::array();
    std::istringstream lines{finished.out};
    for (std::string line; std::getline(lines, line);) {
        requests.emplace_back(json::parse(line)).erase("request_id");
    }
    return requests;
}

TEST(Submit, PrintsTheReceiptAndTellsARepeatFromAConflict) {
    Site site;
    const std::string file = site.daemon.folder().write("a.json", small_order);
    for (const char* result : {"accepted", "duplicate"}) {
        const Finished finished = site.daemon.command({"submit", file});
        EXPECT_EQ(finished.status, 0) << finished.err;
        EXPECT_EQ(json::parse(finished.out)["result"], result);
    }
    const Finished conflict = site.daemon.command({"submit", file, "--priority", "3"});
    EXPECT_EQ(conflict.status, 2);
    EXPECT_EQ(json::parse(conflict.out)["errors"][0]["code"], "conflict");
    EXPECT_EQ(site.daemon.command({"submit", file, "--priority", "3", "--revision", "2"}).status, 0);
}

TEST(Submit, RepeatsUntilADaemonThatStartsLaterAnswers) {
    Broker broker;
    Peer peer{broker.port().number()};
    Daemon daemon{broker.url()};
    Process submit{cutplan_command({"submit", "-", "--config", daemon.config()}), {.input = std::string{small_order}}};
    peer.next("orders/submit");
    daemon.start();
    EXPECT_EQ(submit.wait(), 0);
    EXPECT_EQ(daemon.sql("SELECT order_id FROM order_history"), "A");
}

TEST(Submit, RepeatsUnaskedAndIsNotFooledByAnotherSendersReceipt) {
    Broker broker;
    Peer peer{broker.port().number()};
    const Daemon absent{broker.url()};
    Process submit{cutplan_command({"submit", "-", "--config", absent.config()}), {.input = std::string{small_order}}};
    const Received first = peer.next("orders/submit");
    json receipt = {{"request", "orders/submit"}, {"order_id", "A"}, {"request_id", "other"}, {"result", "accepted"}};
    peer.publish("receipts", receipt.dump());
    EXPECT_EQ(peer.next("orders/submit").payload, first.payload);
    receipt.update({{"request_id", first.json()["request_id"]}, {"result", "rejected"}});
    peer.publish("receipts", receipt.dump());
    EXPECT_EQ(submit.wait(), 2);
}

TEST(Submit, OneBadOrderSendsNoneAndNamesItsPlace) {
    const std::string orders =
        "[" + std::string{small_order} + R"(,{"order_id":"B","material":"m","lines":[{"length":1}]}])";
    const json result = dry_run({"submit"}, orders, "two.json");
    EXPECT_EQ(result["status"], 2);
    EXPECT_THAT(result["error"].get<std::string>(), HasSubstr("two.json[1]: lines[0].quantity: is missing"));
}

TEST(Submit, ACutListTakesItsNameAndKeysFromFileAndFlags) {
    EXPECT_EQ(dry_run({"submit", "--material", "oak", "--due", "2027-01-15", "--priority", "-1"},
                      "Part;Length (in);Qty;Material\r\nRail;47 3/8;2;\r\nPost;12,5;3;ash\r\n", "PO-7.csv"),
              R"([{"order_id":"PO-7","revision":1,"unit":"in","due":"2027-01-15","priority":-1,"lines":[
                  {"id":"1","length":47.375,"quantity":2,"material":"oak","label":"Rail"},
                  {"id":"2","length":12.5,"quantity":3,"material":"ash","label":"Post"}]}])"_json);
}

TEST(Submit, AnOrderColumnMakesOneOrderOfEachValue) {
    const std::string list = "Order,Length,Qty\nX,100,1\nY,200,2\nX,350,7\n";
    const json orders = dry_run({"submit", "--material", "m"}, list);
    ASSERT_EQ(orders.size(), 2U);
    EXPECT_EQ(orders[0]["lines"][1], R"({"id":"2","length":350,"quantity":7})"_json);
    EXPECT_EQ(orders[1]["order_id"], "Y");
    EXPECT_EQ(dry_run({"submit", "--material", "m", "--order-id", "Z"}, list)["status"], 2);
    EXPECT_THAT(dry_run({"submit"}, list)["error"].get<std::string>(), HasSubstr("row 2: names no material"));
}

TEST(Submit, AListWithoutAUnitIsNotGuessedAtInAnInchShop) {
    const TempFolder folder;
    const Finished finished = run_cutplan({"submit", folder.write("a.csv", "Length,Qty\n96,4\n"), "--material", "m",
                                           "--dry-run", "--config", folder.write("c.toml", "unit = \"in\"\n")});
    EXPECT_EQ(finished.status, 2);
    EXPECT_THAT(finished.err, HasSubstr("--unit"));
}

TEST(Stock, RowsWithoutIdsGoByTheirLength) {
    EXPECT_EQ(dry_run({"stock"}, "Material,Length (m),Qty\na,6,10\nb,6,0\na,6,5\n"),
              R"([{"material":"a","unit":"m","stock":[{"id":"6000mm","length":6,"quantity":15}]},
                  {"material":"b","unit":"m","stock":[{"id":"6000mm","length":6,"quantity":0}]}])"_json);
    EXPECT_EQ(dry_run({"stock", "--material", "a"}, "Length\n6000\n")["status"], 2);
}

TEST(Stock, EachRunIsANewCountUnlessItsIdIsGiven) {
    Site site;
    const auto count = [&site](const std::string& quantity, Arguments flags = {}) {
        flags.insert(flags.begin(), {"stock", site.daemon.folder().write("s.csv", "Length,Qty\n6000," + quantity),
                                     "--material", "alu"});
        EXPECT_EQ(site.daemon.command(flags).status, 0);
        return site.daemon.sql("SELECT quantity FROM stock_levels WHERE material = 'alu'");
    };
    EXPECT_EQ(count("5"), "5");
    EXPECT_EQ(count("6"), "6");
    EXPECT_EQ(count("7", {"--request-id", "r"}), "7");
    EXPECT_EQ(count("8", {"--request-id", "r"}), "7");
}

TEST(MachineAndCancel, EachActionReachesTheShop) {
    Site site;
    const auto act = [&site](const Arguments& arguments) { return site.daemon.command(arguments).status; };
    const auto next_plan = [&site] {
        return site.peer.await("machines/saw-1/job", R"({"state":"cut"})")["plan_id"].dump();
    };
    site.peer.request("orders/submit", std::string{small_order});
    EXPECT_EQ(act({"machine", "saw-1", "abort", next_plan()}), 0);
    site.peer.await("machines/saw-1/job", R"({"state":"held"})");
    EXPECT_EQ(act({"machine", "saw-1", "resume"}), 0);
    EXPECT_EQ(act({"machine", "saw-1", "complete", next_plan()}), 0);
    site.peer.await("orders/A/status", R"({"state":"completed"})");
    EXPECT_EQ(act({"machine", "saw-1", "hold"}), 0);
    site.peer.await("machines/saw-1/job", R"({"state":"held"})");
    EXPECT_EQ(act({"machine", "saw-1", "abort"}), 2);
    EXPECT_EQ(act({"machine", "no/such", "hold"}), 2);
    EXPECT_EQ(act({"cancel", "B/1"}), 0);
    site.peer.await("orders/B%2F1/status", R"({"state":"cancelled"})");
}

TEST(Adjust, AddsAListsQuantitiesOrOneChange) {
    EXPECT_EQ(dry_run({"adjust", "--material", "oak"}, "id,length,quantity\nrack,6000,5\n"),
              R"([{"material":"oak","unit":"mm","stock":[{"id":"rack","length":6000,"change":5}]}])"_json);
    const Daemon absent{"tcp://127.0.0.1:1", "unit = 'in'\n"};
    const Finished one = absent.command(
        {"adjust", "--material", "oak", "--id", "rack", "--change", "+2", "--length", "240", "--dry-run"});
    EXPECT_THAT(one.out, HasSubstr(R"("unit":"in","stock":[{"change":2,"id":"rack","length":"240"}])"));
    EXPECT_THAT(absent.command({"adjust", "--id", "rack"}).err, HasSubstr("--material, --id and --change"));
    EXPECT_EQ(absent.command({"adjust", "--material", "oak", "--id", "rack", "--change", "1.5"}).status, 2);
}

TEST(Machine, SendsCountsInTheShopsUnitAndRefusesFlagsThatTheActionWouldIgnore) {
    const Daemon absent{"tcp://127.0.0.1:1", "unit = 'in'\n"};
    const auto sent = [&absent](Arguments arguments) {
        arguments.insert(arguments.begin(), {"machine", "--dry-run", "--request-id", "r", "saw-1"});
        const Finished finished = absent.command(arguments);
        return finished.status == 0 ? json::parse(finished.out) : json(finished.err);
    };
    EXPECT_EQ(sent({"correct", "7", "--seq", "2", "--done", "0", "--scrap", "47 3/8x2", "--scrap", "2ft@3"}),
              R"({"request_id":"r","command":"correct","plan_id":7,"seq":2,"done":0,
                  "scrap":[{"length":47.375,"count":2},{"length":24,"count":1,"cut":3}]})"_json);
    EXPECT_EQ(sent({"stopped", "7", "--done", "4,0,2"})["done"], (json{4, 0, 2}));
    EXPECT_THAT(sent({"correct", "7", "--seq", "2"}).dump(), HasSubstr("--done: is needed for correct"));
    EXPECT_THAT(sent({"skip", "7", "--seq", "2", "--done", "1"}).dump(), HasSubstr("--reason: is needed for skip"));
    EXPECT_THAT(sent({"abort", "7", "--done", "1"}).dump(), HasSubstr("--done: is not for abort"));
}

TEST(Timeout, SaysWhatIsMissingAndWhetherTheRequestLeft) {
    Broker broker;
    const Daemon absent{broker.url()};
    const Finished unanswered = absent.command({"machine", "saw-1", "hold", "--timeout", "1.5"});
    EXPECT_EQ(unanswered.status, 1);
    EXPECT_THAT(unanswered.err, HasSubstr("no receipt in time"));
    broker.stop();
    const Finished unsent = absent.command({"cancel", "A", "--timeout", "0.1"});
    EXPECT_EQ(unsent.status, 1);
    EXPECT_THAT(unsent.err, testing::AllOf(HasSubstr("no connection to the broker"), HasSubstr("was not sent")));
}

TEST(Login, AnOperatorLogsInAsItselfAndHearsOfWhatItsRoleDenies) {
    const TempFolder folder;
    const std::string passwords = folder.write("passwords", "erp:secret\n");
    ASSERT_EQ(run({"mosquitto_passwd", "-U", passwords}).status, 0);
    const Broker broker{"password_file " + passwords +
                        "\nacl_file " CUTPLAN_SOURCE_DIR "/systemd/mosquitto/cutplan.acl\n"};
    const Daemon absent{broker.url(), "[broker]\nusername = \"cutplan\"\npassword_file = \"unreadable\"\n"};
    const Finished denied = absent.command(
        {"machine", "saw-1", "hold", "--username", "erp", "--password-file", folder.write("erp", "secret\n")});
    EXPECT_EQ(denied.status, 1);
    EXPECT_THAT(denied.err, HasSubstr("the broker refused the message on cutplan/v1/machines/saw-1/command"));
}

}  // namespace
}  // namespace cutplan::test
