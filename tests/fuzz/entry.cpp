#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const name = std::getenv("CUTPLAN_FUZZ_TARGET");
    static const auto target = cutplan::fuzz::targets().at(name == nullptr ? "lengths" : name);
    target({reinterpret_cast<const char*>(data), size});
    return 0;
}
