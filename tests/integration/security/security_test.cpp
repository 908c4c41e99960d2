#include <gmock/gmock.h>

#include <sstream>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;
using testing::Not;

void must_run(const Arguments& command) {
    if (const Finished finished = run(command); finished.status != 0) {
        throw std::runtime_error{command.front() + " failed: " + finished.err};
    }
}

/// The shipped Mosquitto configuration and ACL, on loopback ports and with certificates of the test's own.
class SecuredBroker : public testing::Test {
protected:
    SecuredBroker() {
        make_certificate("ca", {});
        make_certificate("server", signed_by_ca("subjectAltName=IP:127.0.0.1"));
        files.write("cutplan.passwd", "cutplan:daemon-secret\nerp:erp-secret\nsaw-1:saw-secret\n");
        must_run({"mosquitto_passwd", "-U", files / "cutplan.passwd"});
        files.write("cutplan.acl", read_file(CUTPLAN_SOURCE_DIR "/systemd/mosquitto/cutplan.acl"));
        files.write("cutplan.password", "daemon-secret\r\n");
    }

    [[nodiscard]] Arguments signed_by_ca(const std::string& extension) const {
        return {"-CA", files / "ca.crt", "-CAkey", files / "ca.key", "-addext", extension};
    }

    void make_certificate(const std::string& name, const Arguments& more) const {
        Arguments command{"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes"};
        command.insert(command.end(), {"-subj", "/CN=" + name, "-out", files / (name + ".crt")});
        command.insert(command.end(), {"-keyout", files / (name + ".key")});
        command.insert(command.end(), more.begin(), more.end());
        must_run(command);
    }

    void start_broker(bool with_client_certificates = false) {
        std::istringstream shipped{read_file(CUTPLAN_SOURCE_DIR "/systemd/mosquitto/cutplan.conf")};
        std::string settings;
        for (std::string line; std::getline(shipped, line);) {
            if (with_client_certificates && line.starts_with('#') && !line.starts_with("# ")) {
                line.erase(0, 1);
            }
            if (const auto path = line.find(" /etc/mosquitto/"); path != std::string::npos) {
                const std::string name = line.substr(line.rfind('/') + 1);
                line = line.substr(0, path + 1) + files / (name == "clients.crt" ? "ca.crt" : name);
            }
            // Broker makes the plain listener itself.
            if (line.starts_with("listener")) {
                line = line == "listener 8883" ? "listener " + std::to_string(tls_port.number()) + " 127.0.0.1" : "";
            }
            settings += line + "\n";
        }
        broker.emplace(settings);
    }

    Daemon& daemon_with(const std::string& keys, const std::string& authority = "ca.crt") {
        return daemon.emplace("ssl://127.0.0.1:" + std::to_string(tls_port.number()),
                              std::string{one_saw} + "[broker]\nca_file = '" + files / authority + "'\n" + keys);
    }

    [[nodiscard]] std::string login(const std::string& password_file = "cutplan.password") const {
        return "username = 'cutplan'\npassword_file = '" + files / password_file + "'\n";
    }

    [[nodiscard]] PeerOptions erp_login() const { return {.username = "erp", .password = "erp-secret"}; }

    void expect_refusal(Daemon& refused, const std::string& cause) {
        refused.launch().wait_for_output(cause);
        EXPECT_THAT(refused.log(), Not(HasSubstr("connected to")));
        EXPECT_THAT(refused.log(), Not(HasSubstr("secret")));
        EXPECT_THAT(broker->log(), Not(HasSubstr("u'cutplan'")));
    }

    TempFolder files;
    Port tls_port;
    std::optional<Broker> broker;
    std::optional<Daemon> daemon;
};

TEST_F(SecuredBroker, EachRoleDoesItsPartOverTlsAndNoOtherPart) {
    start_broker();
    daemon_with(login()).start();
    Peer erp{broker->port().number(), erp_login()};
    Peer saw{tls_port.number(), {.username = "saw-1", .password = "saw-secret", .ca_file = files / "ca.crt"}};

    saw.publish("orders/submit", order_message("from-the-saw"));
    erp.publish("machines/saw-1/command", R"({"request_id": "1", "command": "hold"})");
    saw.flush();
    EXPECT_EQ(submit_order(erp, order_message("A")), "accepted");
    saw.publish("machines/saw-1/progress", done_message(await_cut(saw)));
    await_state(erp, "A", "completed");

    EXPECT_EQ(daemon->sql("SELECT order_id FROM order_history"), "A");
    EXPECT_THAT(daemon->log(), testing::AllOf(Not(HasSubstr("secret")), Not(HasSubstr("refused"))));
}

TEST_F(SecuredBroker, AMessageFarTooLargeNeverReachesTheDaemon) {
    start_broker();
    daemon_with(login()).start();
    Peer erp{broker->port().number(), erp_login()};
    const auto send_mebibytes = [this](std::size_t size) {
        const std::string file = files.write("large", order_message("large") + std::string(size << 20U, ' '));
        return run({"mosquitto_pub", "-h", "127.0.0.1", "-p", std::to_string(broker->port().number()), "-u", "erp",
                    "-P", "erp-secret", "-q", "1", "-t", "cutplan/v1/orders/submit", "-f", file});
    };
    EXPECT_EQ(send_mebibytes(5).status, 0);
    EXPECT_EQ(erp.await("receipts")["result"], "rejected");
    EXPECT_NE(send_mebibytes(9).status, 0);
    EXPECT_EQ(submit_order(erp, order_message("A")), "accepted");
    EXPECT_THAT(erp.received("receipts"), testing::SizeIs(2));
}

TEST_F(SecuredBroker, ThePasswordMayBeASystemdCredential) {
    start_broker();
    daemon_with("username = 'cutplan'\nprotocol = '3.1.1'")
        .start({.environment = {"CREDENTIALS_DIRECTORY=" + files.path().string()}});
    Peer erp{broker->port().number(), erp_login()};
    EXPECT_EQ(submit_order(erp, order_message("A")), "accepted");
}

TEST_F(SecuredBroker, AWrongPasswordIsNamedAsSuchAndANewOneNeedsNoRestart) {
    start_broker();
    files.write("other.password", "wrong-secret");
    expect_refusal(daemon_with(login("other.password")), "refused the login");
    files.write("other.password", "daemon-secret");
    daemon->process().wait_for_output("connected to the broker");
}

TEST_F(SecuredBroker, ACertificateForAnotherNameIsRefused) {
    make_certificate("server", signed_by_ca("subjectAltName=DNS:other.invalid"));
    start_broker();
    expect_refusal(daemon_with(login()), "not trusted for 127.0.0.1: IP address mismatch");
}

TEST_F(SecuredBroker, ACertificateFromAnotherAuthorityIsRefused) {
    make_certificate("other-ca", {});
    start_broker();
    expect_refusal(daemon_with(login(), "other-ca.crt"), "not trusted for 127.0.0.1: unable to get local issuer");
}

TEST_F(SecuredBroker, AClientCertificateStandsInForThePassword) {
    make_certificate("cutplan", signed_by_ca("extendedKeyUsage=clientAuth"));
    start_broker(true);
    const std::string certificate = "cert_file = '" + files / "cutplan.crt" + "'\nkey_file = '";
    expect_refusal(daemon_with(login()), "no connection");
    expect_refusal(daemon_with(certificate + files / "server.key" + "'"), "does not hold the unencrypted key");

    daemon_with(certificate + files / "cutplan.key" + "'").start();
    Peer erp{broker->port().number(), erp_login()};
    EXPECT_EQ(submit_order(erp, order_message("A")), "accepted");
}

}  // namespace
}  // namespace cutplan::test
