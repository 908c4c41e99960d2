#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <sstream>

#include "tests/integration/release1/mid_shift.hpp"

// What a program written against release 1 can see. Each test lists what is there today, and finds release 1's list in
// it: anything may be added, and nothing removed.
namespace cutplan::test {
namespace {

std::vector<std::string> split(const std::string& text, char separator = '\n') {
    std::vector<std::string> parts;
    std::istringstream stream{text};
    for (std::string part; std::getline(stream, part, separator);) {
        parts.push_back(part);
    }
    return parts;
}

class Surface {
public:
    void add(const std::string& fact) { facts_.insert(fact); }

    /// Every key as a path from `name`, alone and with the type of its value.
    void add_keys(const std::string& name, const Json& value) {
        add(name);
        if (value.is_object()) {
            for (const auto& field : value.items()) {
                add_keys(name + "." + field.key(), field.value());
            }
        } else if (value.is_array()) {
            for (const Json& element : value) {
                add_keys(name + "[]", element);
            }
        } else if (!value.is_null()) {
            add(name + " " + value.type_name());
        }
    }

    /// A reader may take columns by position, so new ones go last.
    void add_columns(const std::string& name, const std::vector<std::string>& columns) {
        std::string first_ones = name + ":";
        for (const std::string& column : columns) {
            add(first_ones.append(" ").append(column));
        }
    }

    void add_header(const std::string& name, const std::string& csv) {
        add_columns(name, split(csv.substr(0, csv.find_first_of("\r\n")), ','));
    }

    void expect_all_of(const std::string& file) const {
        const std::vector<std::string> promised = split(read_file(recorded(file)));
        ASSERT_FALSE(promised.empty());
        for (const std::string& fact : promised) {
            EXPECT_TRUE(facts_.contains(fact)) << "release 1 had " << fact;
        }
    }

private:
    std::set<std::string> facts_;
};

std::vector<std::string> look_ups() {
    return {"orders", "lines", "plans", "patterns", "pieces", "yield", "events", "stock"};
}

/// The body of a page, whose status and type go into the surface.
std::string fetch(const MidShift& shop, const std::string& route, Surface& surface) {
    const int socket = shop.http.connect();
    const std::string request = "GET " + route + " HTTP/1.1\r\nHost: saws.example\r\nConnection: close\r\n\r\n";
    EXPECT_EQ(write(socket, request.data(), request.size()), std::ssize(request));
    std::string answer;
    std::array<char, 4096> buffer{};
    for (ssize_t size = 0; (size = read(socket, buffer.data(), buffer.size())) > 0;) {
        answer.append(buffer.data(), static_cast<std::size_t>(size));
    }
    close(socket);
    const std::size_t type = answer.find("Content-Type:") + std::strlen("Content-Type:");
    surface.add("GET " + route + answer.substr(answer.find(' '), 4) +
                answer.substr(type, answer.find_first_of(";\r", type) - type));
    return answer.substr(answer.find("\r\n\r\n") + 4);
}

void start_and_await_drafts(MidShift& shop) {
    shop.daemon.start();
    shop.peer.next("machines/saw-1/queue", [](const Json& queue) { return !queue.at("drafts").empty(); });
}

}  // namespace

TEST(Release1, EveryCommandKeepsItsFlags) {
    const std::vector<std::string> commands = split(read_file(recorded("commands.txt")));
    ASSERT_EQ(commands.size(), 19);
    for (const std::string& line : commands) {
        const std::string command = line.substr(0, line.find(':'));
        const Finished help = run_cutplan(split(command + " --help", ' '));
        EXPECT_EQ(help.status, 0) << command;
        EXPECT_THAT(help.out, testing::HasSubstr("Usage: cutplan " + command));
        for (const std::string& flag : split(line.substr(command.size() + 2), ' ')) {
            EXPECT_THAT(help.out, testing::ContainsRegex("\n  (-.,)?" + flag + "[ ,\n]")) << command;
        }
    }
}

TEST(Release1, EveryConfigurationKeyIsAccepted) {
    const TempFolder folder;
    folder.write("password", "secret\n");
    ASSERT_EQ(run({"openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=cutplan", "-keyout",
                   folder / "key.pem", "-out", folder / "cert.pem"})
                  .status,
              0);
    const Finished check = run_cutplan({"check-config", folder.write("c.toml", read_file(recorded("every_key.toml")))});
    EXPECT_EQ(check.status, 0) << check.err;
}

TEST(Release1, TopicsKeepTheirKeys) {
    MidShift shop;
    start_and_await_drafts(shop);
    await_state(shop.peer, "BLOCKED", "blocked");
    shop.finish();
    const auto accept = [&](const char* topic, const char* request) {
        const Json receipt = shop.peer.request(topic, request);
        EXPECT_EQ(receipt["result"], "accepted") << receipt;
        EXPECT_THAT(receipt["warnings"].dump(), testing::Not(testing::HasSubstr("unknown_key")));
    };
    accept("orders/submit", R"({"order_id": "PO 7/1", "revision": 2, "unit": "cm", "material": "steel", "priority": 3,
        "due": "2027-01-15T12:00:00+01:00", "customer": "C", "machine": "saw-1", "surplus": "5%", "request_id": "r",
        "lines": [{"id": "10", "length": "2.9 m", "quantity": 2, "material": "steel", "max_quantity": 2, "label": "L"}]})");
    const Json plan_id = await_state(shop.peer, "PO%207%2F1", "released").at("plans").at(0);
    accept("machines/saw-1/command", R"({"request_id": "h", "command": "hold"})");
    accept("machines/saw-1/command",
           Json{{"request_id", "c"}, {"command", "complete"}, {"plan_id", plan_id}}.dump().c_str());
    await_state(shop.peer, "PO%207%2F1", "completed");
    accept("orders/cancel", R"({"order_id": "never sent", "request_id": "x"})");
    EXPECT_EQ(shop.peer.request("orders/submit", R"({"order_id": "bad", "plant": 1})")["result"], "rejected");
    EXPECT_EQ(shop.peer.request("machines/saw-1/progress", R"({"plan_id": 99, "seq": 1, "done": 1})")["result"],
              "rejected");
    shop.peer.flush();

    Surface surface;
    const auto add_heard = [&](const Peer& peer) {
        for (const Received& message : peer.received()) {
            std::vector<std::string> levels = split(message.topic, '/');
            const std::string topic = levels.size() == 3 ? levels[0] + "/+/" + levels[2] : message.topic;
            surface.add(topic + (message.retained ? " retained" : ""));
            const Json payload = message.json();
            surface.add_keys(topic, payload);
            if (levels.back() == "job" || topic == "status") {
                surface.add_keys(topic + "(" + payload.value("state", "") + ")", payload);
            }
        }
    };
    EXPECT_EQ(shop.daemon.process().terminate(), 0);
    Peer latecomer{shop.broker.port().number()};
    latecomer.publish("end", "{}");
    latecomer.next("end");
    latecomer.await("status", R"({"state": "offline"})");
    add_heard(shop.peer);
    add_heard(latecomer);
    surface.expect_all_of("topics.txt");
}

TEST(Release1, ViewsKeepTheirColumns) {
    Site site;
    Surface surface;
    for (const std::string& view : split(site.daemon.sql("SELECT name FROM sqlite_schema WHERE type = 'view'"))) {
        surface.add_columns(view, split(site.daemon.sql("SELECT name FROM pragma_table_info('" + view + "')")));
    }
    surface.expect_all_of("views.txt");
}

TEST(Release1, RoutesKeepTheirAnswers) {
    MidShift shop;
    start_and_await_drafts(shop);
    Surface surface;
    EXPECT_TRUE(eventually([&] { return fetch(shop, "/healthz", surface).starts_with("ok"); }));
    EXPECT_TRUE(eventually([&] { return fetch(shop, "/api/floor", surface).find("REVISED") != std::string::npos; }));
    for (const char* route : {"/", "/plans/2", "/plans/2?format=text", "/plans/99", "/api/history/orders?limit=0"}) {
        fetch(shop, route, surface);
    }
    for (const char* route : {"/api/floor", "/api/open-orders", "/plans/2?format=json"}) {
        surface.add_keys(route, Json::parse(fetch(shop, route, surface)));
    }
    surface.add_header("/plans/2", fetch(shop, "/plans/2?format=csv", surface));
    for (const std::string& look_up : look_ups()) {
        const std::string route = "/api/history/" + look_up;
        surface.add_keys(route, Json::parse(fetch(shop, route, surface)));
        surface.add_header(route, fetch(shop, route + "?format=csv&limit=1", surface));
    }
    for (const std::string& line : split(fetch(shop, "/metrics", surface))) {
        if (line.starts_with("# TYPE")) {
            surface.add(line.substr(2));
        } else if (line.starts_with("cutplan_") && !line.starts_with("cutplan_build_info")) {
            surface.add(line.substr(0, line.rfind(' ')));
        }
    }
    surface.expect_all_of("routes.txt");
}

TEST(Release1, CommandsKeepTheirOutputAndExitStatus) {
    MidShift shop;
    shop.daemon.start();
    const TempFolder& folder = shop.daemon.folder();
    const auto output = [](const Finished& finished, int status = 0) {
        EXPECT_EQ(finished.status, status) << finished.err;
        return finished.out;
    };
    Surface surface;
    for (const std::string& look_up : look_ups()) {
        surface.add_keys("history " + look_up,
                         Json::parse(output(shop.daemon.command({"history", look_up, "--format", "json"}))));
    }
    surface.add_keys("show", Json::parse(output(shop.daemon.command({"show", "2", "--format", "json"}))));
    const std::string list = folder.write("list.csv", "length,quantity,label\n2900,4,post\n7000,1,beam\n");
    const auto receipt = [&](const Arguments& arguments, int status = 0) {
        surface.add_keys(arguments[0], Json::parse(output(shop.daemon.command(arguments), status)));
    };
    receipt({"submit", list, "--material", "steel", "--order-id", "new", "--due", "2027-01-15"});
    receipt({"submit", list, "--material", "steel", "--order-id", "HALF"}, 2);
    receipt({"cancel", "new"});
    receipt({"stock", folder.write("rack.csv", "length,quantity\n6000,4\n"), "--material", "brass"});
    receipt({"machine", "saw-1", "hold"});
    receipt({"machine", "saw-1", "abort", "2"});
    output(shop.daemon.command({"backup", folder / "copy.db"}));
    output(shop.daemon.command({"show", "99"}), 2);

    surface.add_header("solve", output(run_cutplan({"solve", list, "--stock", "6000", "--format", "csv"}), 3));
    surface.add_keys("solve",
                     Json::parse(output(run_cutplan({"solve", list, "--stock", "6000", "--format", "json"}), 3)));
    const Finished every_key = run_cutplan({"solve", recorded("problem.json"), "--front", "--format", "json"});
    EXPECT_THAT(every_key.err, testing::Not(testing::HasSubstr("known key")));
    surface.add_keys("solve --front", Json::parse(output(every_key)));
    surface.expect_all_of("output.txt");
}

}  // namespace cutplan::test
