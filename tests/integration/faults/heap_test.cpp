#include <gmock/gmock.h>

#include "tests/integration/faults/shift.hpp"

namespace cutplan::test {
namespace {

/// Debian's Paho tracks its heap, and names each block that it is asked to free twice.
void expect_no_double_free(const Broker& broker, Daemon& daemon, std::vector<std::string> settings = {}) {
    Peer peer{broker.port().number()};
    settings.insert(settings.end(), {"BREAK_EVERY=60", "MQTT_C_CLIENT_TRACE=ON", "MQTT_C_CLIENT_TRACE_LEVEL=ERROR"});
    daemon.start({.environment = preloading(BROKEN_LINKS_LIBRARY, settings)});
    Shift shift;
    shift.order(30);
    ASSERT_TRUE(eventually([&] {
        shift.work(peer);
        return shift.has_cut_all() && shift.cut() == shift.ordered();
    })) << daemon.log();
    EXPECT_EQ(daemon.process().terminate(), 0);
    EXPECT_THAT(daemon.log(), testing::HasSubstr("link broken"));
    EXPECT_THAT(daemon.process().out(), testing::Not(testing::HasSubstr("Failed to remove heap item")));
}

TEST(Heap, APublishWhoseWriteFailsIsFreedOnce) {
    const Broker broker;
    Daemon daemon{broker.url()};
    expect_no_double_free(broker, daemon);
}

TEST(Heap, APublishThatIsCutOffMidwayIsFreedOnce) {
    const Broker broker;
    Daemon daemon{broker.url()};
    expect_no_double_free(broker, daemon, {"BREAK_MIDWAY=1"});
}

TEST(Heap, APublishWhoseWriteFailsIsFreedOnceOverTls) {
    const TempFolder files;
    ASSERT_EQ(
        run({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj",
             "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1", "-out", files / "crt", "-keyout", files / "key"})
            .status,
        0);
    const Port tls;
    const std::string port = std::to_string(tls.number());
    const Broker broker{std::string{Broker::open_to_all} + "listener " + port + " 127.0.0.1\ncertfile " +
                        files / "crt" + "\nkeyfile " + files / "key"};
    Daemon daemon{"ssl://127.0.0.1:" + port,
                  std::string{one_saw} + "[broker]\nprotocol = '3.1.1'\nca_file = '" + files / "crt" + "'"};
    expect_no_double_free(broker, daemon);
}

}  // namespace
}  // namespace cutplan::test
