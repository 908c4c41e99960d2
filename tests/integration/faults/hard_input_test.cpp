#include <gmock/gmock.h>

#include <random>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

/// Its planning takes as long as it is allowed to.
std::string hard_order(const std::string& material) {
    std::mt19937 random{7};
    Json lines = Json::array();
    for (int line = 0; line < 200; ++line) {
        lines.push_back({{"length", 300 + random() % 2500}, {"quantity", 5 + random() % 90}});
    }
    return Json{{"order_id", "hard"}, {"material", material}, {"lines", lines}}.dump();
}

TEST(HardInput, AnOrderThatPlansForAnHourStallsNeitherOtherMaterialsNorTheStop) {
    Site site{R"([planning]
batch_window = 0
time_limit = 3600
[[machines]]
id = "saw-1"
materials = ["steel"]
[[machines]]
id = "saw-2"
materials = ["oak"]
[[stock]]
material = "steel"
length = 6000
[[stock]]
material = "oak"
length = 6000)"};
    EXPECT_EQ(submit_order(site.peer, hard_order("oak")), "accepted");
    cut_one_order(site.peer, "A");
    EXPECT_EQ(site.daemon.process().terminate(), 0);
    EXPECT_THAT(site.daemon.log(), testing::HasSubstr("stopped"));
}

TEST(HardInput, RubbishIsRejectedAndTheDaemonGoesOn) {
    Site site;
    const std::vector<std::string> rubbish{"", "\xff\xfe{", std::string(100'000, '['), std::string(5 << 20, ' ') + "{}",
                                           order_message("A", -1)};
    for (const std::string& message : rubbish) {
        EXPECT_EQ(site.peer.request("orders/submit", message)["result"], "rejected");
    }
    EXPECT_EQ(site.peer.request("machines/%00%ff/progress", "{}")["result"], "rejected");
    cut_one_order(site.peer, "A");
    EXPECT_EQ(submit_order(site.peer, order_message("most", 1'000'000'000, 1)), "accepted");
    await_cut(site.peer, 1);
}

TEST(ClockJump, WorkGoesOnAndPlanIdsGrowWhereverTheClockJumps) {
#ifdef FAKETIME_LIBRARY
    const Broker broker;
    Peer peer{broker.port().number()};
    Daemon daemon{broker.url()};
    const auto set_clock = [&daemon](const char* offset) {
        std::filesystem::rename(daemon.folder().write("clock.new", offset), daemon.folder() / "clock");
    };
    set_clock("+0");
    daemon.start({.environment = {"LD_PRELOAD=" TRUE_TIMERS_LIBRARY " " FAKETIME_LIBRARY,
                                  "FAKETIME_TIMESTAMP_FILE=" + daemon.folder() / "clock", "FAKETIME_NO_CACHE=1",
                                  "FAKETIME_DONT_FAKE_MONOTONIC=1"}});
    std::int64_t last_plan = cut_one_order(peer, "now");
    for (const char* offset : {"-50y", "+30y", "-1d"}) {
        set_clock(offset);
        const std::int64_t plan = cut_one_order(peer, std::string{"at"} + (offset + 1));
        EXPECT_GT(plan, std::exchange(last_plan, plan));
    }
    EXPECT_EQ(daemon.sql("SELECT max(received_at) - min(received_at) >= 79 FROM order_history"), "1");
    EXPECT_THAT(daemon.log(), Not(testing::HasSubstr("no connection")));
    EXPECT_EQ(daemon.process().terminate(), 0);
#else
    GTEST_SKIP() << "needs libfaketime, and a build without sanitizers";
#endif
}

}  // namespace
}  // namespace cutplan::test
