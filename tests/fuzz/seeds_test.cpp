#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "tests/fuzz/targets.hpp"

namespace cutplan::fuzz {

// What a fuzzer finds is added to the seeds, and so stays a test.
TEST(FuzzSeeds, BreakNoPromise) {
    for (const auto& [name, target] : targets()) {
        for (const auto& seed : std::filesystem::directory_iterator{CUTPLAN_SOURCE_DIR "/tests/fuzz/seeds/" + name}) {
            std::ostringstream bytes;
            bytes << std::ifstream{seed.path(), std::ios::binary}.rdbuf();
            EXPECT_NO_THROW(target(bytes.str())) << seed.path();
        }
    }
}

}  // namespace cutplan::fuzz
