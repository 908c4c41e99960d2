#include "adapters/config/config.hpp"

#include <gmock/gmock.h>

#include "adapters/mqtt/suspect_topics.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "core/model/input_error.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

namespace cutplan::test {
namespace {

using namespace std::chrono_literals;

std::string config_faults(const std::string& text) {
    const TempFolder folder;
    try {
        load_daemon_config({.config = folder.write("c.toml", text)});
    } catch (const InputError& error) {
        return error.what();
    }
    return "no fault";
}

TEST(Config, ReadsLengthsExactlyAndPathsFromItsOwnFolder) {
    const TempFolder folder;
    const Config config = load_config({.config = folder.write("c.toml",
                                                              "\xEF\xBB\xBF"
                                                              "unit = 'm'\r\n"
                                                              R"([broker]
prefix = "acme/v1/"
protocol = 5
[planning]
time_limit = 1.5
surplus = "5%"
[http]
[[machines]]
id = 7
kerf = 0.0031
trim_start = '1/8 in'
materials = "S235*"
feedback = false
[[stock]]
material = "S235"
length = 6.1
)")});
    EXPECT_EQ(config.database, folder / "cutplan.db");
    EXPECT_EQ(config.prefix, "acme/v1");
    EXPECT_EQ(config.client_id, "cutplan-acme:v1");
    EXPECT_EQ(config.planning.time_limit, 1500ms);
    EXPECT_EQ(config.http.value().listen, "127.0.0.1:8080");
    EXPECT_EQ(config.shop.surplus.millionths, 50'000);
    const MachineSettings& machine = config.shop.machines.at(0);
    EXPECT_EQ(machine.id, "7");
    EXPECT_EQ(machine.limits.kerf.nm(), 3'100'000);
    EXPECT_EQ(machine.limits.trim_start.nm(), 3'175'000);
    EXPECT_TRUE(machine.cuts("S235-40x40") && !machine.cuts("oak") && !machine.feedback);
    EXPECT_EQ(config.shop.stock.at(0).length, Length::from_mm(6100));
}

TEST(Config, IsReadHoweverNotepadSavedIt) {
    const std::string windows_1252 = "[[machines]]\r\nid = 'S\xE4ge'\r\n";
    std::string utf_16 = "\xFF\xFE";
    for (const char letter : windows_1252) {
        utf_16 += {letter, '\0'};
    }
    const TempFolder folder;
    for (const std::string& bytes : {windows_1252, utf_16}) {
        EXPECT_EQ(load_config({.config = folder.write("c.toml", bytes)}).shop.machines.at(0).id, "Säge");
    }
}

TEST(Config, EveryFaultNamesFileLineAndKey) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"\nunit = 'yards'", "c.toml:2: unit: "},
        {"[broker\n", "c.toml:1: "},
        {"[brokr]", "c.toml:1: brokr: is not a known key; did you mean \"broker\"?"},
        {"[[machines]]\nid = 'a'\nkref = 3", "c.toml:3: machines.kref: is not a known key; did you mean \"kerf\"?"},
        {"[[machines]]\nkerf = 3", "c.toml:1: machines.id: is missing"},
        {"[[machines]]\nid = 'a'\n[[machines]]\nid = 'a'", "c.toml:4: machines.id: "},
        {"[[machines]]\nid = 'a'\nkerf = -1", "c.toml:3: machines.kerf: "},
        {"[[machines]]\nid = 'a'\nkerf = nan", "c.toml:3: machines.kerf: "},
        {"[[machines]]\nid = 'a'\nmax_pieces = 2.5", "c.toml:3: machines.max_pieces: "},
        {"[[machines]]\nid = 'a'\nfeedback = 'no'", "c.toml:3: machines.feedback: must be true or false"},
        {"[machines]\nid = 'a'", "c.toml:1: machines: must be a list of tables, each written [[machines]]"},
        {"[[stock]]\nmaterial = 'a'\nlength = 0", "c.toml:3: stock.length: must be more than zero"},
        {"[planning]\nbatch_window = -1", "c.toml:2: planning.batch_window: must be a number of seconds"},
        {"[planning]\nmethod = 'best'", "c.toml:2: planning.method: "},
        {"[broker]\nurl = 'http://127.0.0.1'", "c.toml:2: broker.url: "},
        {"[broker]\nprefix = 'a/#'", "c.toml:2: broker.prefix: "},
        {"[broker]\norder_topics = ['a/#/b']", "c.toml:2: broker.order_topics: "},
        {"[broker]\nprotocol = '4'", "c.toml:2: broker.protocol: "},
        {"[broker]\nusername = 'u'\npassword_file = 'absent'", "c.toml:3: broker.password_file: cannot read"},
        {"[broker]\nca_file = 'c.toml'", "c.toml:2: broker.ca_file: needs a broker URL with TLS"},
        {"[http]\nlisten = '8080'", "c.toml:2: http.listen: "},
    };
    for (const auto& each : cases) {
        EXPECT_THAT(config_faults(each.first), testing::HasSubstr(each.second));
    }
}

TEST(Config, APasswordInTheWrongPlaceIsRefusedAndNotRepeated) {
    for (const char* line : {"url = 'tcp://u:sesame@127.0.0.1'", "password = 'sesame'"}) {
        const std::string faults = config_faults(std::string{"[broker]\n"} + line);
        EXPECT_THAT(faults, testing::AllOf(testing::HasSubstr("password_file"), Not(testing::HasSubstr("sesame"))));
    }
}

TEST(CheckConfig, ShowsWhatAValidFileComesToAndWarnsOfWhatIsUseless) {
    const TempFolder folder;
    const Finished check = run_cutplan(
        {"check-config", folder.write("c.toml",
                                      "[[machines]]\nid = 'saw'\nmaterials = ['oak']\n[[stock]]\nmaterial = 'ash'\n"
                                      "length = 10")});
    EXPECT_EQ(check.status, 0);
    EXPECT_THAT(check.out, testing::HasSubstr("saw cuts oak"));
    EXPECT_THAT(check.err, testing::HasSubstr("no machine can cut the stock \"ash\""));
}

TEST(CheckConfig, ReportsAllFaultsAtOnceWithStatusTwoAsServeDoes) {
    const TempFolder folder;
    const std::string file = folder.write("c.toml", "unit = 1\n[planning]\nthread = 2");
    for (const Finished& refused : {run_cutplan({"check-config", file}), run_cutplan({"serve", "--config", file})}) {
        EXPECT_EQ(refused.status, 2);
        EXPECT_THAT(refused.err, testing::ContainsRegex("c.toml:1: unit: .*c.toml:3: planning.thread: "));
    }
    EXPECT_EQ(run_cutplan({"check-config", folder / "absent.toml"}).status, 2);
    EXPECT_EQ(run_cutplan({"check-config", folder.path()}).status, 2);
}

TEST(BrokerUrl, TakesTheUsualSpellings) {
    EXPECT_EQ(parse_broker_url("localhost").host_and_port(), "localhost:1883");
    EXPECT_EQ(parse_broker_url("mqtts://localhost/").host_and_port(), "localhost:8883");
    EXPECT_EQ(parse_broker_url("tcp://[::1]:1884").host_and_port(), "[::1]:1884");
    EXPECT_THROW(parse_broker_url("tcp://localhost:70000"), InputError);
    EXPECT_THROW(parse_broker_url("tcp://"), InputError);
}

TEST(TopicFilter, MatchesAsTheStandardSays) {
    EXPECT_TRUE(topic_matches("a/+/c", "a//c"));
    EXPECT_TRUE(topic_matches("a/#", "a"));
    EXPECT_FALSE(topic_matches("a/+", "a"));
    EXPECT_FALSE(topic_matches("a/+", "a/b/c"));
    EXPECT_FALSE(is_topic_filter("a+/b"));
}

TEST(SuspectTopics, OnlyAMessageThatKeepsEndingConnectionsAloneIsBarredAndOnlyForAWhile) {
    const MqttMessage large{"receipts", "0123456789"};
    const SuspectTopics::Clock::time_point now{1h};
    SuspectTopics suspects;
    suspects.connection_ended_with(large, false, now);
    for (int strike = 0; strike < 2; ++strike) {
        EXPECT_TRUE(suspects.must_go_alone(large) && !suspects.is_barred(large, now));
        suspects.connection_ended_with(large, true, now);
    }
    EXPECT_TRUE(suspects.is_barred(large, now));
    EXPECT_FALSE(suspects.is_barred({"receipts", "small"}, now));
    EXPECT_FALSE(suspects.is_barred(large, now + 11s));
    suspects.acknowledged(large);
    EXPECT_FALSE(suspects.must_go_alone(large));
}

}  // namespace
}  // namespace cutplan::test
