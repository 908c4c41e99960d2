#include "daemon/solve/printing.hpp"

#include <cerrno>
#include <cstdio>
#include <iostream>
#include <system_error>

namespace cutplan {

void print_result(const std::string& text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw std::system_error{errno, std::generic_category(), "the plan could not be written"};
    }
}

void print_warnings(const std::vector<Fault>& warnings) {
    constexpr std::size_t most_warnings = 20;
    for (std::size_t index = 0; index < std::min(warnings.size(), most_warnings); ++index) {
        const Fault& warning = warnings[index];
        std::cerr << "cutplan: warning: " + (warning.path.empty() ? "" : warning.path + ": ") + warning.message + "\n";
    }
    if (warnings.size() > most_warnings) {
        std::cerr << "cutplan: warning: and " << warnings.size() - most_warnings << " more\n";
    }
}

}  // namespace cutplan
