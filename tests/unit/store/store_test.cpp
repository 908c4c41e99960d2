#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "tests/unit/store/stored_floor.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;

template <typename Work>
StoreError error_of(const Work& work) {
    try {
        work();
    } catch (const StoreError& error) {
        return error;
    }
    throw std::logic_error{"no StoreError"};
}

void expect_refused_untouched(const std::string& path, StoreError::Kind kind, const std::string& advice) {
    const std::string before = read_file(path);
    const StoreError error = error_of([&] { SqliteStore store{path}; });
    EXPECT_EQ(error.kind(), kind);
    EXPECT_THAT(error.what(), HasSubstr(advice));
    EXPECT_TRUE(read_file(path) == before);
}

/// No file of this process can grow beyond the size, as on a full disk.
class FileSizeLimit {
public:
    explicit FileSizeLimit(rlim_t bytes) : handler_{std::signal(SIGXFSZ, SIG_IGN)} {
        getrlimit(RLIMIT_FSIZE, &earlier_);
        const rlimit limit{bytes, earlier_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
    }
    ~FileSizeLimit() {
        setrlimit(RLIMIT_FSIZE, &earlier_);
        std::signal(SIGXFSZ, handler_);
    }

private:
    void (*handler_)(int);
    rlimit earlier_{};
};

}  // namespace

TEST(Store, ASecondDaemonOnTheSameFileIsRefusedUnderAnyOfItsNames) {
    StoredFloor floor;
    std::filesystem::create_symlink(floor.path, floor.folder / "link.db");
    expect_refused_untouched(floor.folder / "link.db", StoreError::Kind::in_use, "stop that one");
}

TEST(Store, AFileOfANewerFormatOrOfAnotherProgramIsRefusedUntouched) {
    StoredFloor floor;
    floor.stop();
    floor.sql("PRAGMA user_version = 99");
    expect_refused_untouched(floor.path, StoreError::Kind::newer_format, "Upgrade cutplan");
    sql_text(floor.folder / "other.db", "CREATE TABLE recipes (name)");
    expect_refused_untouched(floor.folder / "other.db", StoreError::Kind::corrupt, "not a cutplan database");
}

TEST(Store, ADamagedFileIsRefusedUntouched) {
    StoredFloor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.finish();
    const int page = std::stoi(floor.sql("SELECT rootpage FROM sqlite_master WHERE name = 'yields'"));
    const int page_size = std::stoi(floor.sql("PRAGMA page_size"));
    floor.stop();
    std::fstream{floor.path}.seekp(std::streamoff{page - 1} * page_size) << std::string(200, 'x');
    expect_refused_untouched(floor.path, StoreError::Kind::corrupt, "restore a backup");
    expect_refused_untouched(floor.folder.write("text.db", std::string(5000, 'x')), StoreError::Kind::corrupt,
                             "restore a backup");
}

TEST(Store, AnOperatorsWriteLockIsRetryableAndLeavesNoTrace) {
    StoredFloor floor;
    SQLite::Database other{floor.path, SQLite::OPEN_READWRITE};
    other.exec("BEGIN IMMEDIATE");
    const Order order = order_of("A", "steel", {{2000, 3}});
    EXPECT_EQ(error_of([&] { floor.submit(order); }).kind(), StoreError::Kind::locked);
    EXPECT_FALSE(floor.shop->order_status("A"));
    EXPECT_FALSE(floor.shop->wants_drafting());
    other.exec("ROLLBACK");
    EXPECT_EQ(outcome(floor.submit(order)), "accepted");
}

TEST(Store, AFullDiskIsRetryableAndLosesNothing) {
    StoredFloor floor;
    int accepted = 0;
    const auto submit_next = [&] {
        floor.shop->submit(order_of(std::to_string(accepted), "steel", {{2000, 3}}), floor.now);
        ++accepted;
    };
    {
        const FileSizeLimit limit{std::filesystem::file_size(floor.path + "-wal") + 100'000};
        const auto fill = [&] {
            while (accepted < 1000) {
                submit_next();
            }
        };
        EXPECT_EQ(error_of(fill).kind(), StoreError::Kind::disk);
    }
    submit_next();
    floor.restart();
    EXPECT_EQ(floor.sql("SELECT count(*) FROM order_history"), std::to_string(accepted));
}

TEST(Store, AWriteProtectedFileIsAFaultOfTheDisk) {
    StoredFloor floor;
    floor.stop();
    const auto open_as_owner = [&](const std::string& protected_file) {
        constexpr uid_t nobody = 65534;
        if (getuid() == 0) {
            for (const auto& file : std::filesystem::directory_iterator{floor.folder.path()}) {
                std::ignore = chown(file.path().c_str(), nobody, nobody);
            }
            std::ignore = chown(floor.folder.path().c_str(), nobody, nobody) + setuid(nobody);
        }
        chmod(protected_file.c_str(), 0440);
        const StoreError error = error_of([&] { floor.restart(); });
        chmod(protected_file.c_str(), 0640);
        floor.restart();
        floor.shop->submit(order_of(protected_file, "steel", {{2000, 3}}), floor.now);
        std::fputs(error.what(), stderr);
        std::_Exit(error.kind() == StoreError::Kind::disk ? 0 : 1);
    };
    for (const std::string suffix : {"", "-wal", "-shm"}) {
        EXPECT_EXIT(open_as_owner(floor.path + suffix), testing::ExitedWithCode(0), suffix + " is write-protected");
    }
}

TEST(Store, ACommitOfAnySizeIsWholeInTheFilesWhenItReturns) {
    StoredFloor floor;
    for (const std::size_t bytes : {10U, 70'000U, 5'000'000U}) {
        Order order = order_of(std::to_string(bytes), "steel", {{2000, 3}});
        order.document = std::string(bytes, 'x');
        floor.shop->submit(order, floor.now);
        const std::string crashed = floor.folder / order.id;
        std::filesystem::copy_file(floor.path, crashed);
        std::filesystem::copy_file(floor.path + "-wal", crashed + "-wal");
        EXPECT_EQ(sql_text(crashed, "SELECT max(length(document)) FROM order_documents"), order.id);
        EXPECT_EQ(sql_text(crashed, "PRAGMA integrity_check"), "ok");
    }
}

TEST(Store, ALongQueryBlocksNoWriteAndTheLogShrinksAfterIt) {
    StoredFloor floor;
    Order order = order_of("", "steel", {{2000, 3}});
    order.document = std::string(2'000'000, ' ');
    const auto submit = [&](int count) {
        for (; count > 0; --count) {
            order.id += "x";
            floor.shop->submit(order, floor.now);
        }
    };
    SQLite::Database reader{floor.path};
    reader.exec("BEGIN; SELECT count(*) FROM order_history");
    submit(6);
    EXPECT_GT(std::filesystem::file_size(floor.path + "-wal"), 12'000'000U);
    reader.exec("COMMIT");
    submit(2);
    EXPECT_LE(std::filesystem::file_size(floor.path + "-wal"), 8'388'608U);
}

TEST(Store, AUserWhoCannotWriteToTheFolderReadsItWithTheLogOrWithout) {
    StoredFloor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.stop();
    const auto read_as_stranger = [&] {
        constexpr uid_t nobody = 65534;
        std::_Exit((getuid() != 0 || setuid(nobody) == 0) && read_stored_plan(floor.path, 1) ? 0 : 1);
    };
    for (int round = 0; round < 2; ++round) {
        chmod(floor.folder.path().c_str(), 0555);
        EXPECT_EXIT(read_as_stranger(), testing::ExitedWithCode(0), "");
        chmod(floor.folder.path().c_str(), 0700);
        floor.sql("SELECT 1 FROM order_history");  // Removes the log, as the sqlite3 shell does.
        ASSERT_FALSE(std::filesystem::exists(floor.path + "-wal"));
    }
}

TEST(Store, TheLogFilesOutliveTheDaemonForReadersWhoCannotCreateThem) {
    StoredFloor floor;
    floor.submit(order_of("A", "steel", {{2000, 3}}));
    floor.stop();
    for (const char* suffix : {"", "-wal", "-shm"}) {
        const auto permissions = std::filesystem::status(floor.path + suffix).permissions();
        EXPECT_EQ(permissions, std::filesystem::status(floor.path).permissions()) << suffix;
    }
    EXPECT_EQ(read_stored_plan(floor.path, 1).value().material, "steel");
    EXPECT_FALSE(read_stored_plan(floor.path, 2));
}

}  // namespace cutplan::test
