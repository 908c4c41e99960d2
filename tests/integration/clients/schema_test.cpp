#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <regex>
#include <set>
#include <valijson/adapters/nlohmann_json_adapter.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validator.hpp>

#include "tests/support/daemon.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;

const std::filesystem::path checkout = CUTPLAN_SOURCE_DIR;

/// valijson follows no relative reference, so each is replaced by what it points to.
json with_references_resolved(json schema) {
    if (schema.is_object() && schema.contains("$ref")) {
        const std::string target = schema["$ref"];
        const std::size_t hash = std::min(target.find('#'), target.size());
        const json document = json::parse(read_file(checkout / "schema" / target.substr(0, hash)));
        return with_references_resolved(
            document.at(json::json_pointer{target.substr(std::min(hash + 1, target.size()))}));
    }
    if (schema.is_structured()) {
        for (json& part : schema) {
            part = with_references_resolved(part);
        }
    }
    return schema;
}

/// What is wrong with the document; empty if nothing is.
std::string violations(const std::string& schema_file, const json& document) {
    static std::map<std::string, valijson::Schema> schemas;
    if (!schemas.contains(schema_file)) {
        const json source = with_references_resolved({{"$ref", schema_file}});
        valijson::SchemaParser{}.populateSchema(valijson::adapters::NlohmannJsonAdapter{source}, schemas[schema_file]);
    }
    valijson::ValidationResults results;
    const bool valid = valijson::Validator{}.validate(schemas[schema_file],
                                                      valijson::adapters::NlohmannJsonAdapter{document}, &results);
    std::string text;
    for (valijson::ValidationResults::Error error; !valid && results.popError(error);) {
        text += json(error.context).dump() + " " + error.description + "\n";
    }
    return valid ? "" : text + "in " + document.dump();
}

void collect_keys(const json& document, std::set<std::string>& keys) {
    for (const auto& item : document.items()) {
        if (document.is_object()) {
            keys.insert(item.key());
        }
        if (item.value().is_structured()) {
            collect_keys(item.value(), keys);
        }
    }
}

/// The schemas allow further keys, so a key that they forget breaks none of them.
std::set<std::string> keys_left_out(const std::string& schema_file, const std::vector<Received>& messages) {
    std::set<std::string> described;
    collect_keys(with_references_resolved({{"$ref", schema_file}}), described);
    std::set<std::string> sent;
    for (const Received& message : messages) {
        collect_keys(message.json(), sent);
    }
    std::erase_if(sent, [&](const std::string& key) { return described.contains(key); });
    return sent;
}

/// Topic filters and their schema files, as asyncapi.yaml has them.
std::map<std::string, std::string> channels() {
    const std::regex topic{"  cutplan/v1/(.*):"};
    const std::regex payload{R"(.*payload: \{\$ref: ([a-z.-]+)\}.*)"};
    std::map<std::string, std::string> found;
    std::istringstream lines{read_file(checkout / "schema/asyncapi.yaml")};
    std::string filter;
    std::smatch match;
    for (std::string line; std::getline(lines, line);) {
        if (std::regex_match(line, match, topic)) {
            filter = std::regex_replace(match.str(1), std::regex{R"(\{\w+\})"}, "+");
        } else if (std::regex_match(line, match, payload)) {
            found[filter] = match.str(1);
        }
    }
    return found;
}

std::string example(const std::string& name) {
    return checkout / "examples" / name;
}

void expect_done(const Site& site, const Arguments& command) {
    const Finished finished = site.daemon.command(command);
    EXPECT_EQ(finished.status, 0) << finished.err;
}

/// A late order on a manual saw, with mitres, a slip, a heat, a skip and a recall.
void play_an_awkward_hour(Site& site) {
    expect_done(site, {"adjust", "--material", "oak", "--id", "rack", "--change", "30", "--length", "6000", "--heat",
                       "H7", "--location", "Bay 2", "--cost", "31.5"});
    const std::string list =
        site.daemon.folder().write("beams.csv", "length,quantity,start angle,end angle\n3500,10,45,-30\n3600,10,0,0\n");
    expect_done(site, {"submit", list, "--material", "oak", "--due", "2020-01-02", "--not-before", "2020-01-01",
                       "--late-cost", "2.5", "--shortfall", "5%"});
    const std::string plan = site.peer.await("machines/hand-saw/job", R"({"state":"cut"})")["plan_id"].dump();
    site.peer.publish("machines/hand-saw/progress", R"({"seq":1,"done":5,"heat":"H8","corrections":0,"plan_id":)" +
                                                        plan + R"(,"scrap":[{"length":30,"count":1}]})");
    expect_done(site, {"machine", "hand-saw", "correct", plan, "--seq", "1", "--done", "2", "--scrap", "3500@1"});
    expect_done(site, {"machine", "hand-saw", "skip", plan, "--seq", "1", "--done", "2", "--reason", "bent"});
    expect_done(site, {"cancel", "beams"});
    site.peer.await("machines/hand-saw/job", R"({"state":"recall"})");
    expect_done(site, {"machine", "hand-saw", "stopped", plan, "--done", "2,1", "--corrections", "1", "--heat", "H7"});
}

/// With that, it takes a shop through every state that its messages can show.
void play_a_working_day(Site& site) {
    const auto run_command = [&site](const Arguments& arguments) { expect_done(site, arguments); };
    run_command(
        {"submit", example("orders/PO-1001.json"), example("orders/PO-1002.json"), example("orders/PO-1003.json")});
    run_command({"submit", example("cut-lists/fensterrahmen.csv"), "--due", "2027-01-20", "--priority", "2"});
    site.peer.await("orders/PO-1003/status", R"({"state":"blocked"})");
    run_command(
        {"machine", "saw-1", "abort", site.peer.await("machines/saw-1/job", R"({"state":"cut"})")["plan_id"].dump()});
    run_command({"stock", example("stock/aluminium.json"), example("stock/steel.csv")});
    run_command({"adjust", example("stock/delivery.json")});
    run_command({"quote", example("cut-lists/railing.csv"), "--material", "S235-40x40"});
    run_command({"cancel", "never-sent"});
    run_command({"machine", "saw-1", "resume"});
    Process saw{cutplan_command({"simulate", "--machine", "saw-1", "--config", site.daemon.config(), "--scrap", "100",
                                 "--scrap-limit", "1", "--state", site.daemon.folder() / "saw.jsonl"})};
    for (const std::string id : {"PO-1001", "PO-1002", "PO-1003", "fensterrahmen"}) {
        site.peer.await("orders/" + id + "/status", R"({"state":"completed"})");
    }
    site.peer.publish("machines/saw-1/progress", R"({"plan_id":2147483647,"seq":1,"done":1})");
    site.peer.await("receipts", R"({"result":"rejected"})");
    site.daemon.process().terminate();
    site.peer.await("status", R"({"state":"offline"})");
}

TEST(Schemas, EveryMessageOfARealDayFitsTheSchemaOfItsChannel) {
    std::string settings = read_file(example("cutplan.toml"));
    settings = "[planning]\nbatch_window = 0.01\n" + settings.substr(settings.find("[[machines]]"));
    Site site{settings +
              "[[machines]]\nid = 'hand-saw'\nmaterials = ['oak']\nmin_remnant = 500\nmax_angle = 45\nrecall = true\n"};
    expect_done(site, {"machine", "saw-1", "hold"});
    play_an_awkward_hour(site);
    expect_done(site, {"machine", "saw-1", "resume"});
    play_a_working_day(site);
    std::size_t checked = 0;
    for (const auto& [filter, schema_file] : channels()) {
        const std::vector<Received> messages = site.peer.received(filter);
        EXPECT_FALSE(messages.empty()) << filter;
        for (const Received& message : messages) {
            EXPECT_EQ(violations(schema_file, message.json()), "") << message.topic;
        }
        EXPECT_EQ(keys_left_out(schema_file, messages), std::set<std::string>{}) << schema_file;
        checked += messages.size();
    }
    EXPECT_EQ(checked, site.peer.received().size()) << "a topic is missing from asyncapi.yaml";
}

TEST(Schemas, TheExampleProblemAndItsPlanFit) {
    EXPECT_EQ(violations("problem.json", json::parse(read_file(example("problem.json")))), "");
    const Finished solved = run_cutplan({"solve", example("problem.json"), "--format", "json", "--time-limit", "0.2"});
    EXPECT_EQ(violations("plan.json", json::parse(solved.out)), "");
}

TEST(Schemas, TheExampleBookAndItsScheduleFit) {
    EXPECT_EQ(violations("book.json", json::parse(read_file(example("book.json")))), "");
    const Finished scheduled = run_cutplan({"schedule", example("book.json"), "--format", "json", "--effort", "0.1"});
    EXPECT_EQ(violations("schedule.json", json::parse(scheduled.out)), "");
}

TEST(Schemas, TheirOwnExamplesFit) {
    for (const std::string file : {"order.json", "cancel.json", "quote.json", "stock.json", "stock-adjust.json",
                                   "progress.json", "command.json"}) {
        const json schema = json::parse(read_file(checkout / "schema" / file));
        for (const json& message : schema.at("examples")) {
            EXPECT_EQ(violations(file, message), "");
        }
    }
}

TEST(Schemas, WhatTheDaemonRejectsDoesNotFit) {
    EXPECT_NE(violations("order.json", R"({"order_id":"A","lines":[{"length":1,"quantity":1}]})"_json), "");
    EXPECT_NE(violations("order.json", R"({"order_id":"A","material":"m","lines":[{"length":0,"quantity":1}]})"_json),
              "");
    EXPECT_NE(violations("command.json", R"({"request_id":"r","command":"abort"})"_json), "");
    EXPECT_NE(violations("progress.json", R"({"plan_id":1,"seq":1,"done":-1})"_json), "");
}

}  // namespace
}  // namespace cutplan::test
