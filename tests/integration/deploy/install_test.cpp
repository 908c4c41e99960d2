#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/daemon.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;

class Installation : public testing::Test {
protected:
    void SetUp() override { install(); }

    void install() const {
        const Finished finished = run({CMAKE_PROGRAM, "--install", CUTPLAN_BUILD_DIR, "--prefix", prefix.path()});
        ASSERT_EQ(finished.status, 0) << finished.err;
    }

    TempFolder prefix;
    std::string unit = prefix / "lib/systemd/system/cutplan.service";
    std::string config = prefix / "etc/cutplan/cutplan.toml";
};

TEST_F(Installation, CutsAnOrderOnItsOwnConfigurationOutsideTheCheckout) {
    const Broker broker;
    Peer peer{broker.port().number()};
    std::string settings = read_file(config);
    for (const auto& [shipped, ours] : {std::pair<std::string, std::string>{"tcp://127.0.0.1:1883", broker.url()},
                                        {"\"127.0.0.1:8080", "\"127.0.0.1:0"},
                                        {"/var/lib/cutplan", prefix.path()}}) {
        settings.replace(settings.find(shipped), shipped.size(), ours);
    }
    prefix.write("etc/cutplan/cutplan.toml", settings);
    const ProcessOptions outside{.folder = prefix.path()};
    const auto command = [this](Arguments arguments) {
        arguments.insert(arguments.begin(), prefix / "bin/cutplan");
        arguments.insert(arguments.end(), {"--config", config});
        return arguments;
    };
    const Process daemon{command({"serve"}), outside};
    const Process saw{command({"simulate", "--machine", "saw-1", "--state", "saw.jsonl"}), outside};
    ASSERT_EQ(run(command({"submit", "share/doc/cutplan/examples/orders/PO-1001.json"}), outside).status, 0);
    peer.await("orders/PO-1001/status", R"({"state":"completed"})");
    EXPECT_THAT(run(command({"history", "orders"}), outside).out, HasSubstr("completed"));

    install();
    EXPECT_EQ(read_file(config), settings) << "installing again must keep the configuration";
}

TEST_F(Installation, TheUnitsAreValidAndTheirExposureAtMostTwo) {
    EXPECT_THAT(read_file(unit), HasSubstr("ExecStart=" + prefix / "bin/cutplan" + " serve --config " + config));
    for (const std::string& service : {unit, prefix / "lib/systemd/system/cutplan-backup.service"}) {
        const Finished verified = run({"systemd-analyze", "verify", "--recursive-errors=no", "--man=no", service,
                                       prefix / "lib/systemd/system/cutplan-backup.timer"});
        EXPECT_EQ(verified.status, 0) << verified.err;
        const Finished rated = run({"systemd-analyze", "security", "--offline=true", "--threshold=20", service});
        EXPECT_EQ(rated.status, 0) << rated.out << rated.err;
    }
}

TEST(ManPage, NamesEveryCommand) {
    const std::string page = read_file(CUTPLAN_SOURCE_DIR "/systemd/cutplan.1");
    const std::string help = run_cutplan({"--help"}).out;
    std::istringstream lines{help.substr(help.find("Subcommands:\n") + 13)};
    int commands = 0;
    for (std::string line; std::getline(lines, line) && line.starts_with("  ");) {
        if (std::string name = line.substr(2, line.find(' ', 2) - 2); !name.empty()) {
            const std::size_t hyphen = name.find('-');
            EXPECT_THAT(page, HasSubstr("\\fB" + (hyphen == std::string::npos ? name : name.insert(hyphen, "\\"))));
            ++commands;
        }
    }
    EXPECT_GE(commands, 11);
}

TEST(DebianPackage, HoldsTheServiceAndDependsOnItsLibraries) {
    const TempFolder folder;
    const Finished packed = run({CPACK_PROGRAM, "--config", std::string{CUTPLAN_BUILD_DIR} + "/CPackConfig.cmake", "-B",
                                 folder.path(), "-D", "CPACK_DEBIAN_FILE_NAME=cutplan.deb"});
    ASSERT_EQ(packed.status, 0) << packed.out << packed.err;
    const std::string package = folder / "cutplan.deb";
    const std::string depends = run({"dpkg-deb", "--field", package, "Depends"}).out;
    for (const char* name : {"libpaho-mqttpp", "libsqlite3-0", "libsystemd0", "systemd-sysusers"}) {
        EXPECT_THAT(depends, HasSubstr(name));
    }
    const std::string files = run({"dpkg-deb", "--contents", package}).out;
    for (const char* path : {"./usr/bin/cutplan\n", "./etc/cutplan/cutplan.toml", "./usr/lib/sysusers.d/cutplan.conf",
                             "./usr/lib/systemd/system/cutplan.service", "./usr/share/man/man1/cutplan.1.gz",
                             "./usr/share/cutplan/schema/order.json", "./usr/share/cutplan/mosquitto/cutplan.acl",
                             "./usr/lib/systemd/system/cutplan-backup.timer", "./usr/share/doc/cutplan/copyright"}) {
        EXPECT_THAT(files, HasSubstr(path));
    }
    EXPECT_EQ(run({"dpkg-deb", "--info", package, "conffiles"}).out, "/etc/cutplan/cutplan.toml\n");
}

}  // namespace
}  // namespace cutplan::test
