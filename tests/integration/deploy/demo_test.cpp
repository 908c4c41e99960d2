#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

namespace cutplan::test {
namespace {

TEST(Demo, CutsTheExamplesAndLeavesNothingBehindOnCtrlC) {
    const TempFolder temporary;
    // A shell cannot trap a signal that was ignored when it started, as it is under a background job.
    Process demo{
        {"env", "--default-signal=INT", std::string{CUTPLAN_SOURCE_DIR} + "/scripts/demo", "--keep", "--speed", "600"},
        {.environment = {"CUTPLAN=" CUTPLAN_BINARY, "TMPDIR=" + temporary.path().string()}}};
    demo.wait_for_output("Still running");
    for (const char* text : {"Live page: http://127.0.0.1:", "cutplan show", "(1 spoilt)", "cutplan history yield",
                             "\nsaw-1    plan", "\nsaw-2    plan", "#schedule", "#station?id=hand-saw", "Password:"}) {
        EXPECT_THAT(demo.out(), testing::HasSubstr(text));
    }
    for (const std::string order : {"PO-1000", "PO-1003", "RUSH"}) {
        EXPECT_THAT(demo.out(), testing::ContainsRegex("\n" + order + "[^\n]*completed"));
    }

    demo.signal(SIGINT);
    EXPECT_EQ(demo.wait(), 130);
    EXPECT_TRUE(std::filesystem::is_empty(temporary.path()));
    EXPECT_NE(::kill(-demo.pid(), 0), 0) << "a process of the demo is still running";
}

}  // namespace
}  // namespace cutplan::test
