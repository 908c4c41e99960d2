#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>

#include "core/model/input_error.hpp"
#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cutplan::fuzz;
    static const std::map<std::string, void (*)(std::string_view)> targets{{"lengths", lengths},
                                                                           {"problem", problem},
                                                                           {"messages", messages},
                                                                           {"cut_list", cut_list},
                                                                           {"workbook", workbook}};
    static const char* const name = std::getenv("CUTPLAN_FUZZ_TARGET");
    static const auto target = targets.at(name == nullptr ? "lengths" : name);
    try {
        target({reinterpret_cast<const char*>(data), size});
    } catch (const cutplan::InputError& error) {
        check_refusal(error);
    }
    return 0;
}
