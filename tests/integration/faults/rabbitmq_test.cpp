// These need the package rabbitmq-server. Run them with --gtest_also_run_disabled_tests.
#include <gmock/gmock.h>

#include <deque>

#include "tests/integration/faults/shift.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

/// Private RabbitMQ nodes on loopback, joined in a cluster with mirrored queues.
class RabbitCluster {
public:
    explicit RabbitCluster(std::size_t size) : nodes_(size) {
        folder_.write("plugins", "[rabbitmq_mqtt].\n");
        // Started here, so that Erlang leaves no epmd of its own behind.
        port_mapper_.emplace(Arguments{"epmd"}, options(0));
        EXPECT_TRUE(eventually([this] { return epmd_.answers(); }));
        for (std::size_t node = 0; node < size; ++node) {
            folder_.write(name(node) + ".conf", configuration(node));
            start(node);
        }
        const Finished policy = run({"/usr/lib/rabbitmq/bin/rabbitmqctl", "set_policy", "mirror", "^mqtt-subscription-",
                                     R"({"ha-mode": "all", "ha-sync-mode": "automatic"})"},
                                    options(0));
        EXPECT_EQ(policy.status, 0) << policy.err;
    }

    [[nodiscard]] std::uint16_t port(std::size_t node) const { return nodes_[node].mqtt.number(); }
    [[nodiscard]] std::string url(std::size_t node) const { return "tcp://127.0.0.1:" + std::to_string(port(node)); }

    void start(std::size_t node) {
        Process& server =
            nodes_[node].process.emplace(Arguments{"/usr/lib/rabbitmq/bin/rabbitmq-server"}, options(node));
        if (!eventually([&] { return server.out().find("completed with") != std::string::npos || !server.running(); },
                        std::chrono::minutes{5}) ||
            !server.running()) {
            throw std::runtime_error{"RabbitMQ did not start: " + server.out() + server.err()};
        }
    }

    void stop(std::size_t node) { nodes_[node].process->terminate(); }

private:
    struct Node {
        Port mqtt;
        Port distribution;
        std::optional<Process> process;
    };

    static std::string name(std::size_t node) { return "cutplan-test-" + std::to_string(node) + "@localhost"; }

    [[nodiscard]] std::string configuration(std::size_t node) const {
        return "listeners.tcp = none\nmqtt.listeners.tcp.1 = 127.0.0.1:" + std::to_string(port(node)) +
               "\ndistribution.listener.interface = 127.0.0.1\ncluster_formation.peer_discovery_backend = "
               "classic_config\ncluster_formation.classic_config.nodes.1 = " +
               name(0) + "\n";
    }

    [[nodiscard]] ProcessOptions options(std::size_t node) const {
        const std::string erlang_flags = "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}";
        return {.environment = {"HOME=" + folder_.path().string(), "ERL_EPMD_ADDRESS=127.0.0.1",
                                "ERL_EPMD_PORT=" + std::to_string(epmd_.number()), "RABBITMQ_NODENAME=" + name(node),
                                "RABBITMQ_DIST_PORT=" + std::to_string(nodes_[node].distribution.number()),
                                "RABBITMQ_CONFIG_FILE=" + folder_ / (name(node) + ".conf"),
                                "RABBITMQ_MNESIA_BASE=" + folder_ / "data", "RABBITMQ_LOG_BASE=" + folder_ / "log",
                                "RABBITMQ_ENABLED_PLUGINS_FILE=" + folder_ / "plugins", "RABBITMQ_ALLOW_INPUT=true",
                                "RABBITMQ_CTL_ERL_ARGS=" + erlang_flags,
                                "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS=-noinput +sbwt none " + erlang_flags},
                .folder = folder_.path()};
    }

    TempFolder folder_;
    Port epmd_;
    std::optional<Process> port_mapper_;
    std::deque<Node> nodes_;
};

std::string settings_for_rabbit() {
    return std::string{one_saw} + "[broker]\nprotocol = '3.1.1'";
}

TEST(RabbitMq, DISABLED_TheMainJobRunsThroughIt) {
    const RabbitCluster rabbit{1};
    Peer peer{rabbit.port(0)};
    Daemon daemon{rabbit.url(0), settings_for_rabbit()};
    daemon.start();
    cut_one_order(peer, "A");
    daemon.process().kill();
    peer.await("status", R"({"state": "offline"})");
    peer.publish("orders/submit", order_message("PO.2/b", 9));
    peer.flush();
    daemon.start();
    await_cut(peer, 1);
    const Process saw{cutplan_command(
        {"simulate", "--config", daemon.config(), "--machine", "saw-1", "--state", daemon.folder() / "saw.jsonl"})};
    peer.await("#", R"({"order_id": "PO.2/b", "state": "completed"})");
    EXPECT_EQ(daemon.sql("SELECT sum(pieces_cut) FROM order_history"), "13");
    EXPECT_THAT(daemon.log(), testing::Not(testing::HasSubstr("error")));
}

TEST(RabbitMq, DISABLED_AShiftGoesOnWhileThreeNodesAreStoppedInTurn) {
    constexpr std::size_t nodes = 3;
    RabbitCluster cluster{nodes};
    Daemon daemon{std::vector{cluster.url(0), cluster.url(1), cluster.url(2)}, settings_for_rabbit()};
    std::optional<Peer> peer;
    Shift shift;
    const auto work_until = [&](const auto& condition) {
        return eventually(
            [&] {
                shift.work(*peer);
                return condition();
            },
            std::chrono::minutes{3});
    };
    daemon.start();
    for (std::size_t node = 0; node < nodes; ++node) {
        // The daemon is on the node that stops, and the ERP system and the saw are on another.
        peer.emplace(cluster.port((node + 2) % nodes));
        const std::size_t before = shift.receipts();
        shift.order(40);
        ASSERT_TRUE(work_until([&] { return shift.receipts() > before; })) << daemon.log();
        cluster.stop(node);
        shift.order(40);
        ASSERT_TRUE(work_until([&] { return shift.has_cut_all() && shift.cut() == shift.ordered(); })) << daemon.log();
        EXPECT_THAT(daemon.log(), testing::HasSubstr("connected to the broker at " + cluster.url((node + 1) % nodes)));
        if (node + 1 < nodes) {
            cluster.start(node);
        }
    }
    EXPECT_EQ(daemon.sql("SELECT count(*) FROM order_history WHERE state = 'completed'"), "240");
}

}  // namespace
}  // namespace cutplan::test
