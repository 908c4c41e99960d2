#include <gmock/gmock.h>
#include <sched.h>
#include <sys/mount.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "tests/support/daemon.hpp"
#include "tests/support/monitor.hpp"
#include "tests/support/notify_socket.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;

/// A small file system that only this process and its children see. Make it before any thread.
class SmallDisk {
public:
    SmallDisk()
        : mounted_{enter_own_namespace() && mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0 &&
                   mount("tmpfs", folder_.path().c_str(), "tmpfs", 0, "size=16m") == 0} {}
    ~SmallDisk() { umount2(folder_.path().c_str(), MNT_DETACH); }

    [[nodiscard]] bool mounted() const { return mounted_; }
    [[nodiscard]] std::string file(std::string_view name) const { return folder_ / name; }
    void fill() const { std::ofstream{file("filler")} << std::string(std::size_t{16} << 20U, 'x'); }
    void free_space() const { std::filesystem::remove(file("filler")); }

private:
    static bool enter_own_namespace() {
        const std::string user = "0 " + std::to_string(geteuid()) + " 1";
        const std::string group = "0 " + std::to_string(getegid()) + " 1";
        return unshare(CLONE_NEWNS) == 0 || (unshare(CLONE_NEWUSER | CLONE_NEWNS) == 0 &&
                                             std::ofstream{"/proc/self/setgroups"} << "deny" << std::flush &&
                                             std::ofstream{"/proc/self/uid_map"} << user << std::flush &&
                                             std::ofstream{"/proc/self/gid_map"} << group << std::flush);
    }

    TempFolder folder_;
    bool mounted_;
};

/// An operator's `sqlite3` that has run the statements, and keeps its transaction open.
struct OpenTransaction : Process {
    OpenTransaction(const Daemon& daemon, const std::string& statements)
        : Process{{"sqlite3", daemon.database(), ".timeout 30000", statements, ".shell echo open; sleep 300"}} {
        wait_for_output("open");
    }
};

TEST(StorageFault, AFullDiskGivesNoFalseReceiptAndMendsItselfAlsoAcrossARestart) {
    const SmallDisk disk;
    if (!disk.mounted()) {
        GTEST_SKIP() << "this user may not make a mount namespace";
    }
    Site site{std::string{one_saw} + "[database]\npath = '" + disk.file("shop.db") + "'"};
    cut_one_order(site.peer, "before");
    disk.fill();
    constexpr std::size_t orders = 300;
    for (std::size_t number = 0; number < orders; ++number) {
        site.peer.publish("orders/submit", order_message(std::to_string(number)));
    }
    site.daemon.process().wait_for_output("disk is full");
    site.daemon.process().kill();
    site.peer.await("status", R"({"state": "offline"})");
    ASSERT_LT(site.peer.received("receipts").size(), orders);

    // No order is sent again, so each one that was acknowledged but not stored would be missing in the end.
    site.daemon.launch().wait_for_output("cannot write to the database");
    disk.free_space();
    site.daemon.process().wait_for_output("the database takes writes again");
    site.peer.await("receipts", Json{{"order_id", std::to_string(orders - 1)}}.dump());
    EXPECT_EQ(run({"sqlite3", disk.file("shop.db"), "SELECT count(*) FROM order_history; PRAGMA integrity_check"}).out,
              std::to_string(orders + 1) + "\nok\n");
}

TEST(StorageFault, AStartOnAFullDiskLetsSystemdGoOnAndFailsTheHealthCheck) {
    const SmallDisk disk;
    if (!disk.mounted()) {
        GTEST_SKIP() << "this user may not make a mount namespace";
    }
    disk.fill();
    const Broker broker;
    const Monitor monitor;
    Daemon daemon{broker.url(),
                  std::string{one_saw} + monitor.table() + "[database]\npath = '" + disk.file("shop.db") + "'"};
    const NotifySocket systemd{daemon.folder() / "notify"};
    daemon.launch({.environment = {"NOTIFY_SOCKET=" + daemon.folder() / "notify"}});
    ASSERT_TRUE(systemd.hears("READY=1"));
    EXPECT_TRUE(monitor.sees_failure("free some space"));
    disk.free_space();
    EXPECT_TRUE(monitor.sees_health());
}

TEST(StorageFault, AnOperatorsLongQueryHoldsNothingUp) {
    Site site;
    const OpenTransaction reader{site.daemon, "BEGIN; SELECT count(*) FROM order_history;"};
    cut_one_order(site.peer, "A");
    EXPECT_THAT(site.daemon.log(), Not(HasSubstr("cannot write")));
}

TEST(StorageFault, AWriteLockDelaysTheReceiptUntilItIsGone) {
    Site site;
    OpenTransaction writer{site.daemon, "BEGIN IMMEDIATE;"};
    site.peer.publish("orders/submit", order_message("A"));
    site.daemon.process().wait_for_output("is locked by another program");
    EXPECT_THAT(site.peer.received("receipts"), testing::IsEmpty());
    writer.kill();
    EXPECT_EQ(site.peer.await("receipts")["result"], "accepted");
    await_cut(site.peer);
}

TEST(StorageFault, StoppingUnderAWriteLockDoesNotAcknowledgeTheWaitingOrder) {
    Site site;
    OpenTransaction writer{site.daemon, "BEGIN IMMEDIATE;"};
    site.peer.publish("orders/submit", order_message("A"));
    site.daemon.process().wait_for_output("is locked by another program");
    EXPECT_EQ(site.daemon.process().terminate(), 0);
    writer.kill();
    site.daemon.start();
    EXPECT_EQ(site.peer.await("receipts")["result"], "accepted");
}

TEST(StorageFault, AMessageThatKeepsCrashingTheDaemonIsRejected) {
    Site site;
    // The lock keeps the message in hand, and SIGABRT is how systemd's watchdog ends a daemon that hangs.
    OpenTransaction writer{site.daemon, "BEGIN IMMEDIATE;"};
    site.peer.publish("orders/submit", order_message("poison"));
    for (int crash = 0; crash < 2; ++crash) {
        site.daemon.process().wait_for_output("is locked by another program");
        site.daemon.process().signal(SIGABRT);
        site.daemon.process().wait();
        site.daemon.launch({.folder = site.daemon.folder().path()}, {"prlimit", "--core=0"});
    }
    const Json receipt = site.peer.await("receipts", R"({"order_id": "poison"})");
    EXPECT_EQ(receipt["errors"][0]["code"], "internal_error");
    writer.kill();
    cut_one_order(site.peer, "A");
}

TEST(StorageFault, ASecondDaemonOnTheFileIsRefusedAndDisturbsNothing) {
    Site site;
    const Finished second = site.daemon.command({"serve"});
    EXPECT_EQ(second.status, 1);
    EXPECT_THAT(second.err, HasSubstr("in use by another cutplan daemon"));
    cut_one_order(site.peer, "A");
    EXPECT_THAT(site.daemon.log(), Not(HasSubstr("no connection")));
}

TEST(StorageFault, AFileThatIsDamagedOrNewerIsRefusedUntouchedWithWhatToDo) {
    Site site;
    cut_one_order(site.peer, "A");
    site.daemon.process().terminate();
    const std::string sound = read_file(site.daemon.database());
    EXPECT_EQ(site.daemon.sql("PRAGMA user_version = 99"), "");
    const std::vector<std::pair<std::string, std::string>> cases{
        {read_file(site.daemon.database()), "Upgrade cutplan"},
        {sound.substr(0, 4096) + std::string(sound.size() - 4096, 'x'), "restore a backup"},
        {sound.substr(0, sound.size() / 2), "restore a backup"},
        {std::string(5000, 'x'), "restore a backup"}};
    for (const auto& each : cases) {
        site.daemon.folder().write("cutplan.db", each.first);
        const Finished refused = site.daemon.command({"serve"});
        EXPECT_EQ(refused.status, 1);
        EXPECT_THAT(refused.err, HasSubstr(each.second));
        EXPECT_TRUE(read_file(site.daemon.database()) == each.first);
    }
}

}  // namespace
}  // namespace cutplan::test
